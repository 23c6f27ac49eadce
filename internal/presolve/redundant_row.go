package presolve

// activity is the range of a row's sum over the bounds of its columns.
func (m *model) activity(i int32) (total interval) {
	for _, e := range m.rows.live(i) {
		total = total.plus(m.columns.at[e.index].times(e.value))
	}
	return total
}

// redundantRow removes a row that no x within its bounds can break, such as an empty one.
// Its dual is zero, so there is nothing to undo.
func redundantRow(m *model, i int32) bool {
	row := &m.rows.at[i]
	if row.lower == row.upper && row.length > 0 {
		return false // only fixed columns could make it so, and those go first
	}
	activity := m.activity(i)
	if activity.lower < row.lower || activity.upper > row.upper {
		return false
	}
	m.rows.remove(i)
	return true
}
