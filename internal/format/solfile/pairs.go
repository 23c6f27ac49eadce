package solfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

const gurobiObjective = "# objective value ="

// readPairs reads NAME VALUE lines: Gurobi's after # comments, and MIPLIB's after =obj=.
// Any file of no other layout comes here, so a name may hold blanks only if the model has such names.
func readPairs(source *input.Source, model *lp.Problem) (*File, error) {
	f, columns, blanks := &File{Objective: absent}, placesOf(model.ColumnNames), slices.ContainsFunc(model.ColumnNames, hasBlank)
	for line := nextLine(source); line != ""; line = nextLine(source) {
		err := f.readPair(line, columns, blanks)
		if err != nil && f.Columns == nil && !f.OmitsZeros {
			return nil, fmt.Errorf("this is in no known layout (restartsolve, HiGHS's raw style, CBC, Clp, SCIP, Gurobi or MIPLIB): %w", err)
		} else if err != nil {
			return nil, err
		}
	}
	if f.Columns == nil && !f.OmitsZeros && f.Status == "" {
		return nil, errors.New("the file has no values")
	}
	return f, nil
}

func (f *File) readPair(line string, columns map[string]int, blanks bool) (err error) {
	switch lower := strings.ToLower(line); {
	case lower == "=infeas=":
		f.Status = lp.Infeasible
	case strings.HasPrefix(lower, "=obj=") && f.OmitsZeros:
		return errSecondSolution
	case strings.HasPrefix(lower, "=obj="):
		f.OmitsZeros = true
		f.Objective, err = numberAfter("=obj=", line)
	case strings.HasPrefix(lower, gurobiObjective):
		f.Objective, err = numberAfter(gurobiObjective, line)
	case !isComment(line, columns):
		entry, err := parseEntry(line)
		if err != nil || !blanks && hasBlank(entry.Name) {
			return noPair(line)
		}
		f.Columns = append(f.Columns, entry)
	}
	return err
}

func numberAfter(prefix, line string) (float64, error) {
	return input.ParseFinite([]byte(strings.TrimSpace(line[len(prefix):])))
}
