package workingset

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/fixture/together"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
)

// subproblemNorms drops every third row and every second column that has an upper bound. It returns ‖b‖, ‖c‖ and ‖A·1‖ of what is left.
func subproblemNorms(p *lp.Problem) []float64 {
	m := saddle.NewModel(p, scale.None(p), 1)
	team := kernel.NewTeam(m.Layout, 1)
	defer team.Close()
	s := Selection{make([]Status, len(m.Columns.Order)), make([]Status, len(m.Rows.Order))}
	for position, j := range m.Columns.Order {
		if p.ColumnAxis().Number(int(j))%2 == 0 && !math.IsInf(p.ColumnUpper[j], 0) {
			s.Columns[position] = AtUpper
		}
	}
	for position, i := range m.Rows.Order {
		if p.RowAxis().Number(int(i))%3 == 0 {
			s.Rows[position] = Slack
		}
	}
	sub := newSubproblem(m, s, 1)
	norms, product := sub.Norms(team), sub.Rows.NewVector()
	team.Multiply(sub.Rows, product, sub.Columns.Arrange(func(int) float64 { return 1 }))
	return []float64{norms.Bounds, norms.Cost, kernel.Length(team, product)}
}

func TestRanksShareTheSubproblemOfOneProcess(t *testing.T) {
	p := fixture.Plant(1, 200, 300, 4).Problem
	want := subproblemNorms(p)
	together.Run(3, func(g *ranks.Group) {
		if got := subproblemNorms(fixture.ShareOf(g, p)); !floats.EqualApprox(got, want, 1e-12) || floats.Min(got) == 0 {
			t.Errorf("rank %d has the norms %v, and one process %v", g.Rank(), got, want)
		}
	})
}
