package presolve

// redundantRow removes a row that no x within its bounds can break, such as an empty one.
// Its dual is zero, so there is nothing to undo.
func redundantRow(m *model, i int32) bool {
	row := &m.rows.at[i]
	if row.lower == row.upper && row.length > 0 {
		return false // only fixed columns could make it so, and those go first
	}
	if !row.contains(m.activity(i).whole()) {
		return false
	}
	m.rows.discard(i)
	return true
}
