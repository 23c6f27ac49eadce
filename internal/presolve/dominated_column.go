package presolve

import "math"

// dominatedColumn is dual fixing: it fixes a column at a bound if moving toward it neither raises the cost nor violates a row.
// That covers empty columns. Any duals of allowed signs then give the reduced cost the right sign.
func dominatedColumn(m *model, j int32) bool {
	column, cost := &m.columns.at[j], m.cost[j]
	if column.length == 0 && cost == 0 {
		m.fix(j, column.nearest(0))
		return true
	}
	for _, move := range [...]float64{-1, 1} {
		if bound := column.toward(move); cost*move <= 0 && !math.IsInf(bound, 0) && !m.locked(j, move) {
			m.fix(j, bound)
			return true
		}
	}
	return false
}

// locked reports whether some row has a bound in the way of a column's move.
func (m *model) locked(j int32, move float64) bool {
	for _, e := range m.columns.live(j) {
		if !math.IsInf(m.rows.at[e.index].toward(move*e.value), 0) {
			return true
		}
	}
	return false
}
