package presolve

import "math"

// plainGap is the relative distance between two intervals that rounding cannot explain.
const plainGap = 1e-3

// requireOverlap takes two intervals that every feasible point must be in. If they are plainly disjoint, the reduced model
// loses its objective: it could have an improving ray too, and a search for the Farkas ray should not be led along that.
func (m *model) requireOverlap(v, w interval) {
	lower, upper := max(v.lower, w.lower), min(v.upper, w.upper)
	if lower-upper > plainGap*(1+math.Abs(lower)+math.Abs(upper)) {
		m.contradictory = true
	}
}
