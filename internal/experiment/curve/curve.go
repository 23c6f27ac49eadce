// Package curve keeps a run's residual by iteration, for plots and comparisons.
package curve

import (
	"github.com/restartsolve/restartsolve/internal/restart/gap"
	"github.com/restartsolve/restartsolve/internal/solve"
)

// mostMarks is more than a plot has pixels across.
const mostMarks = 2048

// Mark is a residual on a curve.
type Mark struct {
	Iterations int
	Residual   float64
	Restarting bool
	Interior   bool // an interior-point step, during which Iterations stands still
}

// OfGap is the mark for a sample of a game or a regression.
func OfGap(s gap.Sample) Mark { return Mark{s.Iterations, s.Residual(), s.Restarting, false} }

// OfLP is the mark for a sample of an LP: the residual that the tolerance bounds.
func OfLP(settings solve.Settings, s solve.Sample) Mark {
	return Mark{s.Iterations, settings.Residual(s.Errors), s.Restarting, s.InteriorStep > 0}
}

// Curve keeps a run's residuals in bounded memory. When they grow too many it thins them
// evenly, but keeps the first, the last, every interior-point step, and every restart that is not close to another.
type Curve struct {
	// LastActiveSetChange is an iteration, or 0.
	LastActiveSetChange int

	marks []Mark
	steps int // interior-point steps among the marks
}

// Add takes marks in the order of their iterations.
func (c *Curve) Add(mark Mark) {
	if len(c.marks)-c.steps == mostMarks {
		c.thin(4 * mark.Iterations / mostMarks)
	}
	if c.marks = append(c.marks, mark); mark.Interior {
		c.steps++
	}
}

// thin keeps marks a spacing apart, and restarts likewise. That leaves at most half, and one or two.
func (c *Curve) thin(spacing int) {
	kept := c.marks[:0]
	nextMark, nextRestart := 0, 0
	for _, mark := range c.marks {
		next := &nextMark
		if mark.Restarting {
			next = &nextRestart
		}
		if mark.Interior {
			kept = append(kept, mark)
		} else if mark.Iterations >= *next {
			kept, *next = append(kept, mark), mark.Iterations+spacing+1
		}
	}
	c.marks = kept
}

// Marks are those kept.
func (c *Curve) Marks() []Mark { return c.marks }
