package regress_test

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/libsvm"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/regress"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

func load(t *testing.T, source *input.Source, loss regress.Loss, lambda float64, steps regress.Preprocessing) *regress.Problem {
	t.Helper()
	defer source.Close()
	data, err := libsvm.Read(source, loss)
	if err != nil {
		t.Fatal(err)
	}
	p, err := regress.NewProblem(data, loss, lambda, steps)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func settings(kind restart.Kind, paper bool) regress.Settings {
	return regress.Settings{Settings: control.Settings{Tolerance: 1e-8, IterationLimit: 200_000, Restart: restart.Rule{Kind: kind, Period: 100}, Paper: paper}}
}

// The columns are orthogonal, so each weight is its least-squares value, shrunk by λ over the column's length.
func TestWeightsAreInTheUnitsOfTheData(t *testing.T) {
	const data = "13 2:10\n-7 2:-10\n13 2:10\n-7 2:-10\n"
	for steps, want := range map[regress.Preprocessing][3]float64{
		regress.AsInPaper():                {2.5, 0.95, 2},
		{DropEmpty: true, Intercept: true}: {2.75, 0.9975, 2},
		{Normalize: true}:                  {0, 0.95, 2},
		{DropEmpty: true}:                  {0, 0.9975, 1},
	} {
		p := load(t, input.New(t.Context(), "d", strings.NewReader(data)), regress.Squared, 1, steps)
		fit := regress.Solve(t.Context(), p, settings(restart.Adaptive, false)).Fit
		_, columns := p.Matrix().Dims()
		if math.Abs(fit.Intercept-want[0]) > 1e-6 || len(fit.Weights) != 1 || fit.Weights[0].Feature != 2 ||
			math.Abs(fit.Weights[0].Value-want[1]) > 1e-6 || columns != int(want[2]) {
			t.Errorf("%+v: got %+v with %d columns, want %v", steps, fit, columns, want)
		}
	}
}

func TestEveryRuleFindsTheSameOptimum(t *testing.T) {
	for seed, loss := range []regress.Loss{regress.Logistic, regress.Squared, regress.Logistic, regress.Squared} {
		var text bytes.Buffer
		documents := generate.Documents{Samples: 150, Features: []int{12, 900}[seed/2], Draws: 9, Classes: loss == regress.Logistic}
		if err := documents.Write(&text, uint64(seed)); err != nil {
			t.Fatal(err)
		}
		p := load(t, input.New(t.Context(), "d", &text), loss, 0.2, regress.AsInPaper())
		want := regress.Solve(t.Context(), p, settings(restart.Adaptive, false))
		for _, s := range []regress.Settings{
			settings(restart.Distance, true), settings(restart.Distance, false), settings(restart.Function, true), settings(restart.Fixed, false),
		} {
			got := regress.Solve(t.Context(), p, s)
			if want.Status != lp.Optimal || got.Status != lp.Optimal || math.Abs(got.Final.Upper/want.Final.Upper-1) > 1e-8 {
				t.Errorf("seed %d, %+v: %s at %v, but the default is %s at %v", seed, s, got.Status, got.Final.Upper, want.Status, want.Final.Upper)
			}
		}
	}
}

func TestEdges(t *testing.T) {
	for _, c := range []struct {
		data              string
		lambda, tolerance float64
		status            lp.Status
	}{
		{"1 1:1\n-1 1:-1\n", 100, 1e-8, lp.Optimal},  // every weight is zero
		{"1 1:1\n-1 1:-1\n", 1e-7, 1e-6, lp.Optimal}, // separable
		{"1\n-1\n1\n", 0.1, 1e-8, lp.Optimal},        // no features
		{"1 1:1 2:3\n-1 1:2\n1 2:1\n-1 1:1 2:2\n1 1:7 2:5\n", 1e-3, 1e-300, lp.NumericalError},
	} {
		s := settings(restart.Adaptive, false)
		s.Tolerance = c.tolerance
		p := load(t, input.New(t.Context(), "d", strings.NewReader(c.data)), regress.Logistic, c.lambda, regress.AsInPaper())
		if r := regress.Solve(t.Context(), p, s); r.Status != c.status || r.Final.Residual() > 1e-6 {
			t.Errorf("%q: %s with %+v", c.data, r.Status, r.Final)
		}
	}
}

func TestDataFolder(t *testing.T) {
	fixture.SkipIfShort(t)
	sets, err := expected.ReadRegressions(fixture.Data(t, "libsvm"))
	if err != nil || len(sets) == 0 {
		t.Fatal(err)
	}
	for _, set := range sets {
		p := load(t, input.Open(t.Context(), set.Path, nil), regress.Loss(set.Loss), set.Lambda, regress.AsInPaper())
		if r := regress.Solve(t.Context(), p, settings(restart.Adaptive, false)); r.Status != lp.Optimal || math.Abs(r.Final.Upper/set.Objective-1) > 1e-7 {
			t.Errorf("%s: %s at %v, want %v", set.Path, r.Status, r.Final.Upper, set.Objective)
		}
	}
}

// The figure is that of a separate, plain implementation of the paper.
func TestThePapersRunOnDuke(t *testing.T) {
	fixture.SkipIfShort(t)
	p := load(t, input.Open(t.Context(), fixture.Data(t, "libsvm/duke.bz2"), nil), regress.Logistic, 0.01, regress.AsInPaper())
	s := settings(restart.Distance, true)
	s.Optimum = 0.9160780078196
	if r := regress.Solve(t.Context(), p, s); r.Status != lp.Optimal || math.Abs(float64(r.Final.Iterations)/37_000-1) > 0.3 || r.Fit.Nonzeros() != 29 {
		t.Errorf("%s after %d iterations with %d weights", r.Status, r.Final.Iterations, r.Fit.Nonzeros())
	}
}
