package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/solve"
)

// mostValues is the size of the largest model whose values are printed.
const mostValues = 25

// Solve is the report of a solve.
type Solve struct {
	Job
	File      string
	Expected  *expected.Answer // or nil
	Problem   *lp.Problem      // nil if it was not read
	Settings  solve.Settings
	Result    solve.Result
	WarmStart *WarmStart // nil without one

	history history[solve.Sample]
	steps   []solve.Sample // of the interior-point method
	curve   curve.Curve
}

// Add records a sample for the tables and the plot.
func (s *Solve) Add(sample solve.Sample) {
	s.curve.Add(curve.OfLP(s.Settings, sample))
	if sample.Restarting {
		s.history.add(sample)
	} else if sample.InteriorStep > 0 {
		s.steps = append(s.steps, sample)
	}
}

// withSteps puts the interior-point steps among the restarts, in the order in which they came. The end is the last of either.
func (s *Solve) withSteps(samples []solve.Sample) []solve.Sample {
	restarts, end, steps := samples[:len(samples)-1], samples[len(samples)-1], s.steps
	if end.InteriorStep > 0 {
		steps = steps[:len(steps)-1]
	}
	merged := slices.Concat(restarts, steps)
	slices.SortStableFunc(merged, func(a, b solve.Sample) int { return cmp.Compare(a.Iterations, b.Iterations) })
	return append(merged, end)
}

// Figure is the residual by iteration.
func (s *Solve) Figure() Figure {
	title, residual := s.method(), "relative residual"
	if s.Model != nil && s.Model.Name != "" {
		title = name(s.Model.Name, 20) + ": " + title
	}
	if s.Settings.Paper {
		residual = "absolute residual"
	}
	s.curve.LastActiveSetChange = s.Result.LastActiveSetChange
	return oneRun(title, residual, &s.curve)
}

// WriteBrief writes the status and, if there is a point, its objective.
func (s *Solve) WriteBrief(out io.Writer) error {
	return writeBrief(out, s.Result.Status, s.Result.Final.Objective, s.Result.HasObjective())
}

// WriteText writes the tables and, last so that it stays on the screen, the summary.
func (s *Solve) WriteText(out io.Writer) error {
	var p page
	p.model(s.Model)
	p.field("Method", s.method())
	p.presolve(s.Result.Presolved, "removed")
	s.start(&p)
	if s.Result.Ray != nil {
		rayTable(&p, s.Problem, s.Result.Ray)
	}
	if s.Result.HasObjective() {
		samples := s.history.with(s.Result.Final)
		s.residualTable(&p, s.withSteps(samples))
		s.activeSetTable(&p, samples)
		s.valueTables(&p)
	}
	s.summary(&p)
	return p.flush(out)
}

func (s *Solve) method() string {
	settings := s.Settings
	if settings.Method == solve.Interior {
		return "interior, scaling " + onOrOff(settings.Scaling)
	}
	ratio := string(settings.Ratio.Mode)
	if settings.Ratio.Mode == solve.FixedRatio {
		ratio = value(settings.Ratio.Value, 3)
	}
	return fmt.Sprintf("%s, restart %s, ratio %s, scaling %s", settings.Method, settings.Restart, ratio, onOrOff(settings.Scaling))
}

func onOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func (s *Solve) residualTable(p *page, samples []solve.Sample) {
	header := []string{"restart", "iteration", "objective", "primal", "dual", "gap", "ratio"}
	last := func(sample solve.Sample) float64 { return sample.Ratio }
	if s.Settings.Paper { // its ratio is constant, and its tolerance is on the absolute residual
		header[len(header)-1], last = "absolute", solve.Sample.Absolute
	}
	rows := make([][]string, len(samples))
	for k, sample := range samples {
		rows[k] = []string{
			restartLabel(sample.Restarting, sample.Restarts), count(sample.Iterations), value(sample.Objective, 8),
			magnitude(sample.RelativePrimal()), magnitude(sample.RelativeDual()), magnitude(sample.RelativeGap()),
			magnitude(last(sample)),
		}
		if sample.InteriorStep > 0 {
			rows[k][len(header)-1] = "-"
		}
		if sample.InteriorStep > 0 && k < len(samples)-1 {
			rows[k][0] = "step " + count(sample.InteriorStep)
		}
	}
	title := s.history.title("Relative residuals")
	if len(s.steps) > 0 {
		title += ", and at each interior-point step"
	}
	p.table(title, alignRight, header, rows)
}

