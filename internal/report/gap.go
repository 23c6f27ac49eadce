package report

import (
	"fmt"
	"io"

	"github.com/olekukonko/tablewriter/tw"

	"github.com/restartsolve/restartsolve/internal/control"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// GapLog is what the reports of games and regressions keep of a run.
type GapLog struct {
	history history[control.Sample]
	curve   control.Curve
}

// Add looks at a sample.
func (l *GapLog) Add(sample control.Sample) {
	l.curve.Add(sample.Mark())
	if sample.Restarting {
		l.history.add(sample)
	}
}

func (l *GapLog) table(p *page, final control.Sample, upper, lower string, gap func(control.Bounds) float64) {
	var rows [][]string
	for _, sample := range l.history.with(final) {
		rows = append(rows, []string{
			restartLabel(sample.Restarting, sample.Restarts), count(sample.Iterations),
			value(sample.Upper, 10), value(sample.Lower, 10), magnitude(gap(sample.Bounds)),
		})
	}
	p.table(l.history.title("Bounds"), tw.AlignRight, []string{"restart", "iteration", upper, lower, "gap"}, rows)
}

func (l *GapLog) figure(title, residual string, result control.Result) Figure {
	l.curve.LastActiveSetChange = result.LastActiveSetChange
	return oneRun(title, residual, &l.curve)
}

func (p *page) status(status lp.Status, cause string) {
	p.WriteByte('\n')
	p.field("Status", string(status))
	if cause != "" {
		p.field("Cause", cause)
	}
}

func (p *page) iterations(final control.Sample) {
	p.field("Iterations", fmt.Sprintf("%s, with %s", count(final.Iterations), plural(final.Restarts, "restart")))
}

// writeBrief writes a status and, if there is a point, its figure.
func writeBrief(out io.Writer, status lp.Status, figure float64, answered bool) error {
	line := string(status)
	if answered {
		line += " " + value(figure, 10)
	}
	_, err := fmt.Fprintln(out, line)
	return err
}

// runJSON is how far a run went.
type runJSON struct {
	Iterations          int  `json:"iterations"`
	Restarts            int  `json:"restarts"`
	LastActiveSetChange *int `json:"last_active_set_change"`
}

func newRunJSON(result control.Result) runJSON {
	return runJSON{result.Final.Iterations, result.Final.Restarts, optional(result.LastActiveSetChange, result.LastActiveSetChange > 0)}
}
