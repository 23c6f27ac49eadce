package lpformat

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// builder gathers a model row by row.
type builder struct {
	problem     lp.Problem
	columnNames *input.Names
	columns     input.ChunkedSlice[column]
	rowNames    *input.Names
	transposed  lp.Columns

	terms, lastTerms  []term // of the sum that is being read, and of the row before
	unnamed           []int  // rows that are yet to get a name of their own
	integers, renamed input.Tally
}

type column struct {
	cost, lower, upper float64
	term               int32 // its place in the sum, counted from 1
	integer, binary    bool
}

type term struct {
	column int
	value  float64
}

func newBuilder() builder {
	return builder{columnNames: input.NewNames(), rowNames: input.NewNames()}
}

// column finds a column, or declares it.
func (b *builder) column(name []byte) (int, error) {
	j, isNew := b.columnNames.Add(name)
	if j == lp.MaxDimension {
		return 0, fmt.Errorf("more than %d columns", lp.MaxDimension)
	}
	if isNew {
		b.columns.Push(column{upper: inf})
	}
	return j, nil
}

func (b *builder) hasColumn(name string) bool {
	_, known := b.columnNames.Find([]byte(name))
	return known
}

// addTerm adds up repeated terms.
func (b *builder) addTerm(name []byte, value float64) error {
	j, err := b.column(name)
	if err != nil {
		return err
	}
	c := b.columns.At(j)
	if c.term == 0 {
		b.terms = append(b.terms, term{column: j})
		c.term = int32(len(b.terms))
	}
	if b.terms[c.term-1].value += value; math.IsInf(b.terms[c.term-1].value, 0) {
		return fmt.Errorf("the coefficient of column %.60q is infinite", name)
	}
	return nil
}

// takeTerms ends the sum. Its terms last until the end of the next.
func (b *builder) takeTerms() []term {
	for _, t := range b.terms {
		b.columns.At(t.column).term = 0
	}
	b.terms, b.lastTerms = b.lastTerms[:0], b.terms
	return b.lastTerms
}

func (b *builder) addRow(name []byte, line int, lower, upper float64, upperSide bool) error {
	p, i := &b.problem, b.problem.Rows()
	if upperSide && i > 0 && lower == -inf && p.RowUpper[i-1] == inf && slices.Equal(b.terms, b.lastTerms) {
		p.RowUpper[i-1] = upper
		b.takeTerms()
		return nil
	}
	if i == lp.MaxDimension {
		return fmt.Errorf("more than %d rows", lp.MaxDimension)
	}
	for _, t := range b.takeTerms() {
		b.transposed.Add(t.column, t.value)
	}
	b.transposed.End()
	k, isNew := b.rowNames.Add(name)
	if !isNew && name != nil {
		b.renamed.Add(line, b.rowNames.At(k))
	}
	if !isNew || name == nil {
		b.unnamed = append(b.unnamed, i)
	}
	p.RowNames, p.RowLower, p.RowUpper = append(p.RowNames, b.rowNames.At(k)), append(p.RowLower, lower), append(p.RowUpper, upper)
	return nil
}

func (b *builder) markInteger(j int, binary bool, line int) {
	c := b.columns.At(j)
	if !c.integer {
		b.integers.Add(line, b.columnNames.At(j))
	}
	c.integer, c.binary = true, c.binary || binary
}

func (b *builder) finish(source *input.Source) *lp.Problem {
	b.integers.Warn(source, input.Relaxed)
	b.renamed.Warn(source, "a row whose name came before is named by its number")
	p := b.problem
	for _, i := range b.unnamed {
		p.RowNames[i] = b.rowNames.AddUnique("R" + strconv.Itoa(i+1))
	}
	for _, c := range b.columns.All() {
		if c.binary {
			c.lower, c.upper = max(c.lower, 0), min(c.upper, 1)
		}
		p.Cost, p.ColumnLower, p.ColumnUpper = append(p.Cost, c.cost), append(p.ColumnLower, c.lower), append(p.ColumnUpper, c.upper)
		if b.integers.Count > 0 {
			p.Integer = append(p.Integer, c.integer)
		}
	}
	p.ColumnNames, p.A = b.columnNames.All(), lp.Transpose(b.transposed.Matrix(p.Columns()))
	return &p
}
