package solfile

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// SCIP prints with %.15g, and leaves out values up to its epsilon.
const (
	scipDigits = 15
	scipCutoff = 1e-9
)

var (
	// scipHeading also takes a first value with its cost, or a first dual with its star.
	scipHeading = input.Pattern(`(?i)\A(solution status:|objective value:|no solution available|[^#\n][^\n]*(\s\(obj:[^\n]*\)|\d\*)[ \t]*(\n|\z))`)
	scipCost    = input.Pattern(`\s+\(obj:[^()]*\)\z`)
)

var scipStatuses = map[string]lp.Status{
	"optimal solution found":      lp.Optimal,
	"infeasible":                  lp.Infeasible,
	"unbounded":                   lp.Unbounded,
	"infeasible or unbounded":     lp.InfeasibleOrUnbounded,
	"time limit reached":          lp.TimeLimit,
	"user interrupt":              lp.Interrupted,
	"termination signal received": lp.Interrupted,
}

// startsWithRow recognises SCIP's duals by themselves, which have no heading.
func startsWithRow(head []byte, model *lp.Problem) bool {
	line, _, _ := bytes.Cut(head, []byte("\n"))
	name, _ := cutLast(string(bytes.TrimSpace(line)))
	return slices.Contains(model.RowNames, name) && !slices.Contains(model.ColumnNames, name)
}

type scipReader struct {
	file          File
	rows, columns map[string]int // the model's
	sawCost       bool
	partial       bool // a column that is left out is unknown
	noPoint       bool
}

// readSCIP reads what SCIP's "write solution" writes, and after it what "display dualsolution" prints.
func readSCIP(source *input.Source, model *lp.Problem) (*File, error) {
	r := scipReader{file: File{Objective: absent, OmitsDuals: true}, rows: placesOf(model.RowNames), columns: placesOf(model.ColumnNames)}
	for line := nextLine(source); line != ""; line = nextLine(source) {
		if err := r.readLine(line); err != nil {
			return nil, err
		}
	}
	f := &r.file
	hasPoint := Stated(f.Objective) || f.Columns != nil
	if !hasPoint && !r.noPoint && !r.partial && f.Rows == nil && !f.Status.HasNoOptimum() {
		return nil, errors.New("the file ends before its objective value: is it cut short?")
	}
	f.OmitsZeros = hasPoint && !r.partial
	f.Precision = f.precision(scipDigits)
	f.Precision.Cutoff, f.Precision.Objective = scipCutoff, f.Precision.Error(f.Objective)
	return f, nil
}

func (r *scipReader) readLine(line string) (err error) {
	key, value, _ := strings.Cut(strings.ToLower(line), ":")
	switch value = strings.TrimSpace(value); {
	case key == "objective value" && (Stated(r.file.Objective) || r.partial):
		return errSecondSolution
	case key == "solution status":
		r.file.Status = scipStatuses[value]
	case key == "objective value" && value == "unknown":
		r.partial = true
	case key == "objective value":
		r.file.Objective, err = r.file.parseClaimed(value)
	case key == "no solution available":
		r.noPoint = true
	default:
		return r.readEntry(line)
	}
	return err
}

// readEntry tells a column from a row. SCIP puts the cost after a column's value, and a star after the dual of a row with one entry.
// People who write such a file leave out the costs, and then the model's names decide.
func (r *scipReader) readEntry(line string) error {
	pair := scipCost().ReplaceAllString(line, "")
	if isComment(pair, r.columns) && isComment(pair, r.rows) {
		return nil
	}
	hasCost := pair != line
	pair, starred := strings.CutSuffix(pair, "*")
	name, number := cutLast(pair)
	value, err := r.file.parseClaimed(number)
	if r.partial && number == "unknown" {
		value, err = absent, nil
	}
	_, isRow := r.rows[name]
	_, isColumn := r.columns[name]
	switch {
	case name == "" || err != nil || !isRow && !isColumn && hasBlank(name):
		return noPair(line)
	case !hasCost && (starred || r.sawCost && (isRow || !isColumn) || isRow && !isColumn):
		r.file.Rows = append(r.file.Rows, Entry{Name: name, Value: absent, Dual: value})
	default:
		r.file.Columns = append(r.file.Columns, Entry{Name: name, Value: value, Dual: absent})
	}
	if r.sawCost = r.sawCost || hasCost; starred {
		r.file.WeakDuals = "the duals fail, but SCIP's starred ones may be a column's own"
	}
	return nil
}
