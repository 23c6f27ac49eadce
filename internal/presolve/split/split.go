// Package split shares a pass over a matrix that is stored by columns among threads.
package split

import (
	"slices"
	"sync"

	"github.com/restartsolve/restartsolve/internal/kernel/prefetch"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// leastEntries is the size of a part that repays waking a thread.
const leastEntries = 1 << 17

// Matrix is a problem's matrix in parts, one for each thread. The parts depend on the number of threads,
// so a pass must combine their results in a way that does not: by maxima, say, or by sums of integers.
type Matrix struct {
	*lp.Problem
	cuts []int // part k has the columns from cuts[k] to cuts[k+1]
}

// New makes at most so many parts, with about the same number of entries. There are few enough
// that each can have a vector over the rows of its own.
func New(p *lp.Problem, threads int) Matrix {
	entries := p.Nonzeros()
	parts := max(1, min(threads, entries/leastEntries, 1+entries/(1+2*p.Rows())))
	cuts := make([]int, parts+1)
	for k := 1; k < parts; k++ {
		cuts[k], _ = slices.BinarySearch(p.A.RawMatrix().Indptr, entries/parts*k)
	}
	cuts[parts] = p.Columns()
	return Matrix{p, cuts}
}

// Parts is their number.
func (m Matrix) Parts() int { return len(m.cuts) - 1 }

// Ahead returns the prefetch for a pass that looks up the rows of its entries in some arrays.
func (m Matrix) Ahead(arrays ...prefetch.Records) prefetch.Ahead {
	return prefetch.New(m.A.RawMatrix(), arrays...)
}

// ByColumns runs a pass on each part's range of columns.
func (m Matrix) ByColumns(pass func(part, from, to int)) {
	m.each(func(part int) { pass(part, m.cuts[part], m.cuts[part+1]) })
}

// ByRows runs a pass on equal ranges of the rows, one for each part.
func (m Matrix) ByRows(pass func(part, from, to int)) {
	m.each(func(part int) { pass(part, m.Rows()*part/m.Parts(), m.Rows()*(part+1)/m.Parts()) })
}

func (m Matrix) each(run func(part int)) {
	var others sync.WaitGroup
	for part := 1; part < m.Parts(); part++ {
		others.Go(func() { run(part) })
	}
	run(0)
	others.Wait()
}

// RowVectors returns a vector of zeros over the rows for each part.
func RowVectors[T any](m Matrix) [][]T {
	vectors := make([][]T, m.Parts())
	for part := range vectors {
		vectors[part] = make([]T, m.Rows())
	}
	return vectors
}
