package report

import (
	"fmt"
	"io"
	"time"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/solve"
)

const (
	liveInterval = 100 * time.Millisecond

	// In a log, a line comes each time that the run has doubled in length, within these limits.
	firstLogLine       = 5 * time.Second
	longestLogInterval = time.Minute

	eraseLine = "\r\x1b[K"
)

// Progress shows the progress of a run on standard error. A failure to write there is not worth ending the run for.
type Progress struct {
	out   io.Writer
	width int // of the terminal, or 0 for a log
	clock func() time.Duration
	next  time.Duration
	shown bool // the live line is on the screen
}

// NewProgress writes a live line to a terminal of the given width, or sparse plain lines if that is 0.
// The clock tells the time since the run began.
func NewProgress(out io.Writer, width int, clock func() time.Duration) *Progress {
	p := &Progress{out: out, width: width, clock: clock, next: firstLogLine}
	if width > 0 {
		p.next = liveInterval
	}
	return p
}

// Warn writes warnings.
func (p *Progress) Warn(warnings []input.Note) {
	for _, warning := range warnings {
		fmt.Fprintf(p.out, "warning: %s\n", warning)
	}
}

// Sample shows where a solve stands, if a line is due.
func (p *Progress) Sample(mark curve.Mark, objective float64) {
	if p.clock() >= p.next {
		p.show(fmt.Sprintf("iteration %s  objective %s  residual %s",
			count(mark.Iterations), value(objective, 10), magnitude(mark.Residual)))
	}
}

// SampleLP is Sample for an LP, with its three relative errors.
func (p *Progress) SampleLP(s solve.Sample) {
	if p.clock() >= p.next {
		at := "iteration " + count(s.Iterations)
		if s.InteriorStep > 0 {
			at = "interior step " + count(s.InteriorStep)
		}
		p.show(fmt.Sprintf("%s  objective %s  primal %.0e  dual %.0e  gap %.0e",
			at, value(s.Objective, 7), s.RelativePrimal(), s.RelativeDual(), s.RelativeGap()))
	}
}

// Count returns a function that shows how many of the named things are done, if a line is due.
func (p *Progress) Count(things string) func(done, total int) {
	return func(done, total int) {
		if p.clock() >= p.next {
			p.show(fmt.Sprintf("tried %d of %d %s", done, total, things))
		}
	}
}

func (p *Progress) show(text string) {
	now := p.clock()
	line := fmt.Sprintf("%.1f s  %s", now.Seconds(), text)
	if p.width == 0 {
		p.next = now + min(now, longestLogInterval)
		fmt.Fprintln(p.out, line)
		return
	}
	p.next, p.shown = now+liveInterval, true
	fmt.Fprint(p.out, eraseLine, line[:min(len(line), p.width-1)]) // a line that wraps cannot be erased
}

// Clear erases the live line.
func (p *Progress) Clear() {
	if p.shown {
		p.shown = false
		fmt.Fprint(p.out, eraseLine)
	}
}
