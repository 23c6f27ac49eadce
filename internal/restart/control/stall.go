package control

// leastStall is how many iterations a run may always take without progress.
const leastStall = 2000

// Progress follows the least residual of a run.
type Progress struct {
	Begun    bool
	Least    float64
	Halved   float64 // the value of Least when it last halved
	HalvedAt int
}

// Improves records a residual, and reports whether it is the least so far.
func (p *Progress) Improves(residual float64, iterations int) bool {
	if p.Begun && !(residual < p.Least) {
		return false
	}
	if !p.Begun || residual <= p.Halved/2 {
		p.Halved, p.HalvedAt = residual, iterations
	}
	p.Begun, p.Least = true, residual
	return true
}

// Stalled reports whether the residual has not halved in the latter half of the run.
func (p *Progress) Stalled(iterations int) bool {
	return iterations-p.HalvedAt > max(leastStall, p.HalvedAt)
}
