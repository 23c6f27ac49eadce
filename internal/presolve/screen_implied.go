package presolve

import "sync/atomic"

// system is the constraints of a propagation, as the screen sees them: the rows on x, or the columns on y.
type system struct {
	activities []activity // of the constraints
	variables  int
	limits     func(constraint int) interval
	bounds     func(variable int) interval

	alongConstraints func(func(constraint, variable int, value float64))
	alongVariables   func(func(variable, constraint int, value float64))
}

// tightening is a variable's bounds, with the constraints that imply them.
type tightening struct {
	interval
	lowerFrom, upperFrom int32 // or −1
}

// obstacles has those of each constraint. They settle most entries without a look at the activity, which would miss the cache.
func (c system) obstacles() []obstacles {
	all := make([]obstacles, len(c.activities))
	for k := range all {
		all[k] = c.activities[k].obstacles(c.limits(k))
	}
	return all
}

// tighten makes each activity the one within the bounds that the other constraints imply.
func (c system) tighten() {
	implied := make([]tightening, c.variables)
	for v := range implied {
		implied[v] = tightening{c.bounds(v), -1, -1}
	}
	var tighter atomic.Bool
	obstacles := c.obstacles()
	c.alongVariables(func(v, k int, value float64) {
		bounds := c.bounds(v)
		if !obstacles[k].allowBound(bounds.times(value)) {
			return
		}
		found, best := c.activities[k].implies(c.limits(k), value, bounds), &implied[v]
		if found.contains(best.interval) {
			return
		}
		if found.lower > best.lower {
			best.lower, best.lowerFrom = found.lower, int32(k)
		}
		if found.upper < best.upper {
			best.upper, best.upperFrom = found.upper, int32(k)
		}
		if !tighter.Load() {
			tighter.Store(true)
		}
	})
	if !tighter.Load() {
		return
	}
	clear(c.activities)
	unbounded := make([]bool, len(c.activities))
	c.alongConstraints(func(k, v int, value float64) {
		if unbounded[k] {
			return
		}
		others := implied[v]
		if others.lowerFrom == int32(k) {
			others.lower = c.bounds(v).lower
		}
		if others.upperFrom == int32(k) {
			others.upper = c.bounds(v).upper
		}
		a := &c.activities[k]
		a.add(value, others.interval)
		unbounded[k] = a.least.infinite > 0 && a.most.infinite > 0
	})
}

// scanImpliedRows counts the inequalities with a bound that follows from other rows. It uses up the activities.
func (s *screen) scanImpliedRows() {
	system{s.activities, s.Columns(), s.rowBounds, s.columnBounds, s.alongRows, s.alongColumns}.tighten()
	for i := range s.activities {
		row, reach := s.rowBounds(i), s.activities[i].whole()
		if row.lower != row.upper && (!infinite(row.lower) && sum(reach.lower, -row.lower) >= 0 || !infinite(row.upper) && sum(row.upper, -reach.upper) >= 0) {
			s.countRow(i)
		}
	}
	s.activities = nil
}

// scanPricedColumns counts the columns whose reduced cost has a sign that follows from other columns.
func (s *screen) scanPricedColumns() {
	signs := func(i int) interval { return s.likeRow(i).multipliers() }
	activities := make([]activity, s.Columns())
	s.alongColumns(func(j, i int, value float64) { activities[j].add(value, signs(i)) })
	prices := func(j int) interval { return s.columnBounds(j).prices(s.cost(j)) }
	system{activities, s.Rows(), prices, signs, s.alongColumns, s.alongRows}.tighten()
	for j := range activities {
		column, reach := s.columnBounds(j), activities[j].whole()
		if !infinite(column.lower) && sum(s.cost(j), -reach.upper) >= 0 || !infinite(column.upper) && sum(reach.lower, -s.cost(j)) >= 0 {
			s.countColumn(j)
		}
	}
}
