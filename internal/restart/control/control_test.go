package control_test

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

func TestBatch(t *testing.T) {
	limited, function := control.Default(), control.Default()
	limited.IterationLimit, function.Restart.Kind = 107, restart.Function
	for _, c := range []struct {
		name     string
		settings control.Settings
		state    restart.State
		want     int
	}{
		{"a young epoch", control.Default(), restart.State{Steps: 100}, control.ShortestBatch},
		{"2√t", control.Default(), restart.State{Steps: 10_000}, 200},
		{"up to the limit", limited, restart.State{Iterations: 100}, 7},
		{"the paper", control.Default().AsInPaper(), restart.State{Steps: 10_000}, 1},
		{"function restarts", function, restart.State{Steps: 10_000}, 1},
	} {
		if got := c.settings.Batch(c.state); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestLimitReached(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expired, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancel()
	settings := control.Settings{IterationLimit: 10}
	got := []lp.Status{
		settings.LimitReached(t.Context(), restart.State{Iterations: 9}),
		settings.LimitReached(t.Context(), restart.State{Iterations: 10}),
		settings.LimitReached(cancelled, restart.State{Iterations: 10}),
		settings.LimitReached(expired, restart.State{}),
		control.Default().LimitReached(t.Context(), restart.State{Iterations: 10}),
	}
	if want := []lp.Status{"", lp.IterationLimit, lp.Interrupted, lp.TimeLimit, ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestARunStallsWhenItsResidualStopsHalving(t *testing.T) {
	var p control.Progress
	if !p.Improves(1, 0) || p.Improves(1, 10) || p.Improves(math.NaN(), 20) || !p.Improves(0.6, 1500) {
		t.Fatalf("only a new least residual improves: %+v", p)
	}
	if p.Stalled(2000) || !p.Stalled(2001) {
		t.Errorf("without a halving, the run should stall after 2,000 iterations: %+v", p)
	}
	if p.Improves(0.5, 5000); p.Stalled(10_000) || !p.Stalled(10_001) {
		t.Errorf("after a halving at 5,000, the run should stall after 10,000: %+v", p)
	}
}
