package report

import (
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
	steps                 interiorSteps
}

type point struct{ x, y float64 }

type points []point

type series struct {
	name, dotName string
	rule          restart.Kind // chooses the colour and the dashes
	line, dots    points
	band          [2]points
	lastChange    float64 // of the active set, or 0
}

func newSeries(name string, rule restart.Kind, c *curve.Curve) series {
	s := series{name: name, dotName: "restart", rule: rule, lastChange: float64(c.LastActiveSetChange)}
	for _, mark := range c.Marks() {
		s.add(float64(mark.Iterations), mark)
	}
	return s
}

func (s *series) add(x float64, mark curve.Mark) {
	s.line = s.line.with(x, mark.Residual)
	if mark.Restarting && !mark.Interior {
		s.dots = s.dots.with(x, mark.Residual)
	}
}

// with appends a point, unless a logarithmic axis cannot show it.
func (p points) with(x, y float64) points {
	if y > 0 && isFinite(y) {
		return append(p, point{x, y})
	}
	return p
}

func pointsOf(marks []curve.Mark) (p points) {
	for _, mark := range marks {
		p = p.with(float64(mark.Iterations), mark.Residual)
	}
	return p
}

func oneRun(title, residual string, c *curve.Curve) Figure {
	steps := newInteriorSteps(c.Marks())
	line := series{name: residual, dotName: "restart", rule: restart.Adaptive, lastChange: steps.xOf(c.LastActiveSetChange)}
	taken := 0
	for _, mark := range c.Marks() {
		taken += bit(mark.Interior)
		line.add(float64(mark.Iterations)+float64(taken)*steps.width, mark)
	}
	return Figure{[]panel{{title: title, xLabel: steps.axisLabel(), yLabel: residual, series: []series{line}, steps: steps}}}
}
