package kernel

import (
	"github.com/james-bowman/sparse"
	"github.com/james-bowman/sparse/blas"

	"github.com/restartsolve/restartsolve/internal/lp"
)

const (
	// With fewer rows and columns than this, the vectors fit a core's cache, in any order.
	cachedDimension = 100_000

	// An order is scattered if less than leastReuse of the entries are in a row that one of the last recentColumns had.
	recentColumns = 256
	leastReuse    = 0.2

	// A longer row does not make its columns neighbours.
	longestNeighbourhood = 200
)

// localOrder is the model's own order of the columns, unless that is scattered. The matrix is stored by columns.
func localOrder(a *blas.SparseMatrix) []int32 {
	if a.I+a.J < cachedDimension {
		return identity(a.I)
	}
	reused, until := 0, make([]int32, a.J)
	for j := range a.I {
		for _, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
			if j < int(until[i]) {
				reused++
			}
			until[i] = int32(j + recentColumns)
		}
	}
	if float64(reused) >= leastReuse*float64(len(a.Ind)) {
		return identity(a.I)
	}
	return breadthFirst(a)
}

// breadthFirst lists the columns as a search through shared rows meets them.
func breadthFirst(a *blas.SparseMatrix) []int32 {
	byRows := lp.Transpose(sparse.NewCSC(a.J, a.I, a.Indptr, a.Ind, a.Data)).RawMatrix()
	order, met, searched := make([]int32, 0, a.I), make([]bool, a.I), make([]bool, a.J)
	meet := func(columns ...int) {
		for _, j := range columns {
			if !met[j] {
				met[j], order = true, append(order, int32(j))
			}
		}
	}
	for root, next := 0, 0; next < a.I; next++ {
		for ; next == len(order); root++ {
			meet(root)
		}
		j := order[next]
		for _, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
			if row := byRows.Ind[byRows.Indptr[i]:byRows.Indptr[i+1]]; !searched[i] && len(row) <= longestNeighbourhood {
				searched[i] = true
				meet(row...)
			}
		}
	}
	return order
}
