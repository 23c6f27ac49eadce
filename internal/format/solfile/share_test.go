package solfile_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/fixture/together"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/solfile"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

func TestARankKeepsOnlyItsShareOfASolution(t *testing.T) {
	p := fixture.Plant(1, 60, 90, 2)
	var text bytes.Buffer
	outcome := solfile.Outcome{Problem: p.Problem, Status: lp.Optimal, Answer: new(residual.Check(p.Problem, p.Optimum).Answer)}
	if err := outcome.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	together.Run(3, func(g *ranks.Group) {
		share := fixture.ShareOf(g, p.Problem)
		x, y := share.ColumnAxis().Deal(p.Optimum.X), share.RowAxis().Deal(p.Optimum.Y)
		source := input.New(t.Context(), "answer.sol", bytes.NewReader(text.Bytes()))
		defer source.Close()
		f, err := solfile.Read(source, share)
		switch {
		case err != nil:
			t.Error(err)
		case len(f.Columns) != len(x) || len(f.Rows) != len(y) || f.ColumnsElsewhere != 90-len(x) || f.RowsElsewhere != 60-len(y):
			t.Errorf("rank %d keeps %d columns and %d rows, and leaves %d and %d", g.Rank(), len(f.Columns), len(f.Rows), f.ColumnsElsewhere, f.RowsElsewhere)
		case !slices.Equal(solfile.Match(f.Columns, share.ColumnNames).Values, x) || !slices.Equal(solfile.Match(f.Rows, share.RowNames).Duals, y):
			t.Errorf("rank %d has other values than were written", g.Rank())
		}
	})
}
