package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/solve"
)

// Sweep is the report of a sweep.
type Sweep struct {
	Job
	Iterations int
	Result     solve.SweepResult
}

// WriteBrief writes the best ratio in full, or the status if the sweep was cut short.
func (s *Sweep) WriteBrief(out io.Writer) error {
	line := string(s.Result.Stopped)
	if line == "" {
		line = value(s.Result.BestRatio, -1)
	}
	_, err := fmt.Fprintln(out, line)
	return err
}

// ratio writes powers of ten alike, and loses no digit of any other.
func ratio(v float64) string { return strconv.FormatFloat(v, 'e', -1, 64) }

// WriteText writes a row for each ratio, with the winner marked.
func (s *Sweep) WriteText(out io.Writer) error {
	var p page
	p.model(s.Model)
	p.field("Method", "pdhg, restart none, scaling off")
	rows := make([][]string, len(s.Result.Trials))
	for k, trial := range s.Result.Trials {
		rows[k] = []string{ratio(trial.Ratio), "-", "-", "-", "-", ""}
		if trial.Finished {
			for column, v := range []float64{trial.Primal, trial.Dual, trial.Gap(), trial.Absolute()} {
				rows[k][1+column] = fmt.Sprintf("%.3e", v)
			}
		}
		if trial.Ratio == s.Result.BestRatio {
			rows[k][5] = "<- best"
		}
	}
	title := "Absolute residuals after " + plural(s.Iterations, "iteration")
	p.table(title, alignRight, []string{"ratio", "primal", "dual", "gap", "residual", ""}, rows)
	p.WriteByte('\n')
	if s.Result.Stopped != "" {
		p.field("Status", string(s.Result.Stopped))
	}
	if s.Result.BestRatio > 0 {
		p.field("Best ratio", ratio(s.Result.BestRatio))
	}
	p.field("Time", s.timing())
	return p.flush(out)
}

type sweepJSON struct {
	Status    string      `json:"status"`
	BestRatio *float64    `json:"best_ratio"`
	Runs      []trialJSON `json:"runs"`
	jobJSON
}

type trialJSON struct {
	Ratio    float64  `json:"ratio"`
	Residual *float64 `json:"residual"`
}

// WriteJSON writes one object on one line.
func (s *Sweep) WriteJSON(out io.Writer) error {
	runs := make([]trialJSON, len(s.Result.Trials))
	for k, trial := range s.Result.Trials {
		runs[k] = trialJSON{trial.Ratio, number(trial.Absolute(), trial.Finished)}
	}
	return newEncoder(out).Encode(sweepJSON{
		Status:    cmp.Or(s.status(s.Result.Stopped), "finished"),
		BestRatio: number(s.Result.BestRatio, s.Result.BestRatio > 0),
		Runs:      runs,
		jobJSON:   s.json(),
	})
}

// Figure is the residual by ratio.
func (s *Sweep) Figure() Figure {
	line := series{name: "residual", dotName: "best ratio", rule: restart.Adaptive}
	for _, trial := range s.Result.Trials {
		line.line = line.line.with(trial.Ratio, trial.Absolute())
		if trial.Ratio == s.Result.BestRatio {
			line.dots = points{}.with(trial.Ratio, trial.Absolute())
		}
	}
	slices.SortFunc(line.line, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	title := "pdhg without restarts, after " + plural(s.Iterations, "iteration")
	return Figure{[]panel{{title: title, xLabel: "ratio of the primal to the dual step", yLabel: "absolute residual", logX: true, series: []series{line}}}}
}
