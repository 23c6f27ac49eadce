package lp

import (
	"slices"

	"github.com/james-bowman/sparse"
)

// Columns builds a matrix column by column. Its zero value is ready.
type Columns struct {
	ends, index []int
	values      []float64
}

// Grow makes room for more columns and entries.
func (c *Columns) Grow(columns, entries int) {
	c.ends, c.index, c.values = slices.Grow(c.ends, columns), slices.Grow(c.index, entries), slices.Grow(c.values, entries)
}

// Add puts a value in a row of the current column, unless it is zero.
func (c *Columns) Add(row int, value float64) {
	if value != 0 {
		c.index, c.values = append(c.index, row), append(c.values, value)
	}
}

// End ends the current column.
func (c *Columns) End() { c.ends = append(c.ends, len(c.index)) }

// Matrix returns the columns that have been ended. The matrix shares the builder's entries.
func (c *Columns) Matrix(rows int) *sparse.CSC {
	return sparse.NewCSC(rows, len(c.ends), append([]int{0}, c.ends...), c.index, c.values)
}

// Transpose returns Aᵀ, with the entries of each column in order. The library's conversions lose the order.
func Transpose(a *sparse.CSC) *sparse.CSC {
	rows, columns := a.Dims()
	raw := a.RawMatrix()
	start := make([]int, rows+2) // start[i+1] runs from the start of row i to its end
	for _, i := range raw.Ind {
		start[i+2]++
	}
	for i := range rows {
		start[i+2] += start[i+1]
	}
	index, values := make([]int, len(raw.Ind)), make([]float64, len(raw.Ind))
	for j := range columns {
		for k := raw.Indptr[j]; k < raw.Indptr[j+1]; k++ {
			at := &start[raw.Ind[k]+1]
			index[*at], values[*at] = j, raw.Data[k]
			*at++
		}
	}
	return sparse.NewCSC(columns, rows, start[:rows+1], index, values)
}
