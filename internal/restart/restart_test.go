package restart_test

import (
	"context"
	"slices"
	"testing"

	"github.com/restartsolve/restartsolve/internal/restart"
)

// scripted is a method whose distance and decay are given functions of the epoch and the step.
// Its point is one number that each step raises by 1.
type scripted struct {
	distance, decay func(epoch, t int) float64
	power           int // φ(t) = tᵖ, for p = 1 or 2
	starts          []float64
	t               int
}

func (s *scripted) epoch() int { return len(s.starts) - 1 }

func (s *scripted) Initialize(from restart.Point) { s.starts, s.t = append(s.starts, from.X[0]), 0 }

func (s *scripted) Advance(_ context.Context, steps int) int {
	s.t += steps
	return steps
}

func (s *scripted) Output() restart.Point {
	return restart.Point{X: []float64{s.starts[s.epoch()] + float64(s.t)}}
}

func (s *scripted) Distance() float64 { return s.distance(s.epoch(), s.t) }
func (s *scripted) Decay() float64    { return s.decay(s.epoch(), s.t) }

func (*scripted) Beta() float64 { return 0.5 }

// Objective borrows the script of Decay.
func (s *scripted) Objective() float64 { return s.Decay() }

func (s *scripted) Rate(t int) float64 {
	if s.power == 2 {
		return float64(t * t)
	}
	return float64(t)
}

func one(int, int) float64 { return 1 }

// inEpoch gives the values for the first steps of one epoch, and other elsewhere.
func inEpoch(which int, other float64, values ...float64) func(int, int) float64 {
	return func(epoch, t int) float64 {
		if epoch == which && t <= len(values) {
			return values[t-1]
		}
		return other
	}
}

func TestRestartPoints(t *testing.T) {
	adaptive, distance := restart.Rule{Kind: restart.Adaptive}, restart.Rule{Kind: restart.Distance}
	moving := func(_, t int) float64 { return float64(t) } // the potential never falls
	slowing := func(epoch, t int) float64 {
		if epoch == 6 && t == 2 {
			return 0.1
		}
		return float64(t)
	}
	for _, c := range []struct {
		name   string
		rule   restart.Rule
		batch  int
		method scripted
		want   []float64 // the iterations at which epochs start, up to 30
	}{
		{"none", restart.Rule{Kind: restart.None}, 1, scripted{}, []float64{0}},
		{"a period that the batch does not divide", restart.Rule{Kind: restart.Fixed, Period: 7}, 5, scripted{}, []float64{0, 7, 14, 21, 28}},
		{"epochs double for φ = t", distance, 1, scripted{distance: one}, []float64{0, 1, 3, 7, 15}},
		{"epochs grow by √2 for φ = t²", distance, 1, scripted{distance: one, power: 2}, []float64{0, 1, 3, 6, 11, 19}},
		{"no fall, no restart", distance, 1, scripted{distance: moving}, []float64{0, 1}},
		{"a rising objective", restart.Rule{Kind: restart.Function}, 1, scripted{decay: inEpoch(0, 9, 5, 4, 4, 4.1)}, []float64{0, 4}},
		{"long epochs", adaptive, 1, scripted{distance: moving, decay: one}, []float64{0, 1, 2, 4, 7, 11, 18, 29}},
		{"distance", adaptive, 1, scripted{distance: slowing, decay: one}, []float64{0, 1, 2, 4, 7, 11, 18, 20}},
		{"sufficient decay", adaptive, 1, scripted{distance: moving, decay: inEpoch(6, 1, 0.9, 0.3, 0.2)}, []float64{0, 1, 2, 4, 7, 11, 18, 21}},
		{"decay that turns", adaptive, 1, scripted{distance: moving, decay: inEpoch(6, 1, 0.85, 0.9, 0.4, 0.41)}, []float64{0, 1, 2, 4, 7, 11, 18, 22}},
	} {
		restart.Scheme{
			Rule:    c.rule,
			Batch:   func(restart.State) int { return c.batch },
			Observe: func(state restart.State) bool { return state.Iterations < 30 },
		}.Run(t.Context(), &c.method, restart.Point{X: []float64{0}})
		if !slices.Equal(c.method.starts, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, c.method.starts, c.want)
		}
	}
}

func TestParseRule(t *testing.T) {
	for _, text := range []string{"adaptive", "distance", "none", "fixed:64"} {
		if rule, err := restart.ParseRule(text); err != nil || rule.String() != text {
			t.Errorf("%s: got %v, %v", text, rule, err)
		}
	}
	for _, text := range []string{"", "64", "fixed", "fixed:0", "fixed:-1", "fixed:x", "none:3"} {
		if rule, err := restart.ParseRule(text); err == nil {
			t.Errorf("%q was read as %v", text, rule)
		}
	}
}
