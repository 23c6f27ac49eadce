package restartsolve

import (
	"context"
	"errors"
	"io"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/modelfile"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// Model is a linear program:
//
//	minimise or maximise  Cost·x + Offset
//	subject to            RowLower ≤ A·x ≤ RowUpper
//	                      ColumnLower ≤ x ≤ ColumnUpper
//
// Fill in its fields, or start from the zero Model and add to it, or both. A bound of 1e20 or more
// in magnitude, such as math.Inf, is absent. Solve never changes a Model.
type Model struct {
	Maximize bool
	Cost     []float64
	Offset   float64

	// A is any matrix of gonum or james-bowman/sparse, or nil for zeros. What AddColumn and AddRow add lies outside it.
	A mat.Matrix

	RowLower, RowUpper       []float64
	ColumnLower, ColumnUpper []float64

	// Read sets these, and Solve ignores them. Warnings tell of readings that the file's author may not
	// expect, such as integer columns that are relaxed.
	RowNames, ColumnNames []string
	Warnings              []string

	addedColumns int
	addedRows    [][]Term
}

// Term is a coefficient times a column.
type Term struct {
	Column      int
	Coefficient float64
}

// AddColumn adds a variable, and returns its number.
func (m *Model) AddColumn(cost, lower, upper float64) int {
	m.Cost, m.ColumnLower, m.ColumnUpper = append(m.Cost, cost), append(m.ColumnLower, lower), append(m.ColumnUpper, upper)
	m.addedColumns++
	return len(m.Cost) - 1
}

// AddRow adds the constraint lower ≤ Σ terms ≤ upper, and returns its number. Terms of one column add up.
func (m *Model) AddRow(lower, upper float64, terms ...Term) int {
	m.RowLower, m.RowUpper = append(m.RowLower, lower), append(m.RowUpper, upper)
	m.addedRows = append(m.addedRows, slices.Clone(terms))
	return len(m.RowLower) - 1
}

// Read reads MPS, packed MPS or the LP format, plain or compressed. Messages start with the name and the line.
// After an error, a last call of r.Read may still be under way.
func Read(ctx context.Context, r io.Reader, name string) (*Model, error) {
	if ctx == nil || r == nil {
		return nil, errors.New("restartsolve: the context or the reader is nil")
	}
	source := input.New(ctx, name, r)
	defer source.Close()
	p, err := modelfile.Read(source)
	if err != nil {
		return nil, err
	}
	m := &Model{
		Maximize: p.Sense == lp.Maximize, Cost: p.Cost, Offset: p.Offset, A: p.A,
		RowLower: p.RowLower, RowUpper: p.RowUpper, ColumnLower: p.ColumnLower, ColumnUpper: p.ColumnUpper,
		RowNames: p.RowNames, ColumnNames: p.ColumnNames,
	}
	for _, warning := range source.Warnings() {
		m.Warnings = append(m.Warnings, warning.String())
	}
	return m, nil
}
