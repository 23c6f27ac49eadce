package presolve

import "math"

// forcingColumn removes a column without cost that can move without end, and its rows: it can meet them all. Their duals are zero.
func forcingColumn(m *model, j int32) bool {
	if m.cost[j] != 0 {
		return false
	}
	column := &m.columns.at[j]
	for _, move := range [...]float64{-1, 1} {
		if !math.IsInf(column.toward(move), 0) || m.locked(j, move) {
			continue
		}
		s := &absorbed{column: j, bounds: column.interval}
		for _, e := range m.columns.remove(j) {
			s.rows = append(s.rows, absorbedRow{e.value, m.rows.at[e.index].interval, m.rows.remove(e.index)})
		}
		m.steps = append(m.steps, s)
		return true
	}
	return false
}

type absorbed struct {
	column int32
	bounds interval
	rows   []absorbedRow
}

type absorbedRow struct {
	value  float64 // of the column
	bounds interval
	others []entry
}

// undo gives the column the least value that meets all its rows.
func (s *absorbed) undo(p *point) {
	x := p.bounds(s.bounds).nearest(0)
	for _, row := range s.rows {
		x = p.bounds(row.bounds).shifted(-dot(row.others, p.x)).over(row.value).nearest(x)
	}
	p.x[s.column] = x
}
