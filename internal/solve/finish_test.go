package solve

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

// staircase is a chain of stores in time, whose factor is sparse and on which PDHG is slow.
func staircase(t *testing.T, periods int) *lp.Problem {
	t.Helper()
	var objective, rows, bounds strings.Builder
	for k := range periods {
		fmt.Fprintf(&objective, " + %g buy%d + 0.01 stock%d", 2+math.Sin(float64(k)/9), k, k+1)
		fmt.Fprintf(&rows, " 0.999 stock%d + buy%[1]d - stock%d >= %g\n", k, k+1, 3+2*math.Cos(float64(k)))
		fmt.Fprintf(&rows, " buy%d - buy%d <= 0.5\n", k+1, k)
		fmt.Fprintf(&bounds, " buy%d <= 6\n", k)
	}
	return fixture.Parse(t, fmt.Sprintf("Minimize\n%s\nSubject To\n%sBounds\n%s stock0 = 0\nEnd", &objective, &rows, &bounds))
}

func TestTheFinishTakesOverFromPDHG(t *testing.T) {
	p := staircase(t, 300)
	var samples []Sample
	r := Solve(t.Context(), p, with(func(s *Settings) { s.Record = func(sample Sample) { samples = append(samples, sample) } }))
	alone := Solve(t.Context(), p, with(func(s *Settings) { s.Without = []Technique{Finish} }))
	if r.SolvedBy != ByInterior || alone.SolvedBy != ByPDHG || !backed(p, r, 1e-8) || r.Status != lp.Optimal || !near(r.Final.Objective, alone.Final.Objective, 1e-6) {
		t.Fatalf("%s by %s at %v; alone %s by %s at %v", r.Status, r.SolvedBy, r.Final.Objective, alone.Status, alone.SolvedBy, alone.Final.Objective)
	}
	for k, sample := range samples[len(samples)-r.FinishingSteps:] {
		if sample.InteriorStep != k+1 || sample.Iterations != r.Final.Iterations || sample.Iterations < leastIterations {
			t.Errorf("step %d is recorded as %d, at iteration %d", k+1, sample.InteriorStep, sample.Iterations)
		}
	}
}

func TestTheFinishGivesTheSameBitsOnAnyThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	p := staircase(t, 9000)
	want := Solve(t.Context(), p, with(func(s *Settings) { s.Threads = 1 }))
	if got := Solve(t.Context(), p, with(func(s *Settings) { s.Threads = 3 })); want.SolvedBy != ByInterior || !reflect.DeepEqual(got, want) {
		t.Errorf("%s ends with %+v on one thread, and %+v on three", want.SolvedBy, want.Final, got.Final)
	}
}

func TestTheFinishResumesAtEveryStep(t *testing.T) {
	p := staircase(t, 100)
	for _, name := range []string{"default", "interior"} {
		want, files := saves(t, p, variants[name], nil)
		for _, file := range files {
			got, _ := saves(t, p, variants[name], file)
			exact := got.Resumed.Exact
			if got.Resumed = nil; !exact || want.SolvedBy != ByInterior || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s, from iteration %d (exact: %v):\n%+v, want\n%+v", name, file.Iterations, exact, got.Final, want.Final)
			}
		}
	}
}

func TestInteriorStepsAloneAreIterations(t *testing.T) {
	r := Solve(t.Context(), staircase(t, 100), with(func(s *Settings) { s.Method, s.IterationLimit = Interior, 3 }))
	if r.Status != lp.IterationLimit || r.Final.Iterations != 3 || r.Answer == nil {
		t.Errorf("%s after %d iterations", r.Status, r.Final.Iterations)
	}
}

func TestAFactorThatDoesNotFitIsNeverStarted(t *testing.T) {
	p := staircase(t, 100)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1))
	if r := Solve(t.Context(), p, with(func(s *Settings) { s.Tolerance = 1e-4 })); r.Status != lp.Optimal || r.FinishingSteps > 0 {
		t.Errorf("by default: %s after %d steps", r.Status, r.FinishingSteps)
	}
	if r := Solve(t.Context(), p, variants["interior"]); r.Status != lp.NumericalError || r.Trouble != lp.NoRoom {
		t.Errorf("alone: %s (%s)", r.Status, r.Trouble)
	}
}

func TestPDHGGoesOnAfterTheFinishFails(t *testing.T) {
	var last Sample
	r := Solve(t.Context(), staircase(t, 30), with(func(s *Settings) {
		s.Tolerance, s.Presolve, s.IterationLimit = 1e-30, false, 1500
		s.Record = func(sample Sample) { last = sample }
	}))
	if r.Status != lp.IterationLimit || r.FinishingSteps == 0 || last.InteriorStep != 0 || r.Final.Relative() > 1e-10 {
		t.Errorf("%s after %d steps, at a residual of %v", r.Status, r.FinishingSteps, r.Final.Relative())
	}
}

func TestTheElasticModelGivesAFarkasRay(t *testing.T) {
	for seed := range uint64(20) {
		p, _ := fixture.PlantInfeasible(seed, 20, 25, 4)
		r := begun(t, p, variants["unpresolved"], func(*prepared) {})
		r.stop(r.measure())
		if ray := r.elasticRay(t.Context()); ray == nil || !residual.CheckRay(p, ray).Holds() {
			t.Errorf("seed %d: %v", seed, ray)
		}
	}
}

func TestInteriorAloneOnTheDataFolders(t *testing.T) {
	fixture.SkipIfShort(t)
	for _, folder := range []string{"netlib", "infeasible"} {
		if unsolved := solveFolder(t, fixture.Data(t, folder), with(func(s *Settings) { s.Method, s.IterationLimit = Interior, 300 })); len(unsolved) > 0 {
			t.Errorf("unsolved: %v", unsolved)
		}
	}
}
