package presolve

import "math"

// singletonRow turns a row of one entry into bounds on its column.
func singletonRow(m *model, i int32) bool {
	row := &m.rows.lines[i]
	if row.length != 1 || row.spent() {
		return false
	}
	e := m.rows.live(i)[0]
	bounds, narrowed, ok := m.columns.lines[e.line].meet(row.over(e.value))
	if !ok || math.IsInf(bounds.lower, 1) || math.IsInf(bounds.upper, -1) {
		return false
	}
	m.rows.remove(i)
	m.columns.lines[e.line].inherit(row, 1/e.value)
	m.setBounds(&m.columns, e.line, bounds)
	m.steps = append(m.steps, &boundRow{i, e, narrowed})
	return true
}

type boundRow struct {
	row      int32
	column   entry
	narrowed narrowing
}

// undo gives the row the reduced cost that its bound carried.
func (s *boundRow) undo(p *point) {
	if j := s.column.line; s.narrowed.carries(p.z[j]) {
		p.y[s.row], p.z[j] = p.z[j]/s.column.value, 0
	}
}
