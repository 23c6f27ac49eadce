package main

import (
	"fmt"
	"io"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// shift keeps the quickest models from ruling the geometric mean. It is in seconds.
const shift = 0.1

// table prints each row as it is measured. The first solver is ours.
type table struct {
	out     io.Writer
	solvers []solver
	rows    [][]timing
}

func newTable(out io.Writer, solvers []solver) *table {
	fmt.Fprintf(out, "%-28s%14s", "seconds", solvers[0].name)
	for _, peer := range solvers[1:] {
		fmt.Fprintf(out, "%14s%8s", peer.name, "ratio")
	}
	fmt.Fprintln(out)
	return &table{out: out, solvers: solvers}
}

func (t timing) String() string {
	if t.verdict != right {
		return string(t.verdict)
	}
	return fmt.Sprintf("%.3f", t.seconds)
}

func (t *table) add(model string, timings []timing) {
	t.rows = append(t.rows, timings)
	ours := timings[0]
	fmt.Fprintf(t.out, "%-28.28s%14s", model, ours)
	for _, peer := range timings[1:] {
		ratio := "-"
		if ours.verdict == right && peer.verdict == right {
			ratio = fmt.Sprintf("%.1f", peer.seconds/ours.seconds)
		}
		fmt.Fprintf(t.out, "%14s%8s", peer, ratio)
	}
	fmt.Fprintln(t.out)
}

func (t *table) count(solver int, v verdict) (n int) {
	for _, row := range t.rows {
		if row[solver].verdict == v {
			n++
		}
	}
	return n
}

// mean is the shifted geometric mean, over the models that every solver reads.
func (t *table) mean(solver int) float64 {
	var shifted []float64
	for _, row := range t.rows {
		if !slices.ContainsFunc(row, func(t timing) bool { return t.verdict == skipped }) {
			shifted = append(shifted, row[solver].seconds+shift)
		}
	}
	return stat.GeometricMean(shifted, nil) - shift
}

// finish prints the totals, and fails if one of our verdicts is wrong.
func (t *table) finish() error {
	fmt.Fprintln(t.out)
	for k, s := range t.solvers {
		fmt.Fprintf(t.out, "%-13s%3d right, %d wrong, %d unsolved; mean %.3f s",
			s.name, t.count(k, right), t.count(k, wrong), t.count(k, unsolved), t.mean(k))
		if k > 0 {
			fmt.Fprintf(t.out, ", %.1f times ours", t.mean(k)/t.mean(0))
		}
		fmt.Fprintln(t.out)
	}
	fmt.Fprintf(t.out, "Means are geometric, shifted by %g s. A run that is not right counts as the limit.\n", shift)
	if n := t.count(0, wrong); n > 0 {
		return fmt.Errorf("restartsolve is wrong on %d of %d models", n, len(t.rows))
	}
	return nil
}
