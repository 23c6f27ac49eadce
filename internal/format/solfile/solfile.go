// Package solfile writes solutions as JSON or in HiGHS's layout, and reads those and the files of CBC, Clp, SCIP, Gurobi and MIPLIB.
// The formats are in docs/solutions.md.
package solfile

import (
	"bytes"
	"errors"
	"math"
	"unicode"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// Outcome is what a solve has to write. The ranks that share a problem write it together, and only the root's writer gets all.
type Outcome struct {
	Problem   *lp.Problem // nil if it was not read
	Status    lp.Status
	Answer    *lp.Answer // nil if there is no point
	Objective float64    // of the answer
	Ray       *lp.Ray

	// These say whether the answer's two sides are feasible within the tolerance.
	PrimalFeasible, DualFeasible bool
}

// hasDuals is false for the point of an unbounded model, which has none.
func (o *Outcome) hasDuals() bool { return o.Answer != nil && !o.Status.HasNoOptimum() }

// basis is nil without a vertex.
func (o *Outcome) basis() *lp.Basis {
	if !o.hasDuals() {
		return nil
	}
	return o.Answer.Basis
}

// File is a solution as read. What it does not state is NaN.
type File struct {
	Status        lp.Status // empty, or in JSON any text, if it states none that we know
	Objective     float64
	Columns, Rows []Entry
	Ray           []Entry
	OmitsZeros    bool // a column that is left out is zero
	OmitsDuals    bool // a row may be left out, and its dual is then taken for zero
	Precision     Precision

	// For a rank's share, these count the entries that are left out because they name nothing in it.
	ColumnsElsewhere, RowsElsewhere int

	// WeakDuals, if not empty, says why the duals may fail to prove optimality though the solver was right.
	WeakDuals string
}

// Entry is a column's value and reduced cost, or a row's activity and dual.
type Entry struct {
	Name        string
	Value, Dual float64
	Mark        Mark
}

var absent = math.NaN()

// Read tells the layouts apart by content. It needs the model's names, since some layouts do not tell rows from columns.
// Errors are of type *input.Error.
func Read(source *input.Source, model *lp.Problem) (*File, error) {
	return input.Parse(source, input.Solution, func(source *input.Source) (*File, error) {
		switch head := bytes.TrimLeftFunc(source.Head(), unicode.IsSpace); {
		case bytes.HasPrefix(head, []byte("{")):
			return readJSON(source)
		case bytes.HasPrefix(bytes.ToLower(head), []byte("model status")):
			return readHighs(source, model)
		case model.Share != nil: // the other layouts need all names
			return nil, errors.New("on several ranks, a solution must be in JSON or in HiGHS's layout")
		case coinHeading().Match(head):
			return readCoin(source, model)
		case coinTable().Match(head):
			return readCoinTable(source, model)
		case scipHeading().Match(head), startsWithRow(head, model):
			return readSCIP(source, model)
		}
		return readPairs(source, model)
	})
}

// parseClaimed reads a finite number. Beside a status that has no optimum it takes an infinite one too, as not stated.
func (f *File) parseClaimed(text string) (float64, error) {
	if value, err := input.ParseNumber([]byte(text)); err == nil && math.IsInf(value, 0) && f.Status.HasNoOptimum() {
		return absent, nil
	}
	return input.ParseFinite([]byte(text))
}
