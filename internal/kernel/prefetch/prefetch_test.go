package prefetch

import (
	"slices"
	"testing"

	"github.com/james-bowman/sparse/blas"
)

func TestOnlyLargeArraysAreAskedForAndNoneChanges(t *testing.T) {
	const rows, columns, length = leastBytes / 8, 100, 7
	a := &blas.SparseMatrix{I: columns, J: rows, Indptr: []int{0}}
	for j := range columns {
		for k := range length {
			a.Ind = append(a.Ind, rows-1-j*k)
		}
		a.Indptr = append(a.Indptr, len(a.Ind))
	}
	large := slices.Repeat([]float64{1}, rows)
	ahead := New(a, Of(make([]int32, rows)), Of(large), Of([]bool(nil)))
	for j := range columns { // the last have no entries ahead of them
		ahead.Column(j)
	}
	if len(ahead.arrays) != 1 || ahead.arrays[0].size != 8 || slices.Min(large) != 1 || slices.Max(large) != 1 {
		t.Errorf("it asks for %+v, or has changed a record", ahead.arrays)
	}
}
