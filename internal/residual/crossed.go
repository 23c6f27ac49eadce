package residual

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// Crossing is a row or column whose bounds leave it no value, which proves the model infeasible.
type Crossing struct {
	IsRow        bool
	Index        int
	Lower, Upper float64
}

// Name is that of the row or column.
func (c *Crossing) Name(p *lp.Problem) string {
	if c.IsRow {
		return p.RowNames[c.Index]
	}
	return p.ColumnNames[c.Index]
}

// FindCrossing returns the first crossing, or nil.
func FindCrossing(p *lp.Problem) *Crossing {
	for j, lower := range p.ColumnLower {
		if crossed(lower, p.ColumnUpper[j]) {
			return &Crossing{false, j, lower, p.ColumnUpper[j]}
		}
	}
	for i, lower := range p.RowLower {
		if crossed(lower, p.RowUpper[i]) {
			return &Crossing{true, i, lower, p.RowUpper[i]}
		}
	}
	return nil
}

func crossed(lower, upper float64) bool {
	return lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1)
}