func (s *Solve) activeSetTable(p *page, samples []solve.Sample) {
	rows, changes := make([][]string, len(samples)), 0
	for k, sample := range samples {
		set := sample.ActiveSet
		rows[k] = []string{
			restartLabel(sample.Restarting, sample.Restarts), count(sample.Iterations),
			count(set.AtLower), count(set.AtUpper), count(set.Between), count(set.BindingRows),
			count(sample.ActiveSetChanges - changes),
		}
		changes = sample.ActiveSetChanges
	}
	header := []string{"restart", "iteration", "at lower", "at upper", "between", "binding rows", "changes"}
	p.table("Active set", alignRight, header, rows)
	if last := s.Result.LastActiveSetChange; last > 0 {
		fmt.Fprintf(p, "Last change: iteration %s\n", count(last))
	} else {
		fmt.Fprintln(p, "Last change: none")
	}
}

func (s *Solve) valueTables(p *page) {
	problem, answer := s.Problem, s.Result.Answer
	if problem.Columns() > mostValues {
		return
	}
	valueTable(p, "Columns", []string{"name", "value", "reduced cost"}, problem.ColumnNames, answer.X, answer.ReducedCosts)
	if problem.Rows() <= mostValues {
		valueTable(p, "Rows", []string{"name", "activity", "dual"}, problem.RowNames, answer.Activities, answer.Y)
	}
}

func valueTable(p *page, title string, header, names []string, primal, dual []float64) {
	rows := make([][]string, len(names))
	for k := range names {
		rows[k] = []string{name(names[k], longestName), value(primal[k], 7), value(dual[k], 7)}
	}
	if len(rows) > 0 {
		p.table(title, alignLeft, header, rows)
	}
}

func (s *Solve) summary(p *page) {
	result, final := s.Result, s.Result.Final
	p.status(result.Status, s.cause())
	if result.HasObjective() {
		p.field("Objective", fmt.Sprintf("%s (%s; dual %s)", value(final.Objective, 10), s.Problem.Sense, value(final.DualObjective, 10)))
		residuals := fmt.Sprintf("primal %s, dual %s, gap %s",
			magnitude(final.RelativePrimal()), magnitude(final.RelativeDual()), magnitude(final.RelativeGap()))
		if s.Settings.Paper {
			residuals = "absolute " + magnitude(final.Absolute())
		}
		p.field("Residuals", fmt.Sprintf("%s (tolerance %g)", residuals, s.Settings.Tolerance))
	}
	if s.Settings.Method == solve.Interior {
		p.field("Iterations", count(final.Iterations))
	} else if final.Ratio > 0 {
		p.field("Iterations", fmt.Sprintf("%s, with %s and a last ratio of %s",
			count(final.Iterations), plural(final.Restarts, "restart"), magnitude(final.Ratio)))
	}
	if len(s.steps) > 0 && s.Settings.Method != solve.Interior {
		p.field("Finish", fmt.Sprintf("%s, from iteration %s", plural(result.FinishingSteps, "interior-point step"), count(s.steps[0].Iterations)))
	}
	if stage := s.solvedBy(); stage != "" {
		p.field("Solved by", map[solve.Stage]string{solve.ByPresolve: "presolve", solve.ByPDHG: "PDHG", solve.ByInterior: "the interior-point method"}[stage])
	}
	p.field("Time", s.timing())
}

// solvedBy is empty if there is no verdict.
func (s *Solve) solvedBy() solve.Stage {
	if status := s.Result.Status; status == lp.Optimal || status.HasNoOptimum() {
		return s.Result.SolvedBy
	}
	return ""
}

// cause explains a status that the residuals do not.
func (s *Solve) cause() string {
	switch result := s.Result; {
	case result.Crossing != nil:
		return crossing(s.Problem, result.Crossing)
	case result.Status == lp.Infeasible:
		return "no x within its bounds satisfies the rows of the Farkas ray"
	case result.Status == lp.Unbounded:
		return "from a feasible point, this ray improves the objective without bound"
	case result.Status == lp.InfeasibleOrUnbounded:
		return "an improving ray was found, but no feasible point before the limit"
	case result.Status == lp.NumericalError:
		return string(result.Trouble)
	case result.Status == lp.Optimal || result.Answer == nil || s.Settings.Residual(result.Final.Errors) > s.Settings.Tolerance:
		return ""
	case result.PrimalFeasible && result.DualFeasible:
		return "the residuals pass, but could still hide a larger error in the objective"
	default:
		return "the norms pass, but one row or column exceeds its own tolerance"
	}
}
