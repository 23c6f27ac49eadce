package presolve

import "math"

// parallelColumns merges columns that are multiples of each other, costs included. Where only the
// costs differ, it fixes one at a bound if the other dominates it.
func parallelColumns(m *model) {
	m.columns.eachParallel(func(kept, other int32, ratio float64) {
		surplus := sum(m.cost[other], -ratio*m.cost[kept])
		if surplus != 0 {
			_ = m.fixDominated(kept, other, ratio, surplus) || m.fixDominated(other, kept, 1/ratio, -surplus/ratio)
			return
		}
		first, second := m.columns.at[kept].interval, m.columns.at[other].interval
		m.columns.discard(other)
		m.columns.at[kept].addDualGrowth(&m.columns.at[other], ratio)
		m.setBounds(&m.columns, kept, first.plus(second.times(ratio)))
		m.steps = append(m.steps, &mergedColumns{kept, other, ratio, first, second})
	})
}

// fixDominated takes a column k that is ratio times column j, and costs surplus more. It fixes k at its
// cheaper bound if j is unbounded in the direction that makes up for the move.
func (m *model) fixDominated(j, k int32, ratio, surplus float64) bool {
	bound := m.columns.at[k].toward(-surplus)
	if math.IsInf(bound, 0) || !math.IsInf(m.columns.at[j].toward(surplus*ratio), 0) {
		return false
	}
	m.steps = append(m.steps, &dominatedParallel{j, k, ratio, bound})
	m.fix(k, bound)
	return true
}

// dominatedParallel moves a warm start's value from column k to column j. Fixing k is a step of its own, with the undo.
type dominatedParallel struct {
	j, k         int32
	ratio, bound float64
}

func (*dominatedParallel) undo(*point) {}

func (s *dominatedParallel) redo(p *point) { p.x[s.j] += s.ratio * (p.x[s.k] - s.bound) }

type mergedColumns struct {
	kept, removed             int32
	ratio                     float64
	keptBounds, removedBounds interval
}

// undo splits the total, with as little as it can in the removed column.
func (s *mergedColumns) undo(p *point) {
	total, kept := p.x[s.kept], p.bounds(s.keptBounds)
	share := p.bounds(s.removedBounds).nearest(kept.times(-1).shifted(total).over(s.ratio).nearest(0))
	p.x[s.kept], p.x[s.removed] = kept.nearest(sum(total, -s.ratio*share)), share
	p.z[s.removed] = s.ratio * p.z[s.kept]
}

func (s *mergedColumns) redo(p *point) { p.x[s.kept] += s.ratio * p.x[s.removed] }
