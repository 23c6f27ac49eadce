package presolve

// forcingRow fixes the columns of a row that they can meet only at the end of their ranges.
func forcingRow(m *model, i int32) bool {
	row, activity := &m.rows.lines[i], m.activity(i)
	var direction float64
	switch {
	case sum(activity.upper, -row.lower) == 0:
		direction = 1
	case sum(activity.lower, -row.upper) == 0:
		direction = -1
	default:
		return false
	}
	reach := line{leverage: row.leverage} // its dual changes every column's reduced cost
	for _, e := range m.rows.live(i) {
		reach.inherit(&m.columns.lines[e.line], e.value)
	}
	if reach.spent() {
		return false
	}
	entries := m.rows.remove(i)
	m.steps = append(m.steps, &forced{i, direction, entries})
	for _, e := range entries {
		m.columns.lines[e.line].inherit(&reach, 1/e.value)
		m.fix(e.line, m.columns.lines[e.line].toward(direction*e.value))
	}
	return true
}

type forced struct {
	row       int32
	direction float64 // in which the row's sum is pushed, and the sign of its dual
	entries   []entry
}

// undo takes the least dual that gives each reduced cost the sign of its column's bound.
func (s *forced) undo(p *point) {
	var size float64
	for _, e := range s.entries {
		size = max(size, s.direction*p.z[e.line]/e.value)
	}
	p.y[s.row] = s.direction * size
	for _, e := range s.entries {
		p.z[e.line] = sum(p.z[e.line], -e.value*p.y[s.row])
	}
}
