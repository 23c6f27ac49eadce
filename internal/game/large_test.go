package game_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/game"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// The places of the large payoffs.
var places = []string{"one", "few", "rows", "columns", "cross"}

// withLargePayoffs draws a game of at most size×size, dense or sparse, whole or real,
// and makes some payoffs 1e3 to 1e9 times the rest.
func withLargePayoffs(place string, size int, seed uint64) *game.Game {
	random := rand.New(rand.NewPCG(seed, uint64(size)))
	m, n := 2+size/4+random.IntN(size-size/4-1), 2+size/4+random.IntN(size-size/4-1)
	density := []float64{1, 1, max(0.1, 4/float64(size))}[random.IntN(3)]
	draw := []func() float64{random.NormFloat64, random.Float64, func() float64 { return float64(random.IntN(11) - 5) }}[random.IntN(3)]
	a := make([][]float64, m)
	for i := range a {
		a[i] = make([]float64, n)
		for j := range n {
			if random.Float64() < density {
				a[i][j] = draw()
			}
		}
	}
	large := func() float64 { return math.Copysign(math.Pow(10, float64(3+random.IntN(7))), random.NormFloat64()) }
	count := 1 + random.IntN(min(m, n, 4))
	if place == "one" {
		count = 1
	}
	for _, k := range random.Perm(min(m, n))[:count] {
		factor := large()
		switch place {
		case "one", "few":
			a[random.IntN(m)][random.IntN(n)] = factor
		case "rows":
			for j := range n {
				a[k][j] *= factor
			}
		case "columns":
			for i := range m {
				a[i][k] *= factor
			}
		case "cross":
			for j := range n {
				a[k][j] = factor * draw()
			}
			for i := range m {
				a[i][k] = factor * draw()
			}
		}
	}
	return gameOf(a...)
}

// certified reports whether a result's strategies are probabilities that close the gap on the payoffs as read.
func certified(g *game.Game, r game.Result, tolerance float64) bool {
	isMixed := func(p []float64) bool { return floats.Min(p) >= 0 && math.Abs(floats.Sum(p)-1) < 1e-14 }
	return r.Status == lp.Optimal && isMixed(r.Strategies.Row) && isMixed(r.Strategies.Column) && g.Bounds(*r.Strategies).Within(tolerance)
}

func TestGamesWithLargePayoffsEnd(t *testing.T) {
	s := settings(pdhg.Halpern)
	s.IterationLimit = 100_000
	for size, seeds := range map[int]uint64{3: 60, 8: 60, 30: 10, 200: 1} {
		for _, place := range places {
			for seed := range seeds {
				g := withLargePayoffs(place, size, seed)
				if r := game.Solve(t.Context(), g, s); !certified(g, r, s.Tolerance) {
					t.Errorf("%s, size %d, seed %d: %s with %+v", place, size, seed, r.Status, r.Final)
				}
			}
		}
	}
}

func oneLargePayoff() *game.Game {
	return gameOf([]float64{-2, -1e5, 5}, []float64{-4, 0, -4}, []float64{3, 1, -4})
}

func TestLargePayoffInTheSupport(t *testing.T) {
	values := map[*game.Game]float64{oneLargePayoff(): -3.9995500449955}
	for _, a := range []float64{1e3, 1e6, 1e9} {
		// A 2×2 game with no saddle point has the value (ad − bc)/(a − b − c + d).
		values[gameOf([]float64{a, -1}, []float64{-2, 1})] = (a - 2) / (a + 4)
		values[gameOf([]float64{-a, 1}, []float64{2, -1})] = (2 - a) / (a + 4)
	}
	for g, value := range values {
		for _, m := range []pdhg.Name{pdhg.Halpern, pdhg.Averaged, pdhg.Extragradient} {
			r := game.Solve(t.Context(), g, settings(m))
			if !certified(g, r, 1e-8) || math.Abs(game.Value(r.Final.Bounds)-value) > 1e-8*r.Final.Unit || r.Final.Iterations > 2000 {
				t.Errorf("value %v by %s: %s with %+v", value, m, r.Status, r.Final)
			}
		}
	}
}

func TestRescaledRunEndsAtALimitWithItsBestSample(t *testing.T) {
	for want, interruptAt := range map[lp.Status]int{lp.IterationLimit: math.MaxInt, lp.Interrupted: 40} {
		ctx, cancel := context.WithCancel(t.Context())
		var gaps []float64
		s := settings(pdhg.Halpern)
		s.IterationLimit, s.Record = 100, func(sample gap.Sample) {
			if gaps = append(gaps, sample.Gap()); sample.Iterations >= interruptAt {
				cancel()
			}
		}
		r := game.Solve(ctx, withLargePayoffs("cross", 30, 2), s)
		cancel()
		if r.Status != want || r.Final.Iterations > 100 || math.Abs(r.Final.Gap()/slices.Min(gaps)-1) > 1e-6 {
			t.Errorf("%s with %+v after the gaps %v, want %s", r.Status, r.Final, gaps, want)
		}
	}
}

func TestRescaledRunEndsAtAnUnreachableTolerance(t *testing.T) {
	s := settings(pdhg.Halpern)
	s.Tolerance = 1e-30
	for _, place := range places {
		if r := game.Solve(t.Context(), withLargePayoffs(place, 30, 1), s); r.Trouble != lp.OutOfDigits {
			t.Errorf("%s: %s (%s) with %+v", place, r.Status, r.Trouble, r.Final)
		}
	}
}
