package presolve

import (
	"math"
	"slices"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// noise is the share of its terms below which a sum is taken for zero.
const noise = 1e-13

// model is a minimisation that is being reduced. Lines keep their numbers.
type model struct {
	problem       *lp.Problem
	rows, columns side
	cost          []float64
	offset        float64
	steps         []step
	budget        int // entries that may yet be visited
}

// entry is a coefficient, as a row or a column lists it.
type entry struct {
	line  int32 // on the other side
	value float64
}

type interval struct{ lower, upper float64 }

// side is the rows or the columns.
type side struct {
	lines   []line
	other   *side
	pending []int32 // lines that have changed since the rules last saw them
}

type line struct {
	interval
	entries      []entry // some may be of lines that are gone
	length       int32   // those that are not
	gone, queued bool

	// leverage is about how much a unit of its multiplier adds to the duals of rows that are gone.
	leverage float32
}

func newModel(p *lp.Problem) *model {
	m := &model{problem: p, cost: signed(p.Cost, p.Sense), offset: p.Sense.Sign() * p.Offset}
	m.rows = side{lines: make([]line, p.Rows()), other: &m.columns}
	m.columns = side{lines: make([]line, p.Columns()), other: &m.rows}
	lengths := make([]int32, p.Rows())
	for _, i := range p.A.RawMatrix().Ind {
		lengths[i]++
	}
	byRows, byColumns := make([]entry, p.Nonzeros()), make([]entry, p.Nonzeros())
	next, start := make([]int, p.Rows()), 0
	for i, length := range lengths {
		next[i], start = start, start+int(length)
		m.rows.lines[i] = line{interval: interval{p.RowLower[i], p.RowUpper[i]}, entries: byRows[next[i]:start:start], length: length}
	}
	for j := range m.columns.lines {
		rows, values := p.Column(j)
		n := len(rows)
		for k, i := range rows {
			byColumns[k], byRows[next[i]] = entry{int32(i), values[k]}, entry{int32(j), values[k]}
			next[i]++
		}
		m.columns.lines[j] = line{interval: interval{p.ColumnLower[j], p.ColumnUpper[j]}, entries: byColumns[:n:n], length: int32(n)}
		byColumns = byColumns[n:]
	}
	return m
}

// live returns a line's entries, which are valid until the model changes.
func (s *side) live(k int32) []entry {
	l := &s.lines[k]
	if len(l.entries) > int(l.length) {
		l.entries = slices.DeleteFunc(l.entries, func(e entry) bool { return s.other.lines[e.line].gone })
	}
	return l.entries
}

// touch has the rules look at a line again.
func (s *side) touch(k int32) {
	if l := &s.lines[k]; !l.queued {
		l.queued, s.pending = true, append(s.pending, k)
	}
}

// remove returns a copy of the line's entries, so that an undo does not keep the whole matrix alive.
func (s *side) remove(k int32) []entry {
	entries := slices.Clone(s.live(k))
	s.lines[k].gone = true
	for _, e := range entries {
		s.other.lines[e.line].length--
		s.other.touch(e.line)
	}
	return entries
}

// setBounds has the rules look at all that the change may affect.
func (m *model) setBounds(s *side, k int32, bounds interval) {
	if s.lines[k].interval == bounds {
		return
	}
	s.lines[k].interval = bounds
	s.touch(k)
	m.budget -= int(s.lines[k].length)
	for _, e := range s.live(k) {
		s.other.touch(e.line)
	}
}

// sum is a + b, or zero where only rounding is left of them.
func sum(a, b float64) float64 {
	if total := a + b; math.Abs(total) > noise*math.Abs(a) || math.IsInf(total, 0) {
		return total
	}
	return 0
}

func (v interval) times(factor float64) interval {
	lower, upper := lp.Scaled(v.lower, v.upper, factor)
	return interval{lower, upper}
}

func (v interval) over(divisor float64) interval {
	if divisor < 0 {
		return interval{v.upper / divisor, v.lower / divisor}
	}
	return interval{v.lower / divisor, v.upper / divisor}
}

func (v interval) plus(w interval) interval {
	return interval{sum(v.lower, w.lower), sum(v.upper, w.upper)}
}

func (v interval) shifted(by float64) interval { return v.plus(interval{by, by}) }

func (v interval) nearest(value float64) float64 { return min(max(value, v.lower), v.upper) }

// toward is the bound that a move of this sign meets.
func (v interval) toward(move float64) float64 {
	if move > 0 {
		return v.upper
	}
	return v.lower
}

// narrowing says which bounds of an intersection came from the second interval.
type narrowing struct{ lower, upper bool }

// carries reports whether a multiplier of this sign weighs such a bound.
func (n narrowing) carries(multiplier float64) bool {
	return multiplier > 0 && n.lower || multiplier < 0 && n.upper
}

// meet intersects two intervals. It fails if they miss each other by more than rounding.
func (v interval) meet(w interval) (both interval, n narrowing, ok bool) {
	both = interval{v.nearest(w.lower), v.nearest(w.upper)}
	ok = sum(v.upper, -w.lower) >= 0 && sum(w.upper, -v.lower) >= 0
	return both, narrowing{w.lower > v.lower, w.upper < v.upper}, ok
}
