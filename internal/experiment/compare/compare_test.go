package compare

import (
	"math"
	"testing"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/restart"
)

func byRule(e Experiment) map[string]Run {
	runs := map[string]Run{}
	for _, run := range e.Runs {
		runs[run.Rule.String()] = run
	}
	return runs
}

// The figures in these tests are those of a separate, plain implementation of the paper.
func checkIterations(t *testing.T, e Experiment, want map[string]float64) {
	t.Helper()
	for rule, iterations := range want {
		if run := byRule(e)[rule]; !run.Converged() || math.Abs(float64(run.Iterations)/iterations-1) > 0.3 {
			t.Errorf("%s: %s after %d iterations, want about %v", rule, run.Status, run.Iterations, iterations)
		}
	}
}

func TestHardExample(t *testing.T) {
	fixture.SkipIfShort(t)
	e := HardExample(t.Context(), ForHardExample()).Experiments[0]
	checkIterations(t, e, map[string]float64{"adaptive": 11_800, "function": 20_000, "none": 11_600, "fixed:4096": 7200})
	if best := e.BestFixed().Rule.Period; best != 4096 {
		t.Errorf("the best period is %d", best)
	}
}

func TestNug08(t *testing.T) {
	fixture.SkipIfShort(t)
	s := ForLP()
	s.Periods = s.Periods[:2]
	result := LP(t.Context(), fixture.Read(t, fixture.Data(t, "mittelmann/nug08-3rd.packed")), s, pdhg.Averaged, 0)
	checkIterations(t, result.Experiments[0], map[string]float64{"adaptive": 1950, "none": 5300, "fixed:64": 1600, "fixed:256": 2300})
}

func TestSeededGames(t *testing.T) {
	fixture.SkipIfShort(t)
	s := ForGames()
	s.Periods = nil
	result := SeededGames(t.Context(), Draw{Games: 7, Size: 100, Seed: 1}, s, pdhg.Averaged)
	normal, uniform := byRule(result.Experiments[0]), byRule(result.Experiments[1])
	if !normal["adaptive"].Converged() || normal["none"].Residual < 1e-7 || uniform["adaptive"].Residual > uniform["none"].Residual/10 {
		t.Errorf("residuals: normal %v and %v, uniform %v and %v",
			normal["adaptive"].Residual, normal["none"].Residual, uniform["adaptive"].Residual, uniform["none"].Residual)
	}
}

func TestPercentilesLeaveOutRunsThatWereCutShort(t *testing.T) {
	var problems [][]Run
	for k := 1; k <= 12; k++ {
		run := Run{Rule: restart.Rule{Kind: restart.None}, Status: lp.Optimal, Iterations: 10 * k, Residual: float64(k)}
		run.Curve.Add(curve.Mark{Residual: 100})
		run.Curve.Add(curve.Mark{Iterations: run.Iterations, Residual: run.Residual})
		if k > 10 {
			run.Status = lp.TimeLimit
		}
		problems = append(problems, []Run{run})
	}
	got := summarise(problems)[0]
	marks := got.Curve.Marks()
	if got.Iterations != 50 || got.Residual != 5 || got.Spread.Iterations != [2]int{10, 90} || got.Spread.Problems != 10 ||
		marks[49].Residual != 100 || marks[50].Residual != 5 {
		t.Errorf("got %d, %v, %v", got.Iterations, got.Residual, got.Spread.Iterations)
	}
}
