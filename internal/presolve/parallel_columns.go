package presolve

import "math"

// parallelColumns merges columns that are multiples of each other, costs included. Where only the
// costs differ, it fixes one at a bound if the other can always stand in for it.
func parallelColumns(m *model) {
	m.columns.eachParallel(func(kept, other int32, ratio float64) {
		surplus := sum(m.cost[other], -ratio*m.cost[kept])
		if surplus != 0 {
			_ = m.standIn(kept, other, ratio, surplus) || m.standIn(other, kept, 1/ratio, -surplus/ratio)
			return
		}
		first, second := m.columns.lines[kept].interval, m.columns.lines[other].interval
		m.columns.remove(other)
		m.columns.lines[kept].inherit(&m.columns.lines[other], ratio)
		m.setBounds(&m.columns, kept, first.plus(second.times(ratio)))
		m.steps = append(m.steps, &mergedColumns{kept, other, ratio, first, second})
	})
}

// standIn fixes column k, a unit of which does the work of ratio units of column j and costs surplus more.
func (m *model) standIn(j, k int32, ratio, surplus float64) bool {
	bound := m.columns.lines[k].toward(-surplus)
	if math.IsInf(bound, 0) || !math.IsInf(m.columns.lines[j].toward(surplus*ratio), 0) {
		return false
	}
	m.steps = append(m.steps, &stoodIn{j, k, ratio, bound})
	m.fix(k, bound)
	return true
}

// stoodIn moves a point's share of column k to column j. The fixing has its own undo.
type stoodIn struct {
	j, k         int32
	ratio, bound float64
}

func (*stoodIn) undo(*point) {}

func (s *stoodIn) redo(p *point) { p.x[s.j] += s.ratio * (p.x[s.k] - s.bound) }

type mergedColumns struct {
	kept, gone             int32
	ratio                  float64
	keptBounds, goneBounds interval
}

// undo splits the total, with as little as it can in the column that was gone.
func (s *mergedColumns) undo(p *point) {
	total, kept := p.x[s.kept], p.bounds(s.keptBounds)
	share := p.bounds(s.goneBounds).nearest(kept.times(-1).shifted(total).over(s.ratio).nearest(0))
	p.x[s.kept], p.x[s.gone] = kept.nearest(sum(total, -s.ratio*share)), share
	p.z[s.gone] = s.ratio * p.z[s.kept]
}

func (s *mergedColumns) redo(p *point) { p.x[s.kept] += s.ratio * p.x[s.gone] }
