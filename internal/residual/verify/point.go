package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/restartsolve/restartsolve/internal/format/solfile"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

// checkPoint accepts bound and sign violations within the tolerance, as other solvers leave them. It projects them away, and tests that point.
func (c *checker) checkPoint(withDuals bool) {
	p := c.problem
	columns, rows := c.match(c.file.Columns, p.ColumnNames, "column"), c.match(c.file.Rows, p.RowNames, "row")
	if p.Columns() > 0 && !c.file.OmitsZeros && !slices.ContainsFunc(columns.Values, solfile.Stated) {
		c.fault("the file has no point for this model")
		return
	}
	if !c.file.OmitsZeros {
		c.faultAbout(unstated(columns.Values, p.ColumnNames), "the file has no value for the column")
	}
	given := lp.Solution{X: solfile.OrZero(columns.Values)}
	if withDuals {
		c.faultAbout(unstated(rows.Duals, p.RowNames), "the file has no dual for the row")
		given.Y = solfile.OrZero(rows.Duals)
	}
	admitted := residual.Admit(p, given)
	report := residual.Check(p, admitted)
	c.Point = &report
	if residual.FindCrossing(p) != nil {
		c.fault("some bounds of the model cross")
	}

	c.offenders(&c.Columns, p.ColumnNames, distances(given.X, admitted.X, nil, report.Quantity), c.tolerance, "column", "bound")
	c.offenders(&c.Rows, p.RowNames, report.RowErrors, residual.ComponentwiseFactor*c.tolerance, "row", "bound")
	c.within("primal residual", report.RelativePrimal())
	if withDuals {
		c.offenders(&c.Rows, p.RowNames, distances(given.Y, admitted.Y, nil, report.Price), c.tolerance, "row", "dual sign")
		c.offenders(&c.Columns, p.ColumnNames, report.ColumnErrors, residual.ComponentwiseFactor*c.tolerance, "column", "reduced cost")
		c.within("dual residual", report.RelativeDual())
		c.within("gap", report.RelativeGap())
		c.within("objective error estimate", report.ObjectiveError(c.tolerance))
	}
	c.checkStated(columns, rows, withDuals)
}

// checkStated recomputes the objective, the activities and the reduced costs that the file states.
func (c *checker) checkStated(columns, rows solfile.Matched, withDuals bool) {
	p, report := c.problem, c.Point
	if stated := c.file.Objective; math.Abs(stated-report.Objective) > c.tolerance*report.ObjectiveSize() {
		c.fault(fmt.Sprintf("the file states the objective %.10g, but its point has %.10g", stated, report.Objective))
	}
	limit := residual.ComponentwiseFactor * c.tolerance
	rowTerms, columnTerms := residual.Terms(p, report.Answer.Solution)
	var unlisted []Offender // rounding in these says nothing of the answer
	c.offenders(&unlisted, p.RowNames, distances(rows.Values, report.Answer.Activities, rowTerms, report.Quantity), limit, "row", "stated activity")
	if withDuals {
		c.offenders(&unlisted, p.ColumnNames, distances(columns.Duals, report.Answer.ReducedCosts, columnTerms, report.Price), limit, "column", "stated reduced cost")
	}
}

func (c *checker) within(what string, relative float64) {
	if !(relative <= c.tolerance) {
		c.fault(fmt.Sprintf("the %s is %.1e, above the tolerance %g", what, relative, c.tolerance))
	}
}

func unstated(values []float64, names []string) (missing []string) {
	for k, value := range values {
		if !solfile.Stated(value) {
			missing = append(missing, names[k])
		}
	}
	return missing
}

// distances are |stated − right| / (unit + |right| + terms), and 0 where nothing is stated.
func distances(stated, right, terms []float64, unit float64) []float64 {
	relative := make([]float64, len(stated))
	for k, value := range stated {
		size := unit + math.Abs(right[k])
		if terms != nil {
			size += terms[k]
		}
		if solfile.Stated(value) {
			relative[k] = math.Abs(value-right[k]) / size
		}
	}
	return relative
}
