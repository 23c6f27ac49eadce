package compare

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// bandMarks is the number of iterations at which the percentiles of a curve are taken.
const bandMarks = 400

// Spread is the 10th and the 90th percentile over many problems.
type Spread struct {
	Problems, Converged int
	Iterations          [2]int
	Residual            [2]float64
	Curves              [2][]curve.Mark // at the iterations of the median's
}

// summarise turns the runs of many problems into one for each rule. Runs that were cut short do not count.
func summarise(problems [][]Run) (summaries []Run) {
	for k, first := range problems[0] {
		var runs []Run
		for _, row := range problems {
			if status := row[k].Status; status != "" && status != lp.TimeLimit && status != lp.Interrupted {
				runs = append(runs, row[k])
			}
		}
		summary := Run{Rule: first.Rule, Residual: math.NaN()}
		if len(runs) > 0 {
			summary.summarise(runs)
		}
		summaries = append(summaries, summary)
	}
	return summaries
}

func (r *Run) summarise(runs []Run) {
	spread := &Spread{Problems: len(runs)}
	longest := 0
	for _, run := range runs {
		if longest = max(longest, run.Iterations); run.Converged() {
			spread.Converged++
		}
	}
	r.Spread, r.Status = spread, lp.IterationLimit
	if 2*spread.Converged >= len(runs) {
		r.Status = lp.Optimal
	}
	low, median, high := percentiles(runs, func(run *Run) float64 { return float64(run.Iterations) })
	spread.Iterations, r.Iterations = [2]int{int(low), int(high)}, int(median)
	_, median, _ = percentiles(runs, func(run *Run) float64 { return float64(run.Restarts) })
	r.Restarts = int(median)
	spread.Residual[0], r.Residual, spread.Residual[1] = percentiles(runs, func(run *Run) float64 { return run.Residual })

	marks := max(1, min(bandMarks, longest))
	for k := range marks + 1 {
		iteration := longest * k / marks
		low, median, high := percentiles(runs, func(run *Run) float64 { return residualAt(run.Curve.Marks(), iteration) })
		r.Curve.Add(curve.Mark{Iterations: iteration, Residual: median})
		for side, residual := range [2]float64{low, high} {
			spread.Curves[side] = append(spread.Curves[side], curve.Mark{Iterations: iteration, Residual: residual})
		}
		if iteration >= spread.Iterations[1] {
			break
		}
	}
}

// residualAt is that of the last mark up to an iteration, so a run that has ended keeps its last.
func residualAt(marks []curve.Mark, iteration int) float64 {
	return marks[sort.Search(len(marks), func(k int) bool { return marks[k].Iterations > iteration })-1].Residual
}

// percentiles are the 10th, the 50th and the 90th.
func percentiles(runs []Run, figure func(*Run) float64) (low, median, high float64) {
	values := make([]float64, len(runs))
	for k := range runs {
		values[k] = figure(&runs[k])
	}
	slices.Sort(values)
	at := func(share float64) float64 { return stat.Quantile(share, stat.Empirical, values, nil) }
	return at(0.1), at(0.5), at(0.9)
}
