package presolve

// parallelRows keeps one of the rows that are multiples of each other, with the tightest of their bounds.
func parallelRows(m *model) {
	m.rows.eachParallel(func(kept, removed int32, ratio float64) {
		m.requireOverlap(m.rows.at[kept].interval, m.rows.at[removed].over(ratio))
		if bounds, narrowed, ok := m.rows.at[kept].intersect(m.rows.at[removed].over(ratio)); ok {
			m.rows.discard(removed)
			m.rows.at[kept].addDualGrowth(&m.rows.at[removed], 1/ratio)
			m.setBounds(&m.rows, kept, bounds)
			m.steps = append(m.steps, &mergedRows{kept, removed, ratio, narrowed})
		}
	})
}

type mergedRows struct {
	kept, removed int32
	ratio         float64
	narrowed      narrowing
}

// undo gives the dual to the row whose bound is active.
func (s *mergedRows) undo(p *point) {
	if s.narrowed.carries(p.y[s.kept]) {
		p.y[s.removed], p.y[s.kept] = p.y[s.kept]/s.ratio, 0
	}
}

func (s *mergedRows) redo(p *point) { p.y[s.kept] += s.ratio * p.y[s.removed] }
