package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/regress"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// weightsVersion is the format_version of a JSON file of weights.
const weightsVersion = 1

// Regression is the report of a regression.
type Regression struct {
	Job
	GapLog
	Loss     regress.Loss
	Lambda   float64
	Classes  []string
	Settings regress.Settings
	Result   regress.Result
}

// WriteBrief writes the status and the objective.
func (r *Regression) WriteBrief(out io.Writer) error {
	return writeBrief(out, r.Result.Status, r.Result.Final.Upper, r.Result.Fit != nil)
}

// WriteText writes the bounds, the largest weights and the summary.
func (r *Regression) WriteText(out io.Writer) error {
	var p page
	p.model(r.Model)
	p.field("Problem", r.problem())
	p.field("Method", r.method())
	fit, final := r.Result.Fit, r.Result.Final
	if fit != nil {
		r.table(&p, final, "objective", "dual", gap.Bounds.Residual)
		weightTable(&p, fit)
	}
	p.status(r.Result.Status, string(r.Result.Trouble))
	if fit != nil {
		p.field("Objective", fmt.Sprintf("%s (dual %s)", value(final.Upper, 10), value(final.Lower, 10)))
		p.field("Gap", fmt.Sprintf("%s (relative; tolerance %g)", magnitude(final.Residual()), r.Settings.Tolerance))
		p.field("Weights", count(fit.Nonzeros())+" nonzero")
		p.iterations(final)
	}
	p.field("Time", r.timing())
	return p.flush(out)
}

func (r *Regression) problem() string {
	text := fmt.Sprintf("%s loss, lambda %g", r.Loss, r.Lambda)
	if r.Classes != nil {
		text += fmt.Sprintf(", class %s against %s", name(r.Classes[1], 12), name(r.Classes[0], 12))
	}
	return text
}

func (r *Regression) method() string {
	if r.Settings.UsesModels() {
		return "fista on working sets and quadratic models, restart adaptive"
	}
	return "fista, restart " + r.Settings.Restart.String()
}

func weightTable(p *page, fit *regress.Fit) {
	title, weights := "Weights", fit.Weights
	if len(weights) > mostValues {
		title, weights = fmt.Sprintf("The %d largest weights", mostValues), slices.Clone(weights)
		slices.SortStableFunc(weights, func(a, b regress.Weight) int { return cmp.Compare(math.Abs(b.Value), math.Abs(a.Value)) })
		weights = weights[:mostValues]
	}
	rows := [][]string{{"intercept", value(fit.Intercept, 7)}}
	for _, weight := range weights {
		rows = append(rows, []string{strconv.Itoa(weight.Feature), value(weight.Value, 7)})
	}
	p.table(title, alignLeft, []string{"feature", "weight"}, rows)
}

type regressionJSON struct {
	Status         string   `json:"status"`
	Objective      *float64 `json:"objective"`
	DualObjective  *float64 `json:"dual_objective"`
	Gap            *float64 `json:"gap"`
	NonzeroWeights *int     `json:"nonzero_weights"`
	runJSON
	jobJSON
}

// WriteJSON writes one object on one line.
func (r *Regression) WriteJSON(out io.Writer) error {
	bounds, fit := r.Result.Final.Bounds, r.Result.Fit
	object := regressionJSON{
		Status:    r.status(r.Result.Status),
		Objective: number(bounds.Upper, fit != nil), DualObjective: number(bounds.Lower, fit != nil),
		Gap: number(bounds.Residual(), fit != nil), runJSON: newRunJSON(r.Result.Result), jobJSON: r.json(),
	}
	if fit != nil {
		object.NonzeroWeights = new(fit.Nonzeros())
	}
	return newEncoder(out).Encode(object)
}

// Figure is the gap by iteration.
func (r *Regression) Figure() Figure {
	return r.figure(r.method(), "relative duality gap", r.Result.Result)
}

type weightsJSON struct {
	FormatVersion int          `json:"format_version"`
	Status        string       `json:"status"`
	Objective     float64      `json:"objective"`
	Loss          regress.Loss `json:"loss"`
	Lambda        float64      `json:"lambda"`
	Classes       []string     `json:"classes"`
	Intercept     float64      `json:"intercept"`
	Weights       []weightJSON `json:"weights"`
}

type weightJSON struct {
	Feature int     `json:"feature"`
	Value   float64 `json:"value"`
}

// WriteWeightsJSON writes the fit, which must exist.
func (r *Regression) WriteWeightsJSON(out io.Writer) error {
	fit := r.Result.Fit
	file := weightsJSON{weightsVersion, string(r.Result.Status), r.Result.Final.Upper, r.Loss, r.Lambda, r.Classes, fit.Intercept, []weightJSON{}}
	for _, weight := range fit.Weights {
		file.Weights = append(file.Weights, weightJSON(weight))
	}
	return newEncoder(out).Encode(file)
}

// WriteWeightsText writes the fit, which must exist, as comments and then NAME VALUE lines.
func (r *Regression) WriteWeightsText(out io.Writer) error {
	var p page
	fit := r.Result.Fit
	fmt.Fprintf(&p, "# %s\n# %s, objective %s\nintercept %s\n", r.problem(), r.Result.Status, value(r.Result.Final.Upper, -1), value(fit.Intercept, -1))
	for _, weight := range fit.Weights {
		fmt.Fprintln(&p, weight.Feature, value(weight.Value, -1))
	}
	return p.flush(out)
}
