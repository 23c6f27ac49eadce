package presolve

import "math"

// kind tells which bounds a row has. A byte for each row mostly stays in the cache, where the bounds would not.
type kind uint8

const (
	rangedRow kind = iota
	greaterRow
	lessRow
	freeRow
	equalRow
)

// likeRows has the bounds of one row of each kind.
var likeRows = [...]interval{
	rangedRow: {0, 1}, greaterRow: {0, math.Inf(1)}, lessRow: {math.Inf(-1), 0}, freeRow: {math.Inf(-1), math.Inf(1)}, equalRow: {0, 0},
}

func kindOf(row interval) kind {
	switch {
	case row.lower == row.upper:
		return equalRow
	case infinite(row.lower) && infinite(row.upper):
		return freeRow
	case infinite(row.lower):
		return lessRow
	case infinite(row.upper):
		return greaterRow
	}
	return rangedRow
}
