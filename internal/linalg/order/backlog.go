package order

// A variable with many neighbours is next to many small pivots, and pruning its list for each would take quadratic time.
// So a long list keeps its stale entries for a while. They only loosen the bound on a degree that is far from the least.

// longList is the least number of variables in a list whose pruning may be postponed.
const longList = 32

// backlog is the state of a long list.
type backlog struct {
	capacity int32 // its room in quotient.lists
	weight   int32 // of its variables when it was last pruned
	stale    int32 // a bound on the entries that have gone stale since
}

// spare is the room that a long list gets for new elements.
func spare(length int) int { return length / 8 }

// postpone reports whether i, which keeps the given number of elements, can do without pruning
// although it joins one with up to gained variables that it did not share an element with.
func (q *quotient) postpone(i, elements, gained int32) bool {
	v := &q.nodes[i]
	variables := v.length - v.elements
	if variables < longList+2*elements { // the elements have to be read anyway
		return false
	}
	b := &q.backlogs[i]
	b.stale += gained
	return b.stale < variables && elements+variables < b.capacity
}

// prependUnpruned puts p before the elements that i keeps, whose weight outside Lp is given, and keeps all its variables.
func (q *quotient) prependUnpruned(i, p, elements int32, outside int) {
	v := &q.nodes[i]
	list := q.lists[v.start:]
	if elements == v.elements {
		list[v.length] = list[elements]
		v.length++
	} else {
		// The last variables fill the gap.
		gap := v.elements - elements - 1
		copy(list[elements+1:v.elements], list[max(v.elements, v.length-gap):v.length])
		v.length -= gap
	}
	list[elements] = list[0]
	list[0] = p
	v.elements, v.hash = elements+1, none
	v.degree = int32(min(int(v.degree), outside+int(q.backlogs[i].weight)))
}
