package presolve

import "math"

// doubletonEquation solves a·x + b·w = r for w, and puts w = shift + slope·x into the other rows.
// x inherits the bounds of w.
func doubletonEquation(m *model, i int32) bool {
	row := &m.rows.at[i]
	if row.length != 2 || row.lower != row.upper || row.dualGrowthExceeded() {
		return false
	}
	entries := m.rows.live(i)
	kept, removed := entries[0], entries[1]
	if m.columns.at[removed.index].length > m.columns.at[kept.index].length {
		kept, removed = removed, kept
	}
	shift, slope := row.lower/removed.value, -kept.value/removed.value
	bounds, narrowed, ok := m.columns.at[kept.index].intersect(m.columns.at[removed.index].shifted(-shift).over(slope))
	if !ok || math.Abs(slope) > mostGrowth || math.Abs(slope) < 1/mostGrowth || math.IsInf(shift, 0) ||
		m.inflatesCosts(removed.index, entry{i, removed.value}, math.Abs(kept.value)) {
		return false
	}
	m.rows.discard(i)
	column, cost := m.columns.remove(removed.index), m.cost[removed.index]
	m.columns.at[removed.index].addDualGrowth(row, 1/removed.value)
	m.columns.at[kept.index].addDualGrowth(&m.columns.at[removed.index], 1/slope)
	m.shiftRows(removed.index, column, shift)
	for _, e := range column {
		m.addEntry(e.index, kept.index, slope*e.value)
	}
	m.offset, m.cost[kept.index] = m.offset+cost*shift, sum(m.cost[kept.index], cost*slope)
	m.setBounds(&m.columns, kept.index, bounds)
	m.steps = append(m.steps, &substitution{i, kept.index, removed, shift, slope, cost, narrowed, column})
	return true
}

type substitution struct {
	row, kept          int32
	removed            entry
	shift, slope, cost float64
	narrowed           narrowing
	column             []entry // the removed column, without the equation's entry
}

// undo gives the reduced cost to the column whose bound is active, and picks the row's dual so that the other's is zero.
func (s *substitution) undo(p *point) {
	j, k := s.kept, s.removed.index
	p.x[k] = sum(p.weight*s.shift, s.slope*p.x[j])
	if s.narrowed.carries(p.z[j]) {
		p.z[k], p.z[j] = p.z[j]/s.slope, 0
	}
	p.y[s.row] = sum(sum(p.weight*s.cost, -dot(s.column, p.y)), -p.z[k]) / s.removed.value
}
