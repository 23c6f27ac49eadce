package report

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/restartsolve/restartsolve/internal/experiment/compare"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Comparison is the report of an experiment of the paper.
type Comparison struct {
	Job
	Method   string
	Residual string // what the residual measures
	Settings compare.Settings
	Result   compare.Result
}

func (c *Comparison) outcome() string { return cmp.Or(c.status(c.Result.Stopped), "finished") }

// WriteBrief writes the best fixed period of each experiment, or the status if the comparison was cut short.
func (c *Comparison) WriteBrief(out io.Writer) error {
	var p page
	if c.Result.Stopped != "" {
		fmt.Fprintln(&p, c.Result.Stopped)
		return p.flush(out)
	}
	for _, experiment := range c.Result.Experiments {
		if best := experiment.BestFixed(); best != nil {
			fmt.Fprintln(&p, best.Rule)
		}
	}
	return p.flush(out)
}

// WriteText writes a table for each experiment.
func (c *Comparison) WriteText(out io.Writer) error {
	var p page
	p.model(c.Model)
	p.field("Method", c.method())
	p.field("Residual", fmt.Sprintf("%s, to %g", c.Residual, c.Settings.Tolerance))
	if optimum := c.Result.Optimum; optimum != nil {
		p.field("Optimum", value(*optimum, 13))
	}
	for _, experiment := range c.Result.Experiments {
		experimentTable(&p, experiment)
	}
	p.WriteByte('\n')
	p.field("Status", c.outcome())
	p.field("Time", c.timing())
	return p.flush(out)
}

func (c *Comparison) method() string {
	if c.Result.Ratio > 0 {
		return c.Method + ", ratio " + ratio(c.Result.Ratio)
	}
	return c.Method
}

func experimentTable(p *page, experiment compare.Experiment) {
	title, header := "Runs", []string{"restart", "iterations", "restarts", "residual", "converged", ""}
	if experiment.Name != "" {
		title = fmt.Sprintf("Family %s: medians, and the 10th to 90th percentile", experiment.Name)
		header = []string{"restart", "iterations", "band", "residual", "band", "solved", ""}
	}
	var rows [][]string
	for k, run := range experiment.Runs {
		row := make([]string, len(header))
		switch spread := run.Spread; {
		case math.IsNaN(run.Residual):
			row[1] = "-"
		case spread == nil:
			copy(row[1:], []string{count(run.Iterations), count(run.Restarts), magnitude(run.Residual), convergence(run.Status)})
		default:
			copy(row[1:], []string{
				count(run.Iterations), count(spread.Iterations[0]) + "-" + count(spread.Iterations[1]),
				magnitude(run.Residual), fmt.Sprintf("%.0e-%.0e", spread.Residual[0], spread.Residual[1]),
				fmt.Sprintf("%d/%d", spread.Converged, spread.Problems),
			})
		}
		row[0] = run.Rule.String()
		if experiment.BestFixed() == &experiment.Runs[k] {
			row[len(row)-1] = "<- best"
		}
		rows = append(rows, row)
	}
	p.table(title, alignLeft, header, rows)
}

func convergence(status lp.Status) string {
	switch status {
	case lp.Optimal:
		return "yes"
	case lp.IterationLimit:
		return "no"
	}
	return "no: " + string(status)
}

type comparisonJSON struct {
	Status  string         `json:"status"`
	Runs    []comparedJSON `json:"runs"`
	Ratio   *float64       `json:"ratio"`
	Optimum *float64       `json:"optimum"`
	jobJSON
}

type comparedJSON struct {
	Restart    string      `json:"restart"`
	Iterations int         `json:"iterations"`
	Residual   *float64    `json:"residual"`
	Converged  bool        `json:"converged"`
	BestFixed  bool        `json:"best_fixed"`
	Restarts   int         `json:"restarts"`
	Family     *string     `json:"family"`
	Spread     *spreadJSON `json:"spread"`
}

type spreadJSON struct {
	Games      int        `json:"games"`
	Converged  int        `json:"converged"`
	Iterations [2]int     `json:"iterations"`
	Residual   [2]float64 `json:"residual"`
}

// WriteJSON writes one object on one line.
func (c *Comparison) WriteJSON(out io.Writer) error {
	object := comparisonJSON{c.outcome(), []comparedJSON{}, number(c.Result.Ratio, c.Result.Ratio > 0), c.Result.Optimum, c.json()}
	for _, experiment := range c.Result.Experiments {
		for k, run := range experiment.Runs {
			entry := comparedJSON{
				Restart: run.Rule.String(), Iterations: run.Iterations, Residual: number(run.Residual, true), Converged: run.Converged(),
				BestFixed: experiment.BestFixed() == &experiment.Runs[k], Restarts: run.Restarts, Family: optional(experiment.Name, experiment.Name != ""),
			}
			if s := run.Spread; s != nil {
				entry.Spread = &spreadJSON{s.Problems, s.Converged, s.Iterations, s.Residual}
			}
			object.Runs = append(object.Runs, entry)
		}
	}
	return newEncoder(out).Encode(object)
}

// WriteTrace writes every run's curve as CSV.
func (c *Comparison) WriteTrace(out io.Writer) error {
	text := []byte("family,rule,iteration,restart,residual,residual_p10,residual_p90\n")
	for _, experiment := range c.Result.Experiments {
		for _, run := range experiment.Runs {
			for k, mark := range run.Curve.Marks() {
				band := [2]float64{math.NaN(), math.NaN()}
				if run.Spread != nil {
					band = [2]float64{run.Spread.Curves[0][k].Residual, run.Spread.Curves[1][k].Residual}
				}
				text = fmt.Appendf(text, "%s,%s,%d,%d", experiment.Name, run.Rule, mark.Iterations, bit(mark.Restarting))
				for _, v := range [...]float64{mark.Residual, band[0], band[1]} {
					text = appendFigure(append(text, ','), v)
				}
				text = append(text, '\n')
			}
		}
	}
	_, err := out.Write(text)
	return err
}

// Figure has a panel for each experiment. Of the fixed periods it shows the best, as the paper does.
func (c *Comparison) Figure() (figure Figure) {
	for _, experiment := range c.Result.Experiments {
		chart := panel{title: c.method(), xLabel: "iteration", yLabel: c.Residual}
		if experiment.Name != "" {
			chart.title += ", " + experiment.Name + " games: median, and 10th to 90th percentile"
		} else if c.Model != nil && c.Model.Name != "" {
			chart.title = name(c.Model.Name, 20) + ": " + chart.title
		}
		for k, run := range experiment.Runs {
			if run.Rule.Kind == restart.Fixed && experiment.BestFixed() != &experiment.Runs[k] {
				continue
			}
			line := newSeries(run.Rule.String(), run.Rule.Kind, &run.Curve)
			if run.Rule.Kind != restart.Adaptive {
				line.lastChange = 0
			}
			if run.Spread != nil {
				line.band = [2]points{pointsOf(run.Spread.Curves[0]), pointsOf(run.Spread.Curves[1])}
			}
			chart.series = append(chart.series, line)
		}
		figure.panels = append(figure.panels, chart)
	}
	return figure
}
