package solve

import (
	"context"
	"math"
	"reflect"
	"runtime"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

func with(change func(*Settings)) Settings {
	s := DefaultSettings()
	s.Tolerance, s.IterationLimit = 1e-8, 1_000_000
	change(&s)
	return s
}

var variants = map[string]Settings{
	"default":       with(func(*Settings) {}),
	"pdhg alone":    with(func(s *Settings) { s.Without = []Technique{Finish} }),
	"interior":      with(func(s *Settings) { s.Method = Interior }),
	"unscaled":      with(func(s *Settings) { s.Scaling = false }),
	"unpresolved":   with(func(s *Settings) { s.Presolve = false }),
	"pdhg":          with(func(s *Settings) { s.Method = pdhg.Averaged }),
	"extragradient": with(func(s *Settings) { s.Method = pdhg.Extragradient }),
	"distance":      with(func(s *Settings) { s.Restart.Kind = restart.Distance }),
	"fixed period": with(func(s *Settings) {
		s.Restart, s.Ratio = restart.Rule{Kind: restart.Fixed, Period: 500}, Ratio{FixedRatio, 1}
	}),
	"no restarts": with(func(s *Settings) { s.Method, s.Restart.Kind = pdhg.Averaged, restart.None }),
	"swept":       with(func(s *Settings) { s.Ratio.Mode = SweptRatio }),
	"paper":       with(func(s *Settings) { s.Ratio = Ratio{FixedRatio, 1} }).AsInPaper(),
}

// Presolve alone solves most models this small, so each runs without it too.
func TestEveryVariantFindsPlantedOptima(t *testing.T) {
	for name, variant := range variants {
		iterated := 0
		for k := range 120 {
			seed, settings := k/2, variant
			settings.Presolve = variant.Presolve && k%2 == 0
			p := fixture.Plant(uint64(seed), seed%11, seed%14, 3)
			result := Solve(t.Context(), p.Problem, settings)
			if result.Final.Iterations > 0 {
				iterated++
			}
			if result.Status != lp.Optimal || math.Abs(result.Final.Objective-p.Objective) > 1e-5*(1+math.Abs(p.Objective)) {
				t.Fatalf("%s, seed %d: %s at %v, want %v", name, seed, result.Status, result.Final.Objective, p.Objective)
			}
			if settings.Paper && result.Final.Absolute() > settings.Tolerance {
				t.Errorf("%s, seed %d: the absolute residual is %v", name, seed, result.Final.Absolute())
			}
		}
		if iterated < 50 {
			t.Errorf("%s: only %d solves took an iteration", name, iterated)
		}
	}
}

func TestReportedErrorsAreThoseOfTheAnswer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := fixture.Plant(rapid.Uint64().Draw(t, "seed"), 12, 15, 4).Problem
		limit := rapid.IntRange(0, 300).Draw(t, "limit")
		result := Solve(t.Context(), p, with(func(s *Settings) { s.IterationLimit = limit }))
		report := residual.Check(p, result.Answer.Solution)
		stoppedRight := result.Status == lp.IterationLimit && result.Final.Iterations == limit ||
			result.Status == lp.Optimal && result.Final.Iterations <= limit
		if !stoppedRight || report.Errors != result.Final.Errors || report.Optimal(1e-8) != (result.Status == lp.Optimal) {
			t.Fatalf("%s with %+v, but the check finds %+v", result.Status, result.Final, report.Errors)
		}
	})
}

// With y at rest the movements give no ratio, yet x must speed up to reach its far bound.
func TestLongDriftOfOneSide(t *testing.T) {
	p := fixture.Parse(t, "ROWS\n N z\nCOLUMNS\n x z -1e-3\nBOUNDS\n UP x 1e12\nENDATA")
	result := Solve(t.Context(), p, with(func(s *Settings) { s.Presolve, s.IterationLimit = false, 100_000 }))
	if result.Status != lp.Optimal || result.Final.Objective != -1e9 || result.Final.Iterations == 0 {
		t.Errorf("%s at %v", result.Status, result.Final.Objective)
	}
}

func TestThreadsDoNotChangeABit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	p := fixture.Plant(5, 18000, 30000, 6).Problem // large enough, after presolve, for a team of three
	for _, name := range []string{"default", "pdhg", "extragradient"} {
		settings := variants[name]
		settings.IterationLimit, settings.Threads = 170, 1
		want := Solve(t.Context(), p, settings)
		for settings.Threads = 2; settings.Threads <= 3; settings.Threads++ {
			if got := Solve(t.Context(), p, settings); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: %d threads differ from one", name, settings.Threads)
			}
		}
	}
}

// Searches for a ray and checks on the model as read do allocate, but none falls between these two limits.
func TestStepsAndTestsDoNotAllocate(t *testing.T) {
	p := fixture.Plant(5, 200, 300, 6).Problem
	for _, name := range []string{"default", "pdhg", "extragradient", "paper"} {
		allocations := func(iterations int) float64 {
			settings := variants[name]
			settings.Tolerance, settings.IterationLimit, settings.Without = 1e-300, iterations, []Technique{Finish}
			return testing.AllocsPerRun(20, func() { // enough to round away the runtime's own
				r := begun(t, p, settings, func(*prepared) {})
				if end := r.loop(t.Context()); r.Restarts.Iterations != iterations {
					t.Fatalf("%s: %s after %d of %d iterations", name, end.status, r.Restarts.Iterations, iterations)
				}
			})
		}
		if short, long := allocations(85), allocations(190); long > short {
			t.Errorf("%s: %v allocations for 85 iterations, %v for 190", name, short, long)
		}
	}
}

func TestEndedContext(t *testing.T) {
	p := fixture.Plant(5, 200, 300, 6).Problem
	past, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancel()
	if result := Solve(past, p, DefaultSettings()); result.Status != lp.TimeLimit || result.Answer != nil {
		t.Errorf("before the start: %s with %v", result.Status, result.Answer)
	}

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	result := Solve(ctx, p, with(func(s *Settings) {
		s.Record = func(sample Sample) {
			if sample.Iterations >= 80 {
				interrupt()
			}
		}
	}))
	if result.Status != lp.Interrupted || result.Answer == nil || result.Final.Iterations != 80 {
		t.Errorf("in the loop: %s after %d iterations", result.Status, result.Final.Iterations)
	}
}

func TestSweepPicksTheLeastResidualOfPlainRuns(t *testing.T) {
	p, settings := fixture.Plant(2, 40, 60, 5).Problem, DefaultSweep()
	settings.Iterations = 50
	sweep, least, best := Sweep(t.Context(), p, settings), math.Inf(1), 0.0
	for k, ratio := range settings.Ratios {
		want := Solve(t.Context(), p, with(func(s *Settings) {
			s.Restart.Kind, s.Ratio, s.IterationLimit = restart.None, Ratio{FixedRatio, ratio}, 50
		}).AsInPaper()).Final
		if got := sweep.Trials[k]; got != (Trial{ratio, true, want.Errors}) {
			t.Errorf("got %+v, want %+v", got, want.Errors)
		}
		if want.Absolute() < least {
			least, best = want.Absolute(), ratio
		}
	}
	if sweep.Stopped != "" || sweep.BestRatio != best {
		t.Errorf("picked %v (%s), want %v", sweep.BestRatio, sweep.Stopped, best)
	}
}
