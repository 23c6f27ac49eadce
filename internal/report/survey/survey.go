// Package survey describes an LP without solving it.
package survey

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve"
	"github.com/restartsolve/restartsolve/internal/residual"
)

// Survey holds a model's types of bounds, the ranges of its numbers, and what presolve would remove.
type Survey struct {
	Sense         lp.Sense
	Rows, Columns Kinds
	Integers      int

	Matrix, Cost, RightSides, Bounds Range

	Presolved []presolve.Removal
}

// Kinds counts rows or columns by their bounds.
type Kinds struct {
	Free, Lower, Upper, Both, Equal int
}

func (k *Kinds) add(lower, upper float64) {
	switch hasLower, hasUpper := !math.IsInf(lower, -1), !math.IsInf(upper, 1); {
	case lower == upper:
		k.Equal++
	case hasLower && hasUpper:
		k.Both++
	case hasLower:
		k.Lower++
	case hasUpper:
		k.Upper++
	default:
		k.Free++
	}
}

// Range is that of the magnitudes that are finite and not zero. It is all zeros if there is none.
type Range struct {
	Least, Most float64
}

func rangeOf(lists ...[]float64) (r Range) {
	for _, values := range lists {
		for _, value := range values {
			if size := math.Abs(value); size > 0 && size <= math.MaxFloat64 {
				if r.Most = max(r.Most, size); r.Least == 0 || size < r.Least {
					r.Least = size
				}
			}
		}
	}
	return r
}

// Of surveys a problem. If ctx ends, Presolved is incomplete.
func Of(ctx context.Context, p *lp.Problem) *Survey {
	s := &Survey{
		Sense: p.Sense, Matrix: rangeOf(p.A.RawMatrix().Data), Cost: rangeOf(p.Cost),
		RightSides: rangeOf(p.RowLower, p.RowUpper), Bounds: rangeOf(p.ColumnLower, p.ColumnUpper),
	}
	for i, lower := range p.RowLower {
		s.Rows.add(lower, p.RowUpper[i])
	}
	for j, lower := range p.ColumnLower {
		if s.Columns.add(lower, p.ColumnUpper[j]); p.IsInteger(j) {
			s.Integers++
		}
	}
	if residual.FindCrossing(p) == nil {
		s.Presolved = presolve.Run(ctx, p, presolve.Options{Fold: true, Reduce: true}).Removed
	}
	return s
}
