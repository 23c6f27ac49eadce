package presolve

import "math"

// impliedRows drops each bound of an inequality that follows from the bounds that other rows put on its columns.
// A row with none left goes.
func impliedRows(m *model) {
	bounds := make([]interval, len(m.columns.at))
	for j := range bounds {
		bounds[j] = m.columns.at[j].interval
	}
	p := propagate(&m.rows, func(i int32) interval { return m.rows.at[i].interval }, bounds)
	for i := range int32(len(m.rows.at)) {
		row := &m.rows.at[i]
		if row.removed || row.lower == row.upper {
			continue
		}
		left := row.interval
		if !math.IsInf(left.lower, 0) && p.follows(i, -1, left.lower) {
			left.lower, m.steps = math.Inf(-1), append(m.steps, &relaxedRow{i, -1, p.spend(i, -1)})
		}
		if !math.IsInf(left.upper, 0) && p.follows(i, 1, left.upper) {
			left.upper, m.steps = math.Inf(1), append(m.steps, &relaxedRow{i, 1, p.spend(i, 1)})
		}
		if left == unbounded {
			m.rows.discard(i)
		} else {
			m.setBounds(&m.rows, i, left)
		}
	}
}

type relaxedRow struct {
	row       int32
	direction float64 // of the bound that was dropped
	multiples []entry // of the rows that imply it
}

func (*relaxedRow) undo(*point) {}

// redo moves the dual of the dropped bound to the rows that imply it.
func (s *relaxedRow) redo(p *point) {
	if y := p.y[s.row]; y*s.direction < 0 {
		for _, e := range s.multiples {
			p.y[e.index] += y * e.value
		}
		p.y[s.row] = 0
	}
}
