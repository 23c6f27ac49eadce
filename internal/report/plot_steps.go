package report

import (
	"slices"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
)

// Each interior-point step gets a share of the x axis, and all of them together at most mostStepsShare.
const stepShare, mostStepsShare = 0.02, 0.5

// interiorSteps makes room on an axis of PDHG iterations for interior-point steps, during which that count stands still.
type interiorSteps struct {
	stretches  []stretch
	width      float64 // of a step, in iterations
	iterations int     // of PDHG, in all
}

// stretch is the steps that follow one hand-over.
type stretch struct{ iteration, steps int }

func newInteriorSteps(marks []curve.Mark) (s interiorSteps) {
	total := 0.0
	for k, mark := range marks {
		if s.iterations = mark.Iterations; !mark.Interior {
			continue
		}
		if k == 0 || !marks[k-1].Interior {
			s.stretches = append(s.stretches, stretch{iteration: mark.Iterations})
		}
		s.stretches[len(s.stretches)-1].steps++
		total++
	}
	if s.width = 1; total > 0 && s.iterations > 0 {
		share := min(total*stepShare, mostStepsShare)
		s.width = float64(s.iterations) * share / (1 - share) / total
	}
	return s
}

// xOf is the place at which PDHG reaches an iteration.
func (s interiorSteps) xOf(iteration int) float64 {
	x := float64(iteration)
	for _, before := range s.stretches {
		if before.iteration < iteration {
			x += float64(before.steps) * s.width
		}
	}
	return x
}

// span is the part of the axis that a stretch takes, from its hand-over to its last step.
func (s interiorSteps) span(k int) (from, to float64) {
	taken := 0
	for _, before := range s.stretches[:k] {
		taken += before.steps
	}
	at := func(steps int) float64 { return float64(s.stretches[k].iteration) + float64(steps)*s.width }
	return at(taken), at(taken + s.stretches[k].steps)
}

// within returns the points of a line that are steps of a stretch.
func (s interiorSteps) within(k int, line points) points {
	from, to := s.span(k)
	return slices.DeleteFunc(slices.Clone(line), func(p point) bool { return p.x <= from || p.x > to })
}

func (s interiorSteps) axisLabel() string {
	switch {
	case len(s.stretches) == 0:
		return "iteration"
	case s.iterations == 0:
		return "interior-point step"
	}
	return "PDHG iteration, and interior-point step where shaded"
}

// ticks count the iterations and, in their own colour, the steps of each stretch. The axis ends at end.
func (s interiorSteps) ticks(end float64) (ticks []tick) {
	stride := roundStride(end)
	for at := 0; s.xOf(at) <= end && (len(s.stretches) == 0 || at <= s.iterations); at += stride {
		ticks = append(ticks, tick{s.xOf(at), count(at), ink})
	}
	stride = roundStride(end / s.width)
	for k, stretch := range s.stretches {
		from, _ := s.span(k)
		for step := stride; step <= stretch.steps; step += stride {
			ticks = append(ticks, tick{from + float64(step)*s.width, count(step), interiorStyle.Color})
		}
	}
	return ticks
}
