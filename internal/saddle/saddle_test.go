package saddle_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

func TestScaledPointsMeanTheSameOnTheModelAsRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(0, 30)
		p := fixture.Plant(rapid.Uint64().Draw(t, "seed"), size.Draw(t, "rows"), size.Draw(t, "columns"), 4).Problem
		model := saddle.NewModel(p, scale.Equilibrate(t.Context(), p))
		team := kernel.NewTeam(model.Layout, 1)
		method := pdhg.NewHalpern(model.Space(team, model.Origin()))
		method.SetSteps(saddle.NewSteps(0.9, 1))
		method.Initialize(model.Origin())
		method.Advance(t.Context(), 3)

		solution := model.Restore(method.Output())
		got, want := saddle.NewGauge(model, team, residual.Norms{}).Read(method.Output()), residual.Check(p, solution)
		if !want.Admissible || !floats.EqualApprox(
			[]float64{got.Objective, got.DualObjective, got.Primal, got.Dual},
			[]float64{want.Objective, want.DualObjective, want.Primal, want.Dual}, 1e-10) {
			t.Fatalf("the gauge reads %+v, the check %+v", got, want)
		}
	})
}

func TestBoundsSurviveScalingExactly(t *testing.T) {
	p := fixture.Parse(t, "ROWS\n E e\n G g\n G h\nCOLUMNS\n a e 1 g 1\n b e 1\n c h 1\n d h 1\n"+
		"BOUNDS\n LO a 1\n UP b 1\n UP c 2\n FX d 1\nENDATA")
	const factor = 49 // 1/49·49 is not 1 in doubles
	model := saddle.NewModel(p, scale.Factors{Row: []float64{1, 1, 1}, Column: slices.Repeat([]float64{factor}, 4)})
	point := restart.Point{
		X: model.Columns.Arrange(func(int) float64 { return 1.0 / factor }),
		Y: model.Rows.Arrange(func(i int) float64 { return []float64{0, 5, 0}[i] }),
	}
	if got, want := residual.ActiveSetOf(p, model.Restore(point)), (residual.ActiveSet{AtLower: 2, AtUpper: 1, Between: 1, BindingRows: 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := model.Restore(point).X; !slices.Equal(got, []float64{1, 1, math.Nextafter(1, 0), 1}) {
		t.Errorf("got %v", got)
	}
}

func TestBalancer(t *testing.T) {
	even := residual.Errors{Primal: 1, Dual: 1}
	for _, c := range []struct {
		name   string
		moved  saddle.Movement
		errors residual.Errors
		want   float64 // from a ratio of 1
	}{
		{"balanced", saddle.Movement{Primal: 3, Dual: 3}, even, 1},
		{"x moves further", saddle.Movement{Primal: 10, Dual: 1}, even, math.Pow(100, 0.71)},
		{"a zero residual is not extreme", saddle.Movement{Primal: 1, Dual: 10}, residual.Errors{Primal: 1}, math.Pow(100, -0.71)},
		{"only x moves", saddle.Movement{Primal: 1}, even, 100},
		{"only y moves", saddle.Movement{Dual: 1}, even, 0.01},
		{"nothing moves", saddle.Movement{}, even, 1},
	} {
		if got := new(saddle.NewBalancer(1)).Update(c.moved, c.errors); math.Abs(got/c.want-1) > 1e-12 {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}

	b, moved := saddle.NewBalancer(1), saddle.Movement{Primal: 10, Dual: 1}
	best := b.Update(moved, even)
	b.Update(moved, residual.Errors{Primal: 1e3, Dual: 1})
	if got := b.Update(moved, residual.Errors{Primal: 1e9, Dual: 1}); got != best {
		t.Errorf("extreme residuals led to %v, not back to %v", got, best)
	}
}
