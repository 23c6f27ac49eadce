package lp_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/restartsolve/restartsolve/internal/lp"
)

func TestColumnsDropZerosAndTransposeSortsEntries(t *testing.T) {
	var c lp.Columns
	c.Add(2, 5)
	c.Add(1, 0)
	c.Add(0, 7)
	c.End()
	c.End()
	c.Add(2, -1)
	c.End()
	a := c.Matrix(4)
	want := mat.NewDense(4, 3, []float64{7, 0, 0, 0, 0, 0, 5, 0, -1, 0, 0, 0})
	if a.NNZ() != 3 || !mat.Equal(a, want) || !mat.Equal(lp.Transpose(a), want.T()) {
		t.Fatalf("got %v", mat.Formatted(a))
	}
	sorted := lp.Problem{A: lp.Transpose(lp.Transpose(a))}
	if rows, values := sorted.Column(0); !slices.Equal(rows, []int{0, 2}) || !slices.Equal(values, []float64{7, 5}) {
		t.Errorf("column 0 has %v in rows %v", values, rows)
	}
}

func TestInfiniteBounds(t *testing.T) {
	inf := math.Inf(1)
	lower, upper := lp.Scaled(1, inf, -2)
	got := []float64{lower, upper, lp.Widen(1e20), lp.Widen(-1e20), lp.Widen(9e19), lp.Narrow(-inf), lp.Narrow(3)}
	if want := []float64{-inf, -2, inf, -inf, 9e19, -1e30, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPlainName(t *testing.T) {
	if got := lp.PlainName("é x\t\x1b[1]"); got != "é_x__[1]" {
		t.Errorf("got %q", got)
	}
}
