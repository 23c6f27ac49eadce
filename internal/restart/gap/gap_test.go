package gap_test

import (
	"context"
	"math"
	"testing"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// counter is a method whose point is the number of steps that it has taken.
type counter struct {
	restart.Method // a fixed period needs no more of it
	steps          int
}

func (*counter) Initialize(restart.Point) {}
func (*counter) ActiveSetChanges() int    { return 0 }
func (c *counter) Output() restart.Point  { return restart.Point{X: []float64{float64(c.steps)}} }

func (c *counter) Advance(_ context.Context, steps int) int {
	c.steps += steps
	return steps
}

// gaps gives the gap after 0, 10, 20, ... steps. The last one holds from then on.
func gaps(values ...float64) func(restart.Point) gap.Bounds {
	return func(p restart.Point) gap.Bounds {
		return gap.Bounds{Upper: values[min(int(p.X[0])/10, len(values)-1)], Unit: 1, Size: 1}
	}
}

func TestHowARunEnds(t *testing.T) {
	for _, c := range []struct {
		name             string
		prove, estimate  func(restart.Point) gap.Bounds
		status           lp.Status
		trouble          lp.Trouble
		iterations, best int
	}{
		{"the gap closes", gaps(1, 0.1, 0), nil, lp.Optimal, "", 20, 20},
		{"an estimate proves nothing", gaps(1, 1, 1, 0), gaps(1, 0), lp.Optimal, "", 30, 30},
		{"a limit keeps the best point", gaps(1, 0.1, 0.5), nil, lp.IterationLimit, "", 3000, 10},
		{"an overflow does too", gaps(1, 0.1, math.Inf(1)), nil, lp.NumericalError, lp.Overflow, 20, 10},
		{"a stall at rounding level", gaps(1, 1e-14), nil, lp.NumericalError, lp.OutOfDigits, 2020, 10},
	} {
		run := gap.Run{
			Settings: control.Settings{Tolerance: 1e-15, IterationLimit: 3000, Restart: restart.Rule{Kind: restart.Fixed, Period: 10}},
			Method:   &counter{}, Prove: c.prove, Estimate: c.estimate,
		}
		got := run.Close(t.Context(), restart.Point{})
		if got.Status != c.status || got.Trouble != c.trouble || got.Final.Iterations != c.iterations ||
			got.Point.X[0] != float64(c.best) || got.Final.Bounds != c.prove(got.Point) {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}

func TestAToleranceBelowTheLastDigitIsNeverMet(t *testing.T) {
	if equal := (gap.Bounds{Upper: 1, Lower: 1, Unit: 1}); !equal.Within(1e-15) || equal.Within(1e-17) {
		t.Error("equal bounds of 1 should meet 1e-15, and not 1e-17")
	}
}
