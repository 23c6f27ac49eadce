package report

import (
	"fmt"
	"io"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// GapLog is what the reports of games and regressions keep of a run.
type GapLog struct {
	history history[gap.Sample]
	curve   curve.Curve
}

// Add records a sample for the tables and the plot.
func (l *GapLog) Add(sample gap.Sample) {
	l.curve.Add(curve.OfGap(sample))
	if sample.Restarting {
		l.history.add(sample)
	}
}

func (l *GapLog) table(p *page, final gap.Sample, upper, lower string, gap func(gap.Bounds) float64) {
	var rows [][]string
	for _, sample := range l.history.with(final) {
		rows = append(rows, []string{
			restartLabel(sample.Restarting, sample.Restarts), count(sample.Iterations),
			value(sample.Upper, 10), value(sample.Lower, 10), magnitude(gap(sample.Bounds)),
		})
	}
	p.table(l.history.title("Bounds"), alignRight, []string{"restart", "iteration", upper, lower, "gap"}, rows)
}

func (l *GapLog) figure(title, residual string, result gap.Result) Figure {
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

func (p *page) iterations(final gap.Sample) {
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

func newRunJSON(result gap.Result) runJSON {
	return runJSON{result.Final.Iterations, result.Final.Restarts, optional(result.LastActiveSetChange, result.LastActiveSetChange > 0)}
}
