package presolve

import "math"

// singletonRow turns a row of one entry into bounds on its column.
func singletonRow(m *model, i int32) bool {
	row := &m.rows.at[i]
	if row.length != 1 || row.dualGrowthExceeded() {
		return false
	}
	e := m.rows.live(i)[0]
	bounds, narrowed, ok := m.columns.at[e.index].intersect(row.over(e.value))
	if !ok || math.IsInf(bounds.lower, 1) || math.IsInf(bounds.upper, -1) {
		return false
	}
	m.rows.discard(i)
	m.columns.at[e.index].addDualGrowth(row, 1/e.value)
	m.setBounds(&m.columns, e.index, bounds)
	m.steps = append(m.steps, &boundRow{i, e, narrowed})
	return true
}

type boundRow struct {
	row      int32
	column   entry
	narrowed narrowing
}

// undo turns the column's reduced cost into the row's dual, if the active bound came from the row.
func (s *boundRow) undo(p *point) {
	if j := s.column.index; s.narrowed.carries(p.z[j]) {
		p.y[s.row], p.z[j] = p.z[j]/s.column.value, 0
	}
}
