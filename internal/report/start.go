package report

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/format/solfile"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// WarmStart counts how a solution file fits the model.
type WarmStart struct {
	Columns Overlap `json:"columns"`
	Rows    Overlap `json:"rows"`
}

// Overlap is that of the names in a file and in a model.
type Overlap struct {
	Matched int `json:"matched"`
	Missing int `json:"missing"` // from the file; these start at zero
	Unknown int `json:"unknown"` // to the model; these are ignored
}

// NewWarmStart counts the matched names. Values that the file's format omits, such as zeros, are not missing.
func NewWarmStart(p *lp.Problem, file *solfile.File, columns, rows solfile.Matched) *WarmStart {
	overlap := func(axis ranks.Axis, entries int, m solfile.Matched, values []float64, leftOut bool) (o Overlap) {
		g, named := p.Ranks(), 0
		o.Matched = g.Count(floats.Count(solfile.Stated, values[:axis.Owned()]))
		if !leftOut {
			o.Missing = axis.Len() - o.Matched
		}
		for _, found := range m.Found[:axis.Owned()] {
			named += bit(found)
		}
		o.Unknown = entries - g.Count(named)
		return o
	}
	rowEntries := len(file.Rows) + file.RowsElsewhere
	return &WarmStart{
		overlap(p.ColumnAxis(), len(file.Columns)+file.ColumnsElsewhere, columns, columns.Values, file.OmitsZeros),
		overlap(p.RowAxis(), rowEntries, rows, rows.Duals, rowEntries == 0 || file.OmitsDuals),
	}
}

// Mismatch is empty if everything matched.
func (w *WarmStart) Mismatch() string {
	if w.Columns.Missing+w.Rows.Missing+w.Columns.Unknown+w.Rows.Unknown == 0 {
		return ""
	}
	return fmt.Sprintf("%s and %s of the model have no value here; %s and %s here are not in the model",
		plural(w.Columns.Missing, "column"), plural(w.Rows.Missing, "row"), plural(w.Columns.Unknown, "column"), plural(w.Rows.Unknown, "row"))
}

// start adds where a solve began, unless that was at zero.
func (s *Solve) start(p *page) {
	switch w, resumed := s.WarmStart, s.Result.Resumed; {
	case resumed != nil && resumed.Exact:
		p.field("Start", "the checkpoint, at iteration "+count(resumed.Iterations))
	case resumed != nil && s.Ranks > 1:
		p.field("Start", "the checkpoint's point, at iteration "+count(resumed.Iterations))
	case resumed != nil:
		p.field("Start", "the checkpoint's point, at iteration "+count(resumed.Iterations)+" under other settings")
	case w != nil:
		unmatched := w.Columns.Missing + w.Rows.Missing + w.Columns.Unknown + w.Rows.Unknown
		p.field("Start", fmt.Sprintf("warm, with %s and %s; %s did not match",
			plural(w.Columns.Matched, "column"), plural(w.Rows.Matched, "row"), count(unmatched)))
	}
}

// Outcome is what a solution file holds. It shares the result's vectors.
func (s *Solve) Outcome() *solfile.Outcome {
	r := s.Result
	return &solfile.Outcome{
		Problem: s.Problem, Status: r.Status, Answer: r.Answer, Objective: r.Final.Objective, Ray: r.Ray,
		PrimalFeasible: r.PrimalFeasible, DualFeasible: r.DualFeasible,
	}
}
