package restartsolve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// problem checks the model, and copies it into the form that a solve takes.
func (m *Model) problem() (*lp.Problem, error) {
	rows, columns := len(m.RowLower), len(m.Cost)
	err := cmp.Or(
		checkFinite("Cost", m.Cost, columns), checkFinite("Offset", []float64{m.Offset}, 1),
		checkBounds("RowLower", m.RowLower, rows), checkBounds("RowUpper", m.RowUpper, rows),
		checkBounds("ColumnLower", m.ColumnLower, columns), checkBounds("ColumnUpper", m.ColumnUpper, columns),
	)
	if err != nil {
		return nil, err
	}
	if max(rows, columns) > lp.MaxDimension || rows < len(m.addedRows) {
		return nil, errors.New("the model has too many rows or columns, or fewer row bounds than rows added by AddRow")
	}
	p := &lp.Problem{
		Cost: m.Cost, Offset: m.Offset, RowLower: widened(m.RowLower), RowUpper: widened(m.RowUpper),
		ColumnLower: widened(m.ColumnLower), ColumnUpper: widened(m.ColumnUpper),
	}
	if m.Maximize {
		p.Sense = lp.Maximize
	}
	p.A, err = m.matrix(rows, columns)
	return p, err
}

func isInfinite(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) }

func checkFinite(field string, values []float64, length int) error {
	return check(field, values, length, isInfinite)
}

func checkBounds(field string, values []float64, length int) error {
	return check(field, values, length, math.IsNaN)
}

func check(field string, values []float64, length int, isBad func(float64) bool) error {
	if len(values) != length {
		return fmt.Errorf("%s has %d values, and needs %d", field, len(values), length)
	}
	if k := slices.IndexFunc(values, isBad); k >= 0 {
		return fmt.Errorf("%s has %v at %d", field, values[k], k)
	}
	return nil
}

func widened(bounds []float64) []float64 {
	wide := make([]float64, len(bounds))
	for k, bound := range bounds {
		wide[k] = lp.Widen(bound)
	}
	return wide
}

type entry struct {
	row, column int
	value       float64
}

// matrix adds up repeated entries.
func (m *Model) matrix(rows, columns int) (*sparse.CSC, error) {
	entries, err := entriesOf(m.A, rows-len(m.addedRows), columns-m.addedColumns)
	if err != nil {
		return nil, err
	}
	for k, terms := range m.addedRows {
		for _, t := range terms {
			entries = append(entries, entry{rows - len(m.addedRows) + k, t.Column, t.Coefficient})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(a.column, b.column), cmp.Compare(a.row, b.row)) })
	var a lp.Columns
	for j := range columns {
		for len(entries) > 0 && entries[0].column == j && uint(entries[0].row) < uint(rows) {
			sum := entry{entries[0].row, j, 0}
			for ; len(entries) > 0 && entries[0].row == sum.row && entries[0].column == j; entries = entries[1:] {
				sum.value += entries[0].value
			}
			if isInfinite(sum.value) {
				return nil, fmt.Errorf("row %d has %v in column %d", sum.row, sum.value, j)
			}
			a.Add(sum.row, sum.value)
		}
		a.End()
	}
	if len(entries) > 0 {
		return nil, fmt.Errorf("row %d has a term in column %d, which is outside the model", entries[0].row, entries[0].column)
	}
	return a.Matrix(rows), nil
}

// entriesOf turns the panics with which matrices report misuse into errors.
func entriesOf(a mat.Matrix, rows, columns int) (entries []entry, err error) {
	if a == nil {
		return nil, nil
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the matrix A cannot be read: %v", cause)
		}
	}()
	if r, c := a.Dims(); r != rows || c != columns {
		return nil, fmt.Errorf("the matrix A is %d×%d, and needs to be %d×%d", r, c, rows, columns)
	}
	visitNonzeros(a, func(i, j int, value float64) { entries = append(entries, entry{i, j, value}) })
	return entries, nil
}

func visitNonzeros(a mat.Matrix, visit func(i, j int, value float64)) {
	switch a := a.(type) {
	case mat.NonZeroDoer:
		a.DoNonZero(visit)
	case mat.Transpose:
		visitNonzeros(a.Matrix, func(i, j int, value float64) { visit(j, i, value) })
	default:
		rows, columns := a.Dims()
		for j := range columns {
			for i := range rows {
				if value := a.At(i, j); value != 0 {
					visit(i, j, value)
				}
			}
		}
	}
}
