package interior

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
)

// direction solves the Newton equations for some change r of the products t·z:
//
//	Δt = σΔv + slack residual,   Δz = (r − zΔt)/t,
//	Δv = Θ(aᵀΔy − h),  with h = dual residual − Σσ(r − z·slack residual)/t, where a is the variable's column, and −1 for a row's,
//	AΔx − Δs + δΔy = primal residual.
type direction struct {
	columns, rows change
	y             []float64

	primal, dual float64     // the longest steps that keep t and z positive
	products     kernel.Sums // of the changes in Σt·z
}

// The products of a direction.
const (
	slackOnly      = iota // Σz·Δt
	multiplierOnly        // Σt·Δz
	both                  // ΣΔt·Δz
)

// change is a direction on one side.
type change struct {
	Variables
	wanted []float64 // r

	slackLimit, multiplierLimit limit
}

// limit is the bound whose slack or multiplier falls fastest, as a share of itself.
type limit struct {
	rate float64
	at   int32
}

// merge breaks ties by position, so that the order in which blocks finish does not matter.
func (l *limit) merge(other limit) {
	if other.rate > l.rate || other.rate == l.rate && other.at < l.at {
		*l = other
	}
}

func (m *Method) newDirection() direction {
	newChange := func(s *side) change { return change{Variables: s.newVariables(), wanted: s.perBound()} }
	return direction{columns: newChange(m.columns), rows: newChange(m.rows), y: m.model.Rows.NewVector()}
}

// target says what a direction aims at.
type target struct {
	kind         targetKind
	mu           float64
	weight       float64 // of the second-order term
	base         *direction
	primal, dual float64 // the step along base that a centrality corrector looks at
}

type targetKind int

const (
	affine      targetKind = iota // r = −tz
	secondOrder                   // r = μ − tz − weight·ΔtΔz of base
	centrality                    // r of base, plus what brings each product at the trial step within a band around μ
)

// The band of a centrality corrector, in shares of μ.
const lowProduct, highProduct = 0.1, 10

// aim sets r and h for a block.
func (s *side) aim(b *kernel.Block, d, base *change, goal *target) {
	from, to := s.span(b)
	bounds := s.bounds[from:to]
	t, z, wanted := s.T[from:to][:len(bounds)], s.Z[from:to][:len(bounds)], d.wanted[from:to][:len(bounds)]
	dt, dz, before := base.T[from:to][:len(bounds)], base.Z[from:to][:len(bounds)], base.wanted[from:to][:len(bounds)]
	switch mu := goal.mu; goal.kind {
	case affine:
		for k := range wanted {
			wanted[k] = -t[k] * z[k]
		}
	case secondOrder:
		for k := range wanted {
			wanted[k] = mu - t[k]*z[k] - goal.weight*dt[k]*dz[k]
		}
	case centrality:
		low, high, primal, dual := lowProduct*mu, highProduct*mu, goal.primal, goal.dual
		for k := range wanted {
			product := (t[k] + primal*dt[k]) * (z[k] + dual*dz[k])
			wanted[k] = before[k] + clamp(clamp(product, low, high)-product, -high, math.MaxFloat64)
		}
	}
	s.gather(b, d)
}

// gather sets h from r.
func (s *side) gather(b *kernel.Block, d *change) {
	from, to := s.span(b)
	bounds := s.bounds[from:to]
	z, wanted := s.Z[from:to][:len(bounds)], d.wanted[from:to][:len(bounds)]
	right, slack, inverse := s.right, s.slack[from:to][:len(bounds)], s.inverse[from:to][:len(bounds)]
	copy(b.Of(right), b.Of(s.dual))
	for k, bound := range bounds {
		right[bound.of] -= float64(bound.sign) * (wanted[k] - z[k]*slack[k]) * inverse[k]
	}
}

