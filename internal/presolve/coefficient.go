package presolve

import (
	"math"
	"slices"
)

// searchShare is how many entries can be searched for the cost of a rule's visit to one.
const searchShare = 8

// coefficient is aᵢⱼ, from the shorter of its row and its column.
func (m *model) coefficient(i, j int32) float64 {
	entries, index := m.rows.at[i].entries, j
	if column := m.columns.at[j].entries; len(column) < len(entries) {
		entries, index = column, i
	}
	m.budget -= 1 + len(entries)/searchShare
	if at := find(entries, index); at >= 0 {
		return entries[at].value
	}
	return 0
}

func find(entries []entry, index int32) int {
	return slices.IndexFunc(entries, func(e entry) bool { return e.index == index })
}

// addEntry adds to a coefficient, which may appear or vanish.
func (m *model) addEntry(i, j int32, value float64) {
	if old := m.coefficient(i, j); old != 0 {
		m.budget -= int(m.rows.at[i].length+m.columns.at[j].length) / searchShare
		m.rows.replace(i, entry{j, sum(old, value)})
		m.columns.replace(j, entry{i, sum(old, value)})
	} else if value != 0 {
		m.rows.insert(i, entry{j, value})
		m.columns.insert(j, entry{i, value})
	}
}

func (s *side) insert(k int32, e entry) {
	v := &s.at[k]
	if len(v.entries) == cap(v.entries) && v.length <= longRow {
		s.live(k) // makes room
	}
	v.entries = append(v.entries, e)
	v.length++
	s.size++
	s.touch(k)
}

func (s *side) replace(k int32, e entry) {
	v := &s.at[k]
	if at := find(v.entries, e.index); e.value != 0 {
		v.entries[at] = e
	} else {
		v.entries = slices.Delete(v.entries, at, at+1)
		v.length--
		s.size--
	}
	s.touch(k)
}

func largestOf(entries []entry) (largest float64) {
	for _, e := range entries {
		if size := math.Abs(e.value); size > largest {
			largest = size
		}
	}
	return largest
}
