// Package expected reads the right answers for models, and judges a solve by them.
package expected

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// Answer is what a model should give.
type Answer struct {
	Path      string
	Status    string   // a status of solve, or "error"
	Objective *float64 // nil if none is known
}

// statuses are those that can be expected.
var statuses = []lp.Status{
	lp.Optimal, lp.Infeasible, lp.Unbounded, lp.InfeasibleOrUnbounded, lp.TimeLimit, lp.IterationLimit, lp.NumericalError, "error",
}

// Parse reads an objective, which implies optimal, or a status.
func Parse(text string) (answer Answer, ok bool) {
	if objective, err := input.ParseFinite([]byte(text)); err == nil {
		return Answer{Status: string(lp.Optimal), Objective: &objective}, true
	}
	return Answer{Status: text}, slices.Contains(statuses, lp.Status(text))
}

// Read reads a folder's expected.tsv.
func Read(folder string) ([]Answer, error) { return ReadTable(filepath.Join(folder, "expected.tsv")) }

// ReadTable reads a table with tabs, whose header names the columns file, status and perhaps objective. Files are relative to it.
func ReadTable(path string) ([]Answer, error) {
	source := input.Open(context.Background(), path, os.Stdin)
	defer source.Close()
	var answers []Answer
	var header []string
	for source.Scan() {
		line := string(source.Line())
		switch {
		case strings.TrimSpace(line) == "":
		case header == nil:
			if header = cells(strings.ToLower(line)); !slices.Contains(header, "file") || !slices.Contains(header, "status") {
				return nil, source.Locate(errors.New("expected the header file, status, objective, with tabs between"))
			}
		default:
			answer, err := parse(filepath.Dir(path), header, cells(line))
			if err != nil {
				return nil, source.Locate(err)
			}
			answers = append(answers, answer)
		}
	}
	return answers, source.Err()
}

func cells(line string) []string {
	cells := strings.Split(line, "\t")
	for k := range cells {
		cells[k] = strings.Trim(cells[k], `" `)
	}
	return cells
}

func parse(folder string, header, cells []string) (Answer, error) {
	var fields [3]string
	for k, name := range [...]string{"file", "status", "objective"} {
		if at := slices.Index(header, name); at >= 0 && at < len(cells) {
			fields[k] = cells[at]
		}
	}
	if len(cells) > len(header) && slices.Max(cells[len(header):]) != "" {
		return Answer{}, errors.New("the line has more cells than the header")
	}
	answer := Answer{Path: fields[0], Status: strings.ToLower(fields[1])}
	if !filepath.IsAbs(answer.Path) {
		answer.Path = filepath.Join(folder, answer.Path)
	}
	if !slices.Contains(statuses, lp.Status(answer.Status)) {
		return answer, fmt.Errorf("expected a status after a tab, found %.60q", fields[1])
	}
	if fields[2] == "" {
		return answer, nil
	}
	objective, err := input.ParseFinite([]byte(fields[2]))
	answer.Objective = &objective
	return answer, err
}

// Agrees reports whether a solve at a tolerance found this answer. Residuals bound
// the objective's error only through the size of the solution, so it may be off
// by 100 tolerances, relative to 1 + |objective|.
func (a Answer) Agrees(status string, objective, tolerance float64) bool {
	if status != a.Status || a.Objective == nil {
		return status == a.Status
	}
	return math.Abs(objective-*a.Objective) <= 100*tolerance*(1+math.Abs(*a.Objective))
}
