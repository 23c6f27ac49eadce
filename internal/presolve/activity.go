package presolve

import "math"

// rounding is the share of Σ|terms| below which an activity is taken for zero.
const rounding = 1e-15

// extreme is one end of the range of a sum. It counts the infinite terms, and keeps the rounding error
// of the others, so that a term can be taken out again however large it is.
type extreme struct {
	total, lost, size float64
	infinite          int32
}

func (e *extreme) add(term float64) {
	switch size := math.Abs(term); {
	case size > math.MaxFloat64:
		e.infinite++
	case size != 0:
		total := e.total + term
		added := total - e.total
		e.total, e.lost, e.size = total, e.lost+(e.total-(total-added))+(term-added), e.size+size
	}
}

// whole is the extreme, or else the infinity given.
func (e *extreme) whole(infinity float64) float64 {
	switch {
	case e.infinite > 0 || e.size > math.MaxFloat64:
		return infinity
	case math.Abs(e.total+e.lost) <= rounding*e.size:
		return 0
	}
	return e.total + e.lost
}

// without is the extreme less one of its terms, or else the infinity given.
func (e *extreme) without(term, infinity float64) float64 {
	switch {
	case e.size > math.MaxFloat64:
		return infinity
	case e.infinite == 0:
		return e.total - term + e.lost
	case e.infinite == 1 && math.IsInf(term, 0):
		return e.total + e.lost
	}
	return infinity
}

// activity is the range of Σ aₖvₖ, with each vₖ within its bounds.
type activity struct {
	least, most extreme
	largest     float64 // max|aₖ|
}

func (a *activity) add(value float64, bounds interval) {
	term := bounds.times(value)
	a.least.add(term.lower)
	a.most.add(term.upper)
	if size := math.Abs(value); size > a.largest {
		a.largest = size
	}
}

func (a *activity) whole() interval {
	return interval{a.least.whole(math.Inf(-1)), a.most.whole(math.Inf(1))}
}

// implies gives the bounds on one variable that follow from the limits of the sum and the bounds of the other variables.
func (a *activity) implies(limits interval, value float64, bounds interval) interval {
	term := bounds.times(value)
	return interval{
		sum(limits.lower, -a.most.without(term.upper, math.Inf(1))),
		sum(limits.upper, -a.least.without(term.lower, math.Inf(-1))),
	}.over(value)
}

// obstacles are the numbers of infinite terms, up to 2, that keep each limit of a sum from implying a bound. An infinite limit counts as 2.
type obstacles struct{ lower, upper uint8 }

func (a *activity) obstacles(limits interval) obstacles {
	count := func(opposing *extreme, limit float64) uint8 {
		return max(uint8(min(opposing.infinite, 2)), 2*infinities(limit))
	}
	return obstacles{count(&a.most, limits.lower), count(&a.least, limits.upper)}
}

// allowBound reports whether a limit has no obstacle but a variable's own term.
func (o obstacles) allowBound(term interval) bool {
	return o.lower <= infinities(term.upper) || o.upper <= infinities(term.lower)
}

// impliesNothing reports whether the obstacles allow no variable a bound.
func (a *activity) impliesNothing(limits interval) bool {
	return a.obstacles(limits) == obstacles{2, 2}
}

// infinities is 1 or 0.
func infinities(value float64) uint8 {
	if infinite(value) {
		return 1
	}
	return 0
}

// activity is that of row i. It is the model's, and is measured again only if the row has been touched.
func (m *model) activity(i int32) *activity {
	if row := &m.rows.at[i]; !row.measured {
		var a activity
		for _, e := range m.rows.live(i) {
			a.add(e.value, m.columns.at[e.index].interval)
		}
		m.activities[i], row.measured = a, true
		m.budget -= int(row.length)
	}
	return &m.activities[i]
}
