package presolve

// parallelRows keeps one of the rows that are multiples of each other, with the tightest of their bounds.
func parallelRows(m *model) {
	m.rows.eachParallel(func(kept, gone int32, ratio float64) {
		if bounds, narrowed, ok := m.rows.lines[kept].meet(m.rows.lines[gone].over(ratio)); ok {
			m.rows.remove(gone)
			m.rows.lines[kept].inherit(&m.rows.lines[gone], 1/ratio)
			m.setBounds(&m.rows, kept, bounds)
			m.steps = append(m.steps, &mergedRows{kept, gone, ratio, narrowed})
		}
	})
}

type mergedRows struct {
	kept, gone int32
	ratio      float64
	narrowed   narrowing
}

// undo gives the dual to the row whose bound it weighs.
func (s *mergedRows) undo(p *point) {
	if s.narrowed.carries(p.y[s.kept]) {
		p.y[s.gone], p.y[s.kept] = p.y[s.kept]/s.ratio, 0
	}
}

func (s *mergedRows) redo(p *point) { p.y[s.kept] += s.ratio * p.y[s.gone] }
