package report

import (
	"math"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
)

// handedOver has PDHG's iterations before and after 25 interior-point steps.
func handedOver(before, after int) Figure {
	var c curve.Curve
	for k := 0; k <= before+after; k += 40 {
		c.Add(curve.Mark{Iterations: k, Residual: 1 / float64(1+k), Restarting: k%400 == 80})
		for step := 0; k == before && step < 25; step++ {
			c.Add(curve.Mark{Iterations: k, Residual: 10 * math.Pow(0.4, float64(step)), Interior: true})
		}
	}
	return oneRun("model", "relative residual", &c)
}

func TestInteriorStepsGetRoomOnTheAxis(t *testing.T) {
	p := handedOver(2000, 1000).panels[0]
	x, _ := p.axes()
	from, to := p.steps.span(0)
	if from != 2000 || math.Abs(x.share(to)-x.share(from)-0.5) > 1e-12 || p.steps.xOf(3000) != x.to {
		t.Errorf("the steps take %v to %v of %v", from, to, x.to)
	}
	if steps := p.steps.within(0, p.series[0].line); len(steps) != 25 {
		t.Errorf("%d steps are drawn", len(steps))
	}
}

func TestOnlyAHandOverIsMarked(t *testing.T) {
	for before, marked := range map[int]bool{2000: true, 0: false} {
		var svg strings.Builder
		err := handedOver(before, 0).WriteSVG(&svg)
		if err != nil || !strings.Contains(svg.String(), ">interior-point step<") || strings.Contains(svg.String(), ">hand-over<") != marked {
			t.Errorf("after %d iterations the legend is wrong, or %v", before, err)
		}
	}
}
