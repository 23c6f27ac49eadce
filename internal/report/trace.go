package report

import (
	"bufio"
	"io"
	"strconv"
	"time"

	"github.com/restartsolve/restartsolve/internal/restart/gap"
	"github.com/restartsolve/restartsolve/internal/solve"
)

const (
	firstColumns = "iteration,restart,active_set_changes,seconds,objective,dual_objective,"
	lpColumns    = firstColumns + "primal_residual,dual_residual,gap,residual,ratio,interior_step\n"
	gapColumns   = firstColumns + "gap,residual\n"
)

// Trace streams samples of one kind as CSV. A nil Trace drops them.
type Trace struct {
	out     *bufio.Writer // keeps a failure for Flush
	began   time.Time
	started bool
}

// NewTrace starts a trace whose seconds count from began.
func NewTrace(out io.Writer, began time.Time) *Trace {
	return &Trace{out: bufio.NewWriter(out), began: began}
}

// AddLP writes a sample of an LP.
func (t *Trace) AddLP(s solve.Sample) {
	t.add(lpColumns, [...]int{s.Iterations, bit(s.Restarting), s.ActiveSetChanges},
		s.Objective, s.DualObjective, s.RelativePrimal(), s.RelativeDual(), s.RelativeGap(), s.Absolute(), s.Ratio, float64(s.InteriorStep))
}

// AddGap writes a sample of a game or a regression.
func (t *Trace) AddGap(s gap.Sample) {
	t.add(gapColumns, [...]int{s.Iterations, bit(s.Restarting), s.ActiveSetChanges}, s.Upper, s.Lower, s.Gap(), s.Residual())
}

func (t *Trace) add(header string, counts [3]int, figures ...float64) {
	if t == nil {
		return
	}
	row := t.out.AvailableBuffer()
	if !t.started {
		row, t.started = append(row, header...), true
	}
	for _, n := range counts {
		row = append(strconv.AppendInt(row, int64(n), 10), ',')
	}
	row = appendFigure(row, time.Since(t.began).Round(time.Microsecond).Seconds())
	for _, v := range figures {
		row = appendFigure(append(row, ','), v)
	}
	_, _ = t.out.Write(append(row, '\n'))
}

// appendFigure leaves out a number that overflowed.
func appendFigure(row []byte, v float64) []byte {
	if !isFinite(v) {
		return row
	}
	return append(row, value(v, -1)...)
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// Flush returns the first failure to write.
func (t *Trace) Flush() error { return t.out.Flush() }
