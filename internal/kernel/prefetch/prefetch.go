// Package prefetch hides the cache misses of a pass that goes through a matrix by columns, and looks up a record for
// each entry's row. By itself the processor overlaps only the misses of about one column.
package prefetch

import (
	"slices"
	"unsafe"

	"github.com/james-bowman/sparse/blas"
)

const (
	// Records of fewer bytes than this, all together, mostly stay in the cache.
	leastBytes = 8 << 20

	// The requests run this many entries ahead. A longer column overlaps its own misses.
	distance = 128
)

// Records is an array with one record for each row.
type Records struct {
	base unsafe.Pointer // nil if they need no prefetch
	size uintptr        // of one
}

// Of describes a slice.
func Of[Record any](byRow []Record) Records {
	size := unsafe.Sizeof(byRow[0])
	if uintptr(len(byRow))*size < leastBytes {
		return Records{}
	}
	return Records{unsafe.Pointer(&byRow[0]), size}
}

// Ahead runs ahead of a pass. It changes nothing, so any number of threads may share it.
type Ahead struct {
	a      *blas.SparseMatrix
	arrays []Records
}

// New takes a matrix that is stored by columns, and the arrays that the pass looks up.
func New(a *blas.SparseMatrix, arrays ...Records) Ahead {
	return Ahead{a, slices.DeleteFunc(arrays, func(r Records) bool { return r.base == nil })}
}

// Column tells it that the pass has come to column j.
func (h *Ahead) Column(j int) {
	if len(h.arrays) > 0 {
		h.request(h.a.Indptr[j]+distance, h.a.Indptr[j+1]+distance)
	}
}

func (h *Ahead) request(from, to int) {
	if to-from <= distance && to <= len(h.a.Ind) {
		for _, records := range h.arrays {
			gather(records.base, records.size, h.a.Ind[from:to])
		}
	}
}
