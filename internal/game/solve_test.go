package game_test

import (
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/game"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/solve"
)

func settings(name pdhg.Name) game.Settings {
	s := game.Settings{Settings: control.Default(), Method: name}
	s.Tolerance, s.IterationLimit = 1e-8, 1_000_000
	return s
}

func gameOf(rows ...[]float64) *game.Game {
	var matrix lp.Columns
	for _, row := range rows {
		for j, value := range row {
			matrix.Add(j, value)
		}
		matrix.End()
	}
	return &game.Game{Payoff: lp.Transpose(matrix.Matrix(len(rows[0])))}
}

func TestWorkedGames(t *testing.T) {
	for name, c := range map[string]struct {
		game        *game.Game
		value       float64
		row, column []float64
	}{
		"mixed":      {gameOf([]float64{3, -1}, []float64{-2, 1}), 1.0 / 7, []float64{3.0 / 7, 4.0 / 7}, []float64{2.0 / 7, 5.0 / 7}},
		"tiny":       {gameOf([]float64{3e-200, -1e-200}, []float64{-2e-200, 1e-200}), 1e-200 / 7, []float64{3.0 / 7, 4.0 / 7}, []float64{2.0 / 7, 5.0 / 7}},
		"huge":       {gameOf([]float64{3e200, -1e200}, []float64{-2e200, 1e200}), 1e200 / 7, []float64{3.0 / 7, 4.0 / 7}, []float64{2.0 / 7, 5.0 / 7}},
		"additive":   {gameOf([]float64{1, 2, 3}, []float64{5, 6, 7}), 5, []float64{0, 1}, []float64{1, 0, 0}},
		"one row":    {gameOf([]float64{4, -2, 9}), -2, []float64{1}, []float64{0, 1, 0}},
		"one column": {gameOf([]float64{4}, []float64{9}), 9, []float64{0, 1}, []float64{1}},
		"zero":       {gameOf([]float64{0, 0}), 0, []float64{1}, []float64{0.5, 0.5}},
	} {
		for _, m := range []pdhg.Name{pdhg.Halpern, pdhg.Averaged, pdhg.Extragradient} {
			r := game.Solve(t.Context(), c.game, settings(m))
			if r.Status != lp.Optimal || math.Abs(game.Value(r.Final.Bounds)-c.value) > 1e-6*math.Abs(c.value) ||
				!floats.EqualApprox(r.Strategies.Row, c.row, 1e-6) || !floats.EqualApprox(r.Strategies.Column, c.column, 1e-6) {
				t.Errorf("%s by %s: %s with %+v and %v", name, m, r.Status, r.Final, r.Strategies)
			}
		}
	}
}

func TestValueIsThatOfTheLP(t *testing.T) {
	sparse := &game.Game{Payoff: fixture.Plant(4, 60, 90, 8).A}
	for k, g := range []*game.Game{generate.Uniform.Game(100, 1), generate.Normal.Game(37, 2), sparse} {
		lpSettings := solve.DefaultSettings()
		lpSettings.Tolerance = 1e-10
		want := solve.Solve(t.Context(), g.AsLP(), lpSettings)
		got := game.Solve(t.Context(), g, settings(pdhg.Halpern))
		if got.Status != lp.Optimal || want.Status != lp.Optimal || math.Abs(game.Value(got.Final.Bounds)-want.Final.Objective) > 1e-8 {
			t.Errorf("game %d: %s with %+v, but the LP is %s at %v", k, got.Status, got.Final, want.Status, want.Final.Objective)
		}
	}
}

func TestCentringSpeedsUpTheUniformFamily(t *testing.T) {
	var iterations []int
	for seed := range uint64(7) {
		iterations = append(iterations, game.Solve(t.Context(), generate.Uniform.Game(100, seed+1), settings(pdhg.Halpern)).Final.Iterations)
	}
	if slices.Sort(iterations); iterations[3] > 6000 {
		t.Errorf("the median of %v is above 6,000", iterations)
	}
}

func TestUnreachableToleranceEnds(t *testing.T) {
	s := settings(pdhg.Halpern)
	s.Tolerance = 1e-30
	r := game.Solve(t.Context(), generate.Normal.Game(20, 1), s)
	if r.Status != lp.NumericalError || r.Trouble != lp.OutOfDigits || r.Final.Gap() > 1e-13 {
		t.Errorf("%s (%s) with %+v", r.Status, r.Trouble, r.Final)
	}
}

func TestThreadsDoNotChangeABit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	g, s := generate.Normal.Game(700, 1), settings(pdhg.Halpern)
	s.IterationLimit, s.Threads = 50, 1
	want := game.Solve(t.Context(), g, s)
	if s.Threads = 3; !reflect.DeepEqual(game.Solve(t.Context(), g, s), want) {
		t.Error("three threads differ from one")
	}
}
