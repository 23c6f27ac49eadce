package order

import (
	"cmp"
	"math"
	"slices"
)

// denseDegree is the degree above which a node is set aside and ordered last, since most pivots would scan its list.
// It is 10√n, unless such degrees are the rule: a few pivots then turn the lists into elements.
// A few hubs far above the mean count as dense too. Many would not do, since the nodes that go last tend to form a clique.
func denseDegree(g Graph) int {
	const fewHubs = 100
	n := g.size()
	mean := float64(len(g.Index)) / float64(max(n, 1))
	dense := int(max(10*math.Sqrt(float64(n)), 4*mean))
	if hub := max(int(40*mean), 2*fewHubs); hub < dense && len(denseNodes(g, hub)) <= fewHubs {
		return hub
	}
	return dense
}

// denseNodes lists the nodes of degree above most, by rising degree.
func denseNodes(g Graph, most int) []int32 {
	var dense []int32
	for v := range int32(g.size()) {
		if g.degree(v) > most {
			dense = append(dense, v)
		}
	}
	slices.SortStableFunc(dense, func(u, v int32) int { return cmp.Compare(g.degree(u), g.degree(v)) })
	return dense
}
