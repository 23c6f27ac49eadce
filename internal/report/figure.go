package report

import (
	"gonum.org/v1/plot/plotter"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Figure is what a plot shows: panels side by side, each with a logarithmic y axis.
type Figure struct {
	panels []panel
}

type panel struct {
	title, xLabel, yLabel string
	logX                  bool
	series                []series
}

type points = plotter.XYs

type series struct {
	name, dotName string
	rule          restart.Kind // chooses the colour and the dashes
	line, dots    points
	band          [2]points
	lastChange    int // of the active set, or 0
}

func newSeries(name string, rule restart.Kind, c *curve.Curve) series {
	s := series{name: name, dotName: "restart", rule: rule, line: pointsOf(c.Marks()), lastChange: c.LastActiveSetChange}
	for _, mark := range c.Marks() {
		if mark.Restarting {
			s.dots = append(s.dots, pointsOf([]curve.Mark{mark})...)
		}
	}
	return s
}

// pointsOf leaves out what a logarithmic axis cannot show.
func pointsOf(marks []curve.Mark) (p points) {
	for _, mark := range marks {
		if mark.Residual > 0 && isFinite(mark.Residual) {
			p = append(p, plotter.XY{X: float64(mark.Iterations), Y: mark.Residual})
		}
	}
	return p
}

func oneRun(title, residual string, c *curve.Curve) Figure {
	line := newSeries(residual, restart.Adaptive, c)
	return Figure{[]panel{{title: title, xLabel: "iteration", yLabel: residual, series: []series{line}}}}
}
