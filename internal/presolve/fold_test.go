package presolve

import (
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
)

// The rows differ only in the sign of their right-hand sides, and the columns only through the rows.
const mirrored = `Minimize
 a + b + c + d + e + f + g + h
Subject To
 a - b = 1
 c - d = -1
 e - f = 1
 g - h = -1
End`

func TestFoldingTellsSignsApart(t *testing.T) {
	folded := Run(t.Context(), fixture.Parse(t, mirrored), Options{Fold: true})
	if folded.Rows() != 2 || folded.Columns() != 4 || folded.RowLower[0] != -folded.RowLower[1] {
		t.Errorf("%d columns, and rows that equal %v", folded.Columns(), folded.RowLower)
	}
}

func TestFalseClassesAreRefused(t *testing.T) {
	p := fixture.Parse(t, mirrored)
	rows := classes{of: []int32{0, 1, 0, 1}, first: []int32{0, 1}}
	columns := classes{of: []int32{0, 1, 2, 3, 0, 1, 2, 3}, first: []int32{0, 1, 2, 3}}
	oneRow := classes{of: make([]int32, 4), first: []int32{0}}
	twoColumns := classes{of: []int32{0, 1, 0, 1, 0, 1, 0, 1}, first: []int32{0, 1}}
	if !(&folding{rows, columns}).holds(p) {
		t.Error("the true classes are refused")
	}
	if (&folding{oneRow, twoColumns}).holds(p) {
		t.Error("rows with other bounds share a class")
	}
	if (&folding{rows, twoColumns}).holds(p) {
		t.Error("columns in rows of other classes share a class")
	}
}
