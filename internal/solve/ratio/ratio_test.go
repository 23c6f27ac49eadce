package ratio_test

import (
	"math"
	"testing"

	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/solve/ratio"
)

var (
	even = residual.Errors{Primal: 0.1, Dual: 0.1}
	ones = residual.Norms{Bounds: 1, Cost: 1}
)

func moved(primal, dual float64) pdhg.Movement { return pdhg.Movement{Primal: primal, Dual: dual} }

func TestOneUpdate(t *testing.T) {
	for _, c := range []struct {
		name              string
		moved, fromOrigin pdhg.Movement
		errors            residual.Errors
		want              float64 // from a ratio of 1
	}{
		{"balanced", moved(3, 3), moved(0, 0), even, 1},
		{"x moves further", moved(10, 1), moved(0, 0), even, math.Pow(100, 0.71)},
		{"x is further out", moved(3, 3), moved(10, 1), even, math.Pow(100, 0.2)},
		{"a zero residual is not extreme", moved(1, 10), moved(0, 0), residual.Errors{Primal: 1}, math.Pow(100, -0.71)},
		{"only x moves", moved(1, 0), moved(0, 0), even, 100},
		{"only y moves", moved(0, 1), moved(0, 0), even, 0.01},
		{"x moves by rounding alone", moved(1e-16, 1), moved(1, 0), even, 0.01},
		{"tiny units are no rounding", moved(1e-20, 1e-20), moved(1e-20, 1e-20), even, 1},
		{"x has overshot", moved(10, 1), moved(0, 0), residual.Errors{Primal: 2, Dual: 1}, 1},
		{"nothing moves", moved(0, 0), moved(0, 0), even, 1},
	} {
		controller := ratio.NewController(1, ones)
		controller.Update(ratio.Epoch{Moved: c.moved, FromOrigin: c.fromOrigin, Errors: c.errors})
		if math.Abs(controller.Ratio/c.want-1) > 1e-12 {
			t.Errorf("%s: got %v, want %v", c.name, controller.Ratio, c.want)
		}
	}
}

func TestExtremeResidualsLeadBackToTheBestRatio(t *testing.T) {
	c := ratio.NewController(1, ones)
	c.Update(ratio.Epoch{Moved: moved(10, 1), Errors: even})
	best := c.Ratio
	c.Update(ratio.Epoch{Moved: moved(10, 1), Errors: residual.Errors{Primal: 1e-3, Dual: 1e-6}})
	if c.Update(ratio.Epoch{Moved: moved(10, 1), Errors: residual.Errors{Primal: 1e-3, Dual: 1e-12}}); c.Ratio != best {
		t.Errorf("got %v, want %v", c.Ratio, best)
	}
}

func TestAResidualOfZeroCannotLetTheRatioRunAway(t *testing.T) {
	c := ratio.NewController(1, ones)
	for range 100 {
		c.Update(ratio.Epoch{Moved: moved(0, 1e-10), FromOrigin: moved(0, 1), Errors: residual.Errors{Primal: 1e-9}})
	}
	if c.Ratio < 1e-13 {
		t.Errorf("the ratio is %v", c.Ratio)
	}
}
