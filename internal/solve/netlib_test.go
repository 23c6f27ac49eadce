package solve

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/lp"
)

func eachNetlibModel(t *testing.T, visit func(p *lp.Problem)) {
	t.Helper()
	fixture.SkipIfShort(t)
	answers, err := expected.Read(fixture.Data(t, "netlib"))
	if err != nil {
		t.Fatal(err)
	}
	for _, answer := range answers {
		visit(fixture.Read(t, answer.Path))
	}
}

func TestDisguisedNetlibGetsNoFalseVerdict(t *testing.T) {
	t.Parallel()
	solved := 0
	eachNetlibModel(t, func(p *lp.Problem) {
		p = fixture.Disguise(p, 1, 100)
		r := Solve(t.Context(), p, with(func(s *Settings) { s.IterationLimit = 60_000 }))
		if r.Status.HasNoOptimum() || !backed(p, r, 1e-8) {
			t.Errorf("%s: %s", p.Name, r.Status)
		}
		if r.Status == lp.Optimal {
			solved++
		}
	})
	if t.Logf("%d solved", solved); solved < 70 {
		t.Fail()
	}
}

func TestWarmStartsHelpAfterCostsChange(t *testing.T) {
	t.Parallel()
	var cold, warm []float64
	var coldSteps, warmSteps int // of the finish
	settings := with(func(s *Settings) { s.Tolerance, s.IterationLimit = 1e-6, 60_000 })
	eachNetlibModel(t, func(p *lp.Problem) {
		first := Solve(t.Context(), p, settings)
		if first.Status != lp.Optimal {
			return
		}
		from := settings
		from.Start = &first.Answer.Solution
		if again := Solve(t.Context(), p, from); again.Status != lp.Optimal || again.Final.Iterations > 0 {
			t.Errorf("%s: from its own answer, %s after %d iterations", p.Name, again.Status, again.Final.Iterations)
		}
		random, left := rand.New(rand.NewPCG(1, 1)), int(math.Ceil(float64(p.Columns())/100))
		for _, j := range random.Perm(p.Columns()) {
			if p.Cost[j] != 0 && left > 0 {
				p.Cost[j], left = p.Cost[j]*(0.99+0.02*float64(random.IntN(2))), left-1
			}
		}
		fresh, warmed := Solve(t.Context(), p, settings), Solve(t.Context(), p, from)
		cold, coldSteps = append(cold, float64(40+fresh.Final.Iterations)), coldSteps+fresh.FinishingSteps
		warm, warmSteps = append(warm, float64(40+warmed.Final.Iterations)), warmSteps+warmed.FinishingSteps
	})
	coldMean, warmMean := stat.GeometricMean(cold, nil)-40, stat.GeometricMean(warm, nil)-40
	t.Logf("%d models: %.0f iterations cold, %.0f warm; in all %d finishing steps cold, %d warm", len(cold), coldMean, warmMean, coldSteps, warmSteps)
	if warmMean >= coldMean || warmSteps >= coldSteps {
		t.Fail()
	}
}
