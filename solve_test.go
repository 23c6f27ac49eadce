package restartsolve_test

import (
	"context"
	"math"
	"os/exec"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/mat"

	"github.com/restartsolve/restartsolve"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
)

func modelOf(p *lp.Problem) *restartsolve.Model {
	return &restartsolve.Model{
		Maximize: p.Sense == lp.Maximize, Cost: p.Cost, Offset: p.Offset, A: p.A,
		RowLower: p.RowLower, RowUpper: p.RowUpper, ColumnLower: p.ColumnLower, ColumnUpper: p.ColumnUpper,
	}
}

func TestEveryKindOfMatrixAtOnce(t *testing.T) {
	p := fixture.Plant(1, 20, 30, 4)
	want, err := restartsolve.Solve(t.Context(), modelOf(p.Problem), nil)
	if err != nil || want.Status != restartsolve.Optimal || math.Abs(want.Objective-p.Objective) > 1e-3 {
		t.Fatalf("%+v, %v", want, err)
	}
	halves := sparse.NewCOO(20, 30, nil, nil, nil)
	for range 2 {
		p.A.DoNonZero(func(i, j int, value float64) { halves.Set(i, j, value/2) })
	}
	var solves sync.WaitGroup
	for _, a := range []mat.Matrix{p.A, p.A, p.A.ToCSR(), p.A.ToDOK(), halves, p.A.ToDense(), mat.DenseCopyOf(p.A.T()).T()} {
		solves.Go(func() {
			m := modelOf(p.Problem)
			m.A = a
			if got, err := restartsolve.Solve(t.Context(), m, nil); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%T: %+v, %v", a, got, err)
			}
		})
	}
	solves.Wait()
}

func TestBadArgumentsAreErrors(t *testing.T) {
	type (
		model   = restartsolve.Model
		options = restartsolve.Options
	)
	for want, spoil := range map[string]func(*model, *options){
		"ColumnUpper has 0 values":   func(m *model, _ *options) { m.ColumnUpper = nil },
		"Cost has +Inf at 1":         func(m *model, _ *options) { m.Cost[1] = math.Inf(1) },
		"RowLower has NaN at 0":      func(m *model, _ *options) { m.RowLower[0] = math.NaN() },
		"is 2×2, and needs to be 3":  func(m *model, _ *options) { m.A = mat.NewDense(2, 2, nil) },
		"cannot be read":             func(m *model, _ *options) { m.A = (*sparse.CSR)(nil) },
		"column 4, which is outside": func(m *model, _ *options) { m.AddRow(0, 1, restartsolve.Term{Column: 4, Coefficient: 1}) },
		"column -1, which":           func(m *model, _ *options) { m.AddRow(0, 1, restartsolve.Term{Column: -1, Coefficient: 1}) },
		"row 3 has NaN in column 0":  func(m *model, _ *options) { m.AddRow(0, 1, restartsolve.Term{Coefficient: math.NaN()}) },
		"StartY has 1 values":        func(_ *model, o *options) { o.StartY = []float64{1} },
		"the tolerance":              func(_ *model, o *options) { o.Tolerance = math.NaN() },
	} {
		m, o := modelOf(fixture.Plant(1, 3, 4, 2).Problem), &options{}
		spoil(m, o)
		if _, err := restartsolve.Solve(t.Context(), m, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestStatusesCarryWhatTheyShould(t *testing.T) {
	unbounded, _ := fixture.PlantUnbounded(1, 5, 6, 3)
	crossed := &restartsolve.Model{}
	crossed.AddColumn(1, 2, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	slow := modelOf(fixture.Plant(1, 200, 300, 6).Problem)
	for _, c := range []struct {
		model           *restartsolve.Model
		options         restartsolve.Options
		status          restartsolve.Status
		hasX, hasY, ray bool
	}{
		{&restartsolve.Model{}, restartsolve.Options{}, restartsolve.Optimal, true, true, false},
		{modelOf(unbounded), restartsolve.Options{}, restartsolve.Unbounded, true, false, true},
		{crossed, restartsolve.Options{}, restartsolve.Infeasible, false, false, false},
		{slow, restartsolve.Options{IterationLimit: 5}, restartsolve.IterationLimit, true, true, false},
		{slow, restartsolve.Options{Progress: func(restartsolve.Progress) { cancel() }}, restartsolve.Interrupted, true, true, false},
	} {
		r, err := restartsolve.Solve(ctx, c.model, &c.options)
		if err != nil || r.Status != c.status || (r.X != nil) != c.hasX || (r.Y != nil) != c.hasY || (r.Ray != nil) != c.ray || math.IsNaN(r.Objective) == c.hasY {
			t.Errorf("want %s, got %+v, %v", c.status, r, err)
		}
	}
}

func TestNoLibraryOfTheCommandIsLinked(t *testing.T) {
	packages, err := exec.Command("go", "list", "-deps", ".").Output()
	if unwanted := regexp.MustCompile(`cobra|pflag|tablewriter|v1/plot|internal/report`).Find(packages); err != nil || unwanted != nil {
		t.Errorf("%s is linked, or %v", unwanted, err)
	}
}
