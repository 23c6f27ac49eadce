// Package ldl factors sparse quasi-definite matrices as L·D·Lᵀ. Those need no pivoting,
// so the order can be chosen for sparsity alone.
package ldl

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Matrix is symmetric. It lists each entry off the diagonal in both triangles.
type Matrix struct {
	Start    []int32 // of each row, and the end of the last
	Index    []int32
	Values   []float64
	Diagonal []float64
}

func (a *Matrix) neighbours(k int32) []int32 { return a.Index[a.Start[k]:a.Start[k+1]] }

// Factor keeps its memory from one matrix to the next.
type Factor struct {
	order, place []int32
	parent       []int32 // in the elimination tree
	start, end   []int   // of each column of L
	index        []int32
	values       []float64
	pivots       []float64
	tail         int32 // from here on the columns are full

	seen, path []int32
	dense      []float64
}

func resized[T int | int32 | float64](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Analyse finds the size of L for an order, and the multiplications that Compute would take.
// It gives up once L has more than mostEntries.
func (f *Factor) Analyse(a *Matrix, order []int32, mostEntries int) (entries int, multiplications float64, ok bool) {
	n := len(order)
	f.order, f.place, f.parent, f.seen = order, resized(f.place, n), resized(f.parent, n), resized(f.seen, n)
	f.start, f.end = resized(f.start, n), resized(f.end, n)
	for k, row := range order {
		f.place[row] = int32(k)
	}
	counts := f.end
	for k := range int32(n) {
		f.parent[k], f.seen[k], counts[k] = -1, k, 0
		for _, row := range a.neighbours(order[k]) {
			for i := f.place[row]; i < k && f.seen[i] != k; i = f.parent[i] {
				if f.parent[i] < 0 {
					f.parent[i] = k
				}
				f.seen[i], counts[i], entries = k, counts[i]+1, entries+1
			}
		}
		if entries > mostEntries {
			return entries, 0, false
		}
	}
	for f.tail = int32(n); f.tail > 0 && counts[f.tail-1] == n-int(f.tail); {
		f.tail--
	}
	next := 0
	for k, count := range counts {
		f.start[k], next = next, next+count
		if own := float64(count) * float64(count) / 2; k < int(f.tail) {
			multiplications += own
		} else {
			multiplications += own / 3 // those run on vector code
		}
	}
	f.index, f.values = resized(f.index, entries), resized(f.values, entries)
	return entries, multiplications, true
}

// Compute factors the matrix that was last analysed, a row of L at a time. It gives up if ctx ends.
func (f *Factor) Compute(ctx context.Context, a *Matrix) (done bool) {
	n := len(f.order)
	f.pivots, f.dense, f.path = resized(f.pivots, n), resized(f.dense, n), resized(f.path, n)
	clear(f.dense)
	dense := f.dense
	for k := range int32(n) {
		if k%64 == 0 && ctx.Err() != nil {
			return false
		}
		diagonal := a.Diagonal[f.order[k]]
		pivot := diagonal
		for _, i := range f.scatterRow(a, k) {
			x, from, to := dense[i], f.start[i], f.end[i]
			dense[i] = 0
			subtract(dense, x, f.index[from:to], f.values[from:to], i >= f.tail)
			entry := x / f.pivots[i]
			pivot -= entry * x
			f.index[to], f.values[to], f.end[i] = k, entry, to+1
		}
		if !(pivot/diagonal >= 1) { // elimination only adds to a pivot's size, but for rounding
			pivot = diagonal
		}
		f.pivots[k] = pivot
	}
	return true
}

func subtract(dense []float64, x float64, index []int32, values []float64, contiguous bool) {
	if contiguous && len(index) > 0 {
		floats.AddScaled(dense[index[0]:][:len(values)], -x, values)
		return
	}
	for at, row := range index {
		dense[row] -= values[at] * x
	}
}

// scatterRow puts row k of the matrix into dense, and returns the pattern of row k of L, each column before its parent.
func (f *Factor) scatterRow(a *Matrix, k int32) []int32 {
	row, top := f.order[k], len(f.path)
	f.seen[k], f.end[k] = k, f.start[k]
	for at := a.Start[row]; at < a.Start[row+1]; at++ {
		i := f.place[a.Index[at]]
		if i > k {
			continue
		}
		f.dense[i] = a.Values[at]
		length := 0
		for ; f.seen[i] != k; i = f.parent[i] {
			f.path[length], f.seen[i] = i, k
			length++
		}
		top -= length
		copy(f.path[top:], f.path[:length])
	}
	return f.path[top:]
}

// Solve replaces b by the solution.
func (f *Factor) Solve(b []float64) {
	x := f.dense
	for k, row := range f.order {
		x[k] = b[row]
	}
	for k, value := range x {
		for at := f.start[k]; at < f.end[k]; at++ {
			x[f.index[at]] -= f.values[at] * value
		}
	}
	for k := len(x) - 1; k >= 0; k-- {
		value := x[k] / f.pivots[k]
		for at := f.start[k]; at < f.end[k]; at++ {
			value -= f.values[at] * x[f.index[at]]
		}
		x[k], b[f.order[k]] = value, value
	}
}
