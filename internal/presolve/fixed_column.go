package presolve

import "math"

// fixedColumn removes a column whose bounds are equal.
func fixedColumn(m *model, j int32) bool {
	column := &m.columns.at[j]
	if column.lower != column.upper {
		return false
	}
	m.fix(j, column.lower)
	return true
}

// fix moves a column's terms into the bounds of its rows, and into the objective's constant.
func (m *model) fix(j int32, value float64) {
	entries := m.columns.remove(j)
	m.columns.at[j].homogeneous = m.isOwnZero(j, value)
	m.shiftRows(j, entries, value)
	m.offset += m.cost[j] * value
	m.steps = append(m.steps, &fixed{j, value, m.cost[j], entries})
}

// isOwnZero reports whether a value is zero, and a bound that the column had as read.
func (m *model) isOwnZero(j int32, value float64) bool {
	return value == 0 && (m.problem.ColumnLower[j] == 0 || m.problem.ColumnUpper[j] == 0)
}

func (m *model) shiftRows(j int32, column []entry, value float64) {
	for _, e := range column {
		row := &m.rows.at[e.index]
		row.interval = row.shifted(-e.value * value)
		row.addDualGrowth(&m.columns.at[j], e.value)
	}
}

type fixed struct {
	column      int32
	value, cost float64
	entries     []entry
}

func (s *fixed) undo(p *point) {
	p.x[s.column], p.z[s.column] = p.weight*s.value, sum(p.weight*s.cost, -dot(s.entries, p.y))
	for _, e := range s.entries {
		p.terms[s.column] += math.Abs(e.value * p.y[e.index])
	}
}