// complete finds Δt and Δz of a block from Δv, and how far they may go.
func (s *side) complete(b *kernel.Block, d *change) kernel.Sums {
	from, to := s.span(b)
	bounds, dv := s.bounds[from:to], d.V
	t, z, wanted := s.T[from:to][:len(bounds)], s.Z[from:to][:len(bounds)], d.wanted[from:to][:len(bounds)]
	slack, inverse := s.slack[from:to][:len(bounds)], s.inverse[from:to][:len(bounds)]
	dts, dzs := d.T[from:to][:len(bounds)], d.Z[from:to][:len(bounds)]
	var slackLimit, multiplierLimit limit
	var bySlack, byMultiplier, byBoth float64
	for k, bound := range bounds {
		dt := float64(bound.sign)*dv[bound.of] + slack[k]
		dz := (wanted[k] - z[k]*dt) * inverse[k]
		dts[k], dzs[k] = dt, dz
		bySlack, byMultiplier, byBoth = bySlack+z[k]*dt, byMultiplier+t[k]*dz, byBoth+dt*dz
		if rate := -dt * inverse[k]; rate > slackLimit.rate {
			slackLimit = limit{rate, from + int32(k)}
		}
		if -dz > multiplierLimit.rate*z[k] {
			multiplierLimit = limit{-dz / z[k], from + int32(k)}
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	d.slackLimit.merge(slackLimit)
	d.multiplierLimit.merge(multiplierLimit)
	return kernel.Sums{slackOnly: bySlack, multiplierOnly: byMultiplier, both: byBoth}
}

// solve finds the direction for a target.
func (m *Method) solve(d *direction, goal target) {
	c, r, system := m.columns, m.rows, m.system
	base := cmp.Or(goal.base, d)
	m.run(c, func(b *kernel.Block) {
		c.aim(b, &d.columns, &base.columns, &goal)
		floats.MulTo(b.Of(system.scratch), b.Of(system.eliminated), b.Of(c.right))
	})
	m.run(r, func(b *kernel.Block) {
		r.aim(b, &d.rows, &base.rows, &goal)
		multiply(b, d.y, system.scratch)
		y, primal, theta, right := b.Of(d.y), b.Of(m.primal), b.Of(r.theta), b.Of(r.right)
		for i := range y {
			y[i] += primal[i] - theta[i]*right[i]
		}
	})
	system.solve(d.y, c.right, d.columns.V)
	m.finishDirection(d, func(b *kernel.Block) {
		multiply(b, system.scratch, d.y)
		dx, product, right := b.Of(d.columns.V), b.Of(system.scratch), b.Of(c.right)
		for j, theta := range b.Of(system.eliminated) {
			if theta != 0 { // else the column is fixed, or in the border
				dx[j] = theta * (product[j] - right[j])
			}
		}
	}, func(b *kernel.Block) {
		ds, dy, right := b.Of(d.rows.V), b.Of(d.y), b.Of(r.right)
		for i, theta := range b.Of(r.theta) {
			ds[i] = -theta * (dy[i] + right[i])
		}
	})
}

// finishDirection derives the rest of a direction from Δv, which the two functions first set for a block of each side.
func (m *Method) finishDirection(d *direction, setColumns, setRows func(*kernel.Block)) {
	run := func(s *side, c *change, set func(*kernel.Block)) kernel.Sums {
		c.slackLimit, c.multiplierLimit = limit{}, limit{}
		return m.executor.Sum(s.Side, pass(func(b *kernel.Block) kernel.Sums {
			set(b)
			return s.complete(b, c)
		}))
	}
	columns, rows := run(m.columns, &d.columns, setColumns), run(m.rows, &d.rows, setRows)
	floats.AddTo(d.products[:], columns[:], rows[:])
	d.primal = 1 / max(d.columns.slackLimit.rate, d.rows.slackLimit.rate)
	d.dual = 1 / max(d.columns.multiplierLimit.rate, d.rows.multiplierLimit.rate)
}

// blocker is the pair that ends a step. Just before its slack (or multiplier) reaches zero, with a share
// of it left, its product is share·(product + length·change), for the other side's step length.
type blocker struct{ product, change float64 }

func (m *Method) primalBlocker(d *direction) blocker {
	s, c := m.columns, &d.columns
	if d.rows.slackLimit.rate > c.slackLimit.rate {
		s, c = m.rows, &d.rows
	}
	if k := c.slackLimit.at; c.slackLimit.rate > 0 {
		return blocker{s.T[k] * s.Z[k], s.T[k] * c.Z[k]}
	}
	return blocker{}
}

func (m *Method) dualBlocker(d *direction) blocker {
	s, c := m.columns, &d.columns
	if d.rows.multiplierLimit.rate > c.multiplierLimit.rate {
		s, c = m.rows, &d.rows
	}
	if k := c.multiplierLimit.at; c.multiplierLimit.rate > 0 {
		return blocker{s.T[k] * s.Z[k], s.Z[k] * c.T[k]}
	}
	return blocker{}
}
