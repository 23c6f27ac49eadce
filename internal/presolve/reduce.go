package presolve

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
)

const (
	// The rules may visit each entry, row and column this many times, and freeVisits more in all.
	visits     = 40
	freeVisits = 100_000

	// Reductions are not worth a second copy of the matrix unless they remove this share of it.
	leastRemoved = 0.002

	// A sweep runs again once the model has shrunk by this share since it began: the first if it removed that much itself.
	afterSuccess, afterFailure = 0.01, 0.25
)

// ruleSet has the reductions. Those for one row or column report whether they have removed it.
type ruleSet struct {
	rows, columns []func(m *model, k int32) bool
	sweeps        []func(m *model)
}

var rules = ruleSet{
	rows:    []func(*model, int32) bool{redundantRow, forcingRow, singletonRow, doubletonEquation},
	columns: []func(*model, int32) bool{fixedColumn, dominatedColumn, forcingColumn, singletonColumn, tightRow},
	sweeps:  []func(*model){parallelRows, parallelColumns, freeColumns, impliedRows, pricedColumns},
}

// step is one reduction. Its undo finds x from x alone, and y and z from y and z, so it serves rays too.
type step interface {
	undo(*point)
}

// mover is a step that changes the values of the rows or columns that are kept. Its redo maps a warm start forward.
type mover interface {
	redo(*point)
}

// point is a solution of a minimisation, with its reduced costs, in the numbering before the reductions.
type point struct {
	x, y, z []float64
	terms   []float64 // Σ|aᵢⱼyᵢ| of each fixed column, which sets the rounding in its reduced cost
	weight  float64   // of costs and finite bounds
}

func (p *point) bounds(v interval) interval {
	scale := func(bound float64) float64 {
		if math.IsInf(bound, 0) {
			return bound
		}
		return p.weight * bound
	}
	return interval{scale(v.lower), scale(v.upper)}
}

func dot(entries []entry, values []float64) (total float64) {
	for _, e := range entries {
		total += e.value * values[e.index]
	}
	return total
}

// reduce applies the rules until none finds anything, or the budget is spent. It returns nil if they remove too little.
func (m *model) reduce(ctx context.Context, rules ruleSet) *reduction {
	size := m.problem.Nonzeros() + m.problem.Rows() + m.problem.Columns()
	m.activities, m.largestCost = make([]activity, len(m.rows.at)), floats.Norm(m.cost, math.Inf(1))
	m.budget = freeVisits + visits*size
	for _, s := range []*side{&m.rows, &m.columns} {
		s.pending = make([]int32, 0, len(s.at))
		for k := range s.at {
			s.touch(int32(k))
		}
	}
	m.settle(ctx, rules)
	m.sweep(ctx, rules)
	if float64(m.size()) >= (1-leastRemoved)*float64(size+m.problem.Nonzeros()) || ctx.Err() != nil {
		return nil
	}
	return m.finish()
}

func (m *model) size() int { return m.rows.size + m.columns.size }

// sweep runs the sweeps in turn, until none is due.
func (m *model) sweep(ctx context.Context, rules ruleSet) {
	due := slices.Repeat([]float64{math.Inf(1)}, len(rules.sweeps)) // the size below which each runs
	for again := true; again; {
		again = false
		for k, sweep := range rules.sweeps {
			before := float64(m.size())
			if before >= due[k] || m.budget <= 0 || ctx.Err() != nil {
				continue
			}
			m.budget -= m.size() / 2
			sweep(m)
			m.settle(ctx, rules)
			if due[k], again = (1-afterSuccess)*before, true; float64(m.size()) >= due[k] {
				due[k] = (1 - afterFailure) * before
			}
		}
	}
}

func (m *model) settle(ctx context.Context, rules ruleSet) {
	for len(m.rows.pending)+len(m.columns.pending) > 0 && m.budget > 0 && ctx.Err() == nil {
		m.visit(&m.rows, rules.rows)
		m.visit(&m.columns, rules.columns)
	}
}

func (m *model) visit(s *side, rules []func(*model, int32) bool) {
	pending := s.pending
	s.pending, s.visited = s.visited[:0], pending
	for _, k := range pending {
		v := &s.at[k]
		if v.queued = false; v.removed || m.budget < 0 {
			continue
		}
		m.budget -= 1 + int(v.length)
		for _, rule := range rules {
			if rule(m, k) {
				break
			}
		}
	}
}

// reduction is the stage of all the steps.
type reduction struct {
	before, reduced *lp.Problem
	rows, columns   []int32 // those that are left
	steps           []step
}

func (m *model) finish() *reduction {
	sense := m.problem.Sense
	p := &lp.Problem{Sense: sense, Offset: sense.Sign() * m.offset}
	r := &reduction{before: m.problem, reduced: p, steps: m.steps}
	r.rows, p.RowLower, p.RowUpper = m.rows.left()
	r.columns, p.ColumnLower, p.ColumnUpper = m.columns.left()
	if m.contradictory {
		clear(m.cost)
	}
	p.Cost = signed(pick(m.cost, r.columns), sense)
	place := make([]int32, len(m.rows.at))
	for k, i := range r.rows {
		place[i] = int32(k)
	}
	var a lp.Columns
	a.Grow(len(r.columns), m.columns.size-len(r.columns))
	for _, j := range r.columns {
		for _, e := range m.columns.live(j) {
			a.Add(int(place[e.index]), e.value)
		}
		a.End()
	}
	p.A = a.Matrix(len(r.rows))
	return r
}

func (s *side) left() (kept []int32, lower, upper []float64) {
	kept = make([]int32, 0, len(s.at))
	for k := range s.at {
		if !s.at[k].removed {
			kept = append(kept, int32(k))
		}
	}
	lower, upper = make([]float64, len(kept)), make([]float64, len(kept))
	for place, k := range kept {
		lower[place], upper[place] = s.at[k].lower, s.at[k].upper
	}
	return kept, lower, upper
}

func pick(values []float64, places []int32) []float64 {
	picked := make([]float64, len(places))
	for k, place := range places {
		picked[k] = values[place]
	}
	return picked
}

func spread(values []float64, places []int32, length int) []float64 {
	all := make([]float64, length)
	for k, place := range places {
		all[place] = values[k]
	}
	return all
}

func (r *reduction) postsolve(s lp.Solution, weight float64) lp.Solution {
	sense, m, n := r.before.Sense, r.before.Rows(), r.before.Columns()
	y, z := signed(s.Y, sense), make([]float64, len(s.X))
	r.reduced.A.MulVecTo(z, true, y)
	floats.Scale(-1, z)
	floats.AddScaled(z, weight*sense.Sign(), r.reduced.Cost)
	p := point{spread(s.X, r.columns, n), spread(y, r.rows, m), spread(z, r.columns, n), make([]float64, n), weight}
	for _, step := range slices.Backward(r.steps) {
		step.undo(&p)
	}
	return lp.Solution{X: p.x, Y: signed(p.y, sense)}
}

func (r *reduction) forward(s lp.Solution) lp.Solution {
	p := point{x: slices.Clone(s.X), y: signed(s.Y, r.before.Sense), weight: 1}
	for _, step := range r.steps {
		if step, moves := step.(mover); moves {
			step.redo(&p)
		}
	}
	return lp.Solution{X: pick(p.x, r.columns), Y: signed(pick(p.y, r.rows), r.before.Sense)}
}
