package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/format/output"
)

// halves take the models in turn, in alphabetical order.
var halves = [2]string{"tuning", "held out"}

// row is one model. Every row has the same columns.
type row struct {
	model, half string
	timings     []timing
}

func (r row) of(column string) timing {
	return r.timings[slices.IndexFunc(r.timings, func(t timing) bool { return t.column == column })]
}

func (r row) columns() (names []string) {
	for _, t := range r.timings {
		names = append(names, t.column)
	}
	return names
}

type results []row

func (all results) columns() []string { return all[0].columns() }

func (all results) has(column string) bool { return slices.Contains(all.columns(), column) }

func (all results) where(keep func(row) bool) results {
	return slices.DeleteFunc(slices.Clone(all), func(r row) bool { return !keep(r) })
}

func (all results) count(column string, v verdict) int {
	return len(all.where(func(r row) bool { return r.of(column).verdict == v }))
}

var savedHeader = []string{"model", "half", "solver", "verdict", "seconds", "by"}

// save replaces the file at once, so it holds whole models however the run ends. An empty path saves nothing.
func (all results) save(path string) error {
	if path == "" {
		return nil
	}
	lines := [][]string{savedHeader}
	for _, r := range all {
		for _, t := range r.timings {
			lines = append(lines, []string{r.model, r.half, t.column, string(t.verdict), fmt.Sprint(t.seconds), t.by})
		}
	}
	return output.Write(path, func(out io.Writer) error {
		table := csv.NewWriter(out)
		table.Comma = '\t'
		return table.WriteAll(lines)
	})
}

func load(path string) (all results, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	table := csv.NewReader(file)
	table.Comma = '\t'
	lines, err := table.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(lines) < 2 || !slices.Equal(lines[0], savedHeader) || lines[1][2] != ours {
		return nil, fmt.Errorf("%s:1: expected a file that -save wrote", path)
	}
	for k, cells := range lines[1:] {
		t := timing{column: cells[2], verdict: verdict(cells[3]), by: cells[5]}
		t.seconds, err = strconv.ParseFloat(cells[4], 64)
		if err != nil || !slices.Contains([]verdict{right, wrong, unsolved, cut, skipped}, t.verdict) {
			return nil, fmt.Errorf("%s:%d: expected a verdict and seconds, found %q", path, k+2, cells[3:5])
		}
		if t.column == ours {
			all = append(all, row{model: cells[0], half: cells[1]})
		}
		all[len(all)-1].timings = append(all[len(all)-1].timings, t)
	}
	for _, r := range all {
		if !slices.Equal(r.columns(), all.columns()) {
			return nil, fmt.Errorf("%s: %s has other solvers than %s", path, r.model, all[0].model)
		}
	}
	return all, nil
}
