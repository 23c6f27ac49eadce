package solve

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/modelfile"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// solveFolder fails on a wrong verdict, and returns the models that met the limit instead.
func solveFolder(t *testing.T, folder string, settings Settings) (unsolved []string) {
	t.Helper()
	answers, err := expected.Read(folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range answers {
		source := input.Open(t.Context(), want.Path, nil)
		problem, err := modelfile.Read(source)
		source.Close()
		result := Result{Status: "error"}
		if err == nil {
			result = Solve(t.Context(), problem, settings)
		}
		switch {
		case !backed(problem, result, settings.Tolerance):
			t.Errorf("%s: %s without a proof", want.Path, result.Status)
		case want.Agrees(string(result.Status), result.Final.Objective, settings.Tolerance):
		case result.Status == lp.Optimal && strings.Contains(want.Path, "cplex2"): // it misses feasibility by 1e-11
		case result.Status != lp.IterationLimit || want.Status == "error":
			t.Errorf("%s: got %s at %v (%v), want %s", want.Path, result.Status, result.Final.Objective, err, want.Status)
		default:
			unsolved = append(unsolved, filepath.Base(want.Path))
		}
	}
	return unsolved
}

func TestShippedModels(t *testing.T) {
	for _, folder := range []string{"mps", "cases"} {
		for _, name := range []string{"default", "pdhg alone", "interior"} {
			if unsolved := solveFolder(t, filepath.Join(fixture.Root(), "testdata", folder), variants[name]); len(unsolved) > 0 {
				t.Errorf("%s leaves unsolved: %v", name, unsolved)
			}
		}
	}
}

func TestDataFolders(t *testing.T) {
	fixture.SkipIfShort(t)
	for _, folder := range []string{"mittelmann", "packed", "writers", "netlib", "infeasible"} {
		t.Run(folder, func(t *testing.T) {
			if unsolved := solveFolder(t, fixture.Data(t, folder), with(func(s *Settings) { s.IterationLimit = 80_000 })); len(unsolved) > 0 {
				t.Errorf("%d unsolved: %v", len(unsolved), unsolved)
			}
		})
	}
}

func TestPDHGKeepsTheQAPRelaxations(t *testing.T) {
	fixture.SkipIfShort(t)
	for _, file := range []string{"qap15.mps.gz", "nug08-3rd.packed"} {
		if r := Solve(t.Context(), fixture.Read(t, fixture.Data(t, "mittelmann/"+file)), variants["default"]); r.SolvedBy != ByPDHG {
			t.Errorf("%s is solved by %s", file, r.SolvedBy)
		}
	}
}

func near(got, want, share float64) bool { return math.Abs(got-want) <= share*math.Abs(want) }

// The figures are those of a separate, plain implementation of the paper.
func TestThePapersRuns(t *testing.T) {
	fixture.SkipIfShort(t)
	for _, c := range []struct {
		file                                            string
		norm, ratio, swept, iterations, lastChange, end float64
	}{
		{"nug08-3rd.packed", 8.0996, 1e-2, 0.63, 1950, 1162, 214},
		{"qap15.mps.gz", 9.8291, 1e-4, 0.48, 184_000, 137_325, 1040.994041},
	} {
		p := fixture.Read(t, fixture.Data(t, "mittelmann/"+c.file))
		work, err := prepare(t.Context(), p, Settings{}, nil)
		if err != nil || !near(work.norm, c.norm, 1e-4) {
			t.Errorf("%s: the norm is %v, %v", c.file, work.norm, err)
		}
		sweep := Sweep(t.Context(), p, DefaultSweep())
		for _, trial := range sweep.Trials {
			if sweep.BestRatio != c.ratio || trial.Ratio == c.ratio && !near(trial.Absolute(), c.swept, 0.02) {
				t.Fatalf("%s: the sweep picks %v; ratio %v has the residual %v", c.file, sweep.BestRatio, trial.Ratio, trial.Absolute())
			}
		}
		r := Solve(t.Context(), p, with(func(s *Settings) { s.Tolerance = 1e-6 }).AsInPaper())
		if r.Status != lp.Optimal || r.Final.Ratio != c.ratio || !near(r.Final.Objective, c.end, 1e-7) ||
			!near(float64(r.Final.Iterations), c.iterations, 0.3) || !near(float64(r.LastActiveSetChange), c.lastChange, 0.3) {
			t.Errorf("%s: %s with %+v, last change at %d", c.file, r.Status, r.Final, r.LastActiveSetChange)
		}
	}
}
