package presolve

import "math"

// Along a chain of rows that each fix a column of the next, the restored duals can grow exponentially, until
// rounding in them spoils the answer. So each line tracks its leverage, and a row with too much stays in.
const mostLeverage = 1e6

// inherit notes that a unit of this line's multiplier will add factor to the other's.
func (l *line) inherit(other *line, factor float64) {
	l.leverage += (1 + other.leverage) * float32(math.Abs(factor))
}

// spent reports whether a row's dual must not come to depend on any more.
func (l *line) spent() bool { return !(l.leverage <= mostLeverage) }
