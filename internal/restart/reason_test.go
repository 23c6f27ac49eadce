package restart_test

import (
	"slices"
	"testing"

	"github.com/restartsolve/restartsolve/internal/restart"
)

func TestEachRuleGivesItsReason(t *testing.T) {
	adaptive := restart.Rule{Kind: restart.Adaptive}
	script := func(values ...float64) func(int, int) float64 { return inEpoch(0, 1, values...) }
	for _, c := range []struct {
		rule    restart.Rule
		method  scripted
		earlier int // iterations before the epoch
		want    restart.Reason
		steps   int
	}{
		{restart.Rule{Kind: restart.None}, scripted{}, 100, "", 9},
		{restart.Rule{Kind: restart.Fixed, Period: 3}, scripted{}, 100, restart.Period, 3},
		{restart.Rule{Kind: restart.Function}, scripted{decay: script(5, 4, 4.5)}, 100, restart.ObjectiveRose, 3},
		{restart.Rule{Kind: restart.Distance}, scripted{distance: one}, 100, restart.DistanceTest, 2},
		{adaptive, scripted{distance: script(1, 0.1), decay: one}, 100, restart.DistanceTest, 2},
		{adaptive, scripted{distance: one, decay: script(0.21, 0.2)}, 100, restart.SufficientDecay, 2},
		{adaptive, scripted{distance: one, decay: script(0.85, 0.9, 0.7, 0.8)}, 100, restart.NecessaryDecay, 4},
		{adaptive, scripted{distance: one, decay: one}, 10, restart.LongEpoch, 6},
	} {
		c.method.Initialize(restart.Point{X: []float64{0}})
		state := restart.State{Iterations: c.earlier, Potential: 1}
		for state.Due == "" && state.Steps < 9 {
			state.Advance(t.Context(), &c.method, c.rule, 1)
		}
		if state.Due != c.want || state.Steps != c.steps {
			t.Errorf("%s: %q after %d steps, want %q after %d", c.rule, state.Due, state.Steps, c.want, c.steps)
		}
	}
}

func TestAForcedRestartBeginsAnEpochAtItsPoint(t *testing.T) {
	var method scripted
	state := restart.State{Iterations: 50, Restarts: 2, Steps: 7, Due: restart.LongEpoch, Potential: 3, LastDecay: 0.5}
	state.Restart(&method, restart.Point{X: []float64{42}}, restart.Rollback)
	want := restart.State{Iterations: 50, Restarts: 3, Began: restart.Rollback, Potential: 3}
	if state != want || !slices.Equal(method.starts, []float64{42}) {
		t.Errorf("got %+v from %v, want %+v", state, method.starts, want)
	}
}
