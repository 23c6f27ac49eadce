package solve

import (
	"context"
	"flag"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/checkpoint"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/solve/kkt"
)

func TestNumericalFaults(t *testing.T) {
	answers, err := expected.Read(filepath.Join(fixture.Root(), "testdata", "numerics"))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range answers {
		p := fixture.Read(t, want.Path)
		for k := range 8 {
			s := with(func(s *Settings) {
				s.Tolerance, s.Presolve, s.IterationLimit = []float64{1e-6, 1e-8}[k&1], k&2 == 0, 200_000
			})
			if k&4 != 0 {
				s.Without = []Technique{Finish}
			}
			r := Solve(t.Context(), p, s)
			// PDHG alone needs about 1/(1 − discount) iterations for each digit, and a growth chain's last digits come slowly.
			slow := strings.Contains(want.Path, "discount") || strings.Contains(want.Path, "growth")
			honestLimit := !s.Uses(Finish) && slow && r.Status == lp.IterationLimit && near(r.Final.Objective, *want.Objective, 1)
			if !honestLimit && !(want.Agrees(string(r.Status), r.Final.Objective, s.Tolerance) && backed(p, r, s.Tolerance)) {
				t.Errorf("%s, tolerance %g, presolve %v, without %v: %s at %v", filepath.Base(want.Path), s.Tolerance, s.Presolve, s.Without, r.Status, r.Final.Objective)
			}
		}
	}
}

// inUnits multiplies the costs, and all bounds, by a factor each.
func inUnits(p *lp.Problem, price, quantity float64) *lp.Problem {
	times := func(factor float64, values []float64) []float64 {
		return floats.ScaleTo(slices.Clone(values), factor, values)
	}
	q := *p
	q.Cost, q.Offset = times(price, p.Cost), price*quantity*p.Offset
	q.RowLower, q.RowUpper = times(quantity, p.RowLower), times(quantity, p.RowUpper)
	q.ColumnLower, q.ColumnUpper = times(quantity, p.ColumnLower), times(quantity, p.ColumnUpper)
	return &q
}

var mostNonzeros = flag.Int("units.nonzeros", 3000, "the largest model that TestNetlibInOtherUnits solves")

func TestNetlibInOtherUnits(t *testing.T) {
	fixture.SkipIfShort(t)
	answers, err := expected.Read(fixture.Data(t, "netlib"))
	if err != nil {
		t.Fatal(err)
	}
	for name, units := range map[string][2]float64{"tiny costs": {1e-9, 1}, "huge costs": {1e9, 1}, "tiny bounds": {1, 1e-9}, "huge bounds": {1, 1e9}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, without := range [][]Technique{nil, {Finish}} {
				solved, tried := 0, 0
				for _, want := range answers {
					p := inUnits(fixture.Read(t, want.Path), units[0], units[1])
					if p.Nonzeros() > *mostNonzeros {
						continue
					}
					tried++
					r := Solve(t.Context(), p, with(func(s *Settings) { s.Tolerance, s.IterationLimit, s.Without, s.Threads = 1e-6, 20_000, without, 1 }))
					if want.Agrees(string(r.Status), r.Final.Objective/units[0]/units[1], 1e-6) {
						solved++
					} else if r.Status != lp.IterationLimit && r.Trouble != lp.OutOfDigits {
						t.Errorf("%s without %v: %s at %v", p.Name, without, r.Status, r.Final.Objective)
					}
				}
				if t.Logf("%d of %d solved without %v", solved, tried, without); 2*solved < tried {
					t.Fail()
				}
			}
		})
	}
}

// Each of these once passed the five classic tests far from its optimum, or was made infeasible by folding.
func TestModelsThatMisledTheSolver(t *testing.T) {
	fixture.SkipIfShort(t)
	for file, want := range map[string]float64{
		"netlib/ganges.mps.gz": -109585.73613, "hard/pltexpa4-6.mps.gz": -19.599417382, "hard/neos-5093327-huahum.mps.gz": 3934,
	} {
		r := Solve(t.Context(), fixture.Read(t, fixture.Data(t, file)), with(func(s *Settings) { s.Tolerance, s.Without = 1e-4, []Technique{Finish} }))
		if r.Status != lp.Optimal || !near(r.Final.Objective, want, 1e-2) {
			t.Errorf("%s: %s at %v", file, r.Status, r.Final.Objective)
		}
	}
}

func TestAWarmStartIsHeldToTheModelsUnits(t *testing.T) {
	p := fixture.Read(t, filepath.Join(fixture.Root(), "testdata", "numerics", "tiny-costs-optimal-at-start.lp"))
	zero := &lp.Solution{X: make([]float64, p.Columns()), Y: make([]float64, p.Rows())}
	if r := Solve(t.Context(), p, with(func(s *Settings) { s.Start, s.IterationLimit, s.Presolve = zero, 0, false })); r.Status != lp.IterationLimit {
		t.Errorf("%s at %v", r.Status, r.Final.Objective)
	}
}

// The start has no gap and small relative residuals, while the iterates' gap stays near 1 for a long time.
func TestALimitDoesNotReturnTheStart(t *testing.T) {
	fixture.SkipIfShort(t)
	p := fixture.Read(t, fixture.Data(t, "hard/radiationm40-10-02.mps.gz"))
	r := Solve(t.Context(), p, with(func(s *Settings) { s.IterationLimit, s.Without = 3000, []Technique{Finish} }))
	if r.Status != lp.IterationLimit || !near(r.Final.Objective, 155306.7, 0.8) {
		t.Errorf("%s with %+v", r.Status, r.Final)
	}
}

func TestWhichPointIsBest(t *testing.T) {
	at := func(objective, gap, primal, y float64) (m measurement) {
		m.Errors = residual.Errors{Objective: objective, DualObjective: objective - gap, Primal: primal, Norms: residual.Norms{Bounds: 1000}}
		m.Scaled, m.point = kkt.Sizes{Primal: primal, Y: y}, restart.Point{X: []float64{objective}}
		return m
	}
	start := at(0, 0, 1, 0)
	for name, c := range map[string]struct {
		earlier, later measurement
		want           float64
	}{
		"a feasible point beats the start":       {start, at(90, 5000, 1e-7, 80), 90},
		"a rough objective beats the start":      {start, at(80, 1, 0.1, 80), 80},
		"so does a later point that knows less":  {start, at(70, 500, 2, 80), 70},
		"a diverged point does not":              {start, at(1e9, 1e9, 1e9, 80), 0},
		"the smaller residual wins near the end": {at(81, 1e-4, 1e-5, 80), at(82, 1e-2, 1e-6, 80), 81},
	} {
		var b best
		b.consider(c.earlier, 0, residual.Errors.Relative)
		if b.consider(c.later, 100, residual.Errors.Relative); b.Point.X[0] != c.want {
			t.Errorf("%s: the best has the objective %v", name, b.Point.X[0])
		}
	}
}

func TestAnInterruptAtAnySampleIsSaved(t *testing.T) {
	p := illConditioned(t)
	samples := 0
	want := Solve(t.Context(), p, with(func(s *Settings) { s.Record = func(Sample) { samples++ } }))
	for at := range samples - 1 {
		ctx, interrupt := context.WithCancel(t.Context())
		var saved *checkpoint.File
		seen := 0
		cut := Solve(ctx, p, with(func(s *Settings) {
			s.Checkpoints = &Checkpoints{Interval: time.Hour, Save: func(f *checkpoint.File) { saved = f }}
			s.Record = func(Sample) {
				if seen++; seen > at {
					interrupt()
				}
			}
		}))
		if interrupt(); cut.Status != lp.Interrupted {
			continue
		}
		got, _ := saves(t, p, variants["default"], saved)
		if saved.Iterations != cut.Final.Iterations || !reflect.DeepEqual(got.Answer, want.Answer) {
			t.Errorf("sample %d: stopped at %d, saved at %d, and ends at %+v", at, cut.Final.Iterations, saved.Iterations, got.Final)
		}
	}
}

func TestALimitInTheSetUpIsSaved(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	p := fixture.Plant(4, 30, 40, 5).Problem
	var saved *checkpoint.File
	Solve(ctx, p, with(func(s *Settings) { s.Checkpoints = &Checkpoints{Save: func(f *checkpoint.File) { saved = f }} }))
	if saved == nil {
		t.Fatal("nothing was saved")
	}
	if got, _ := saves(t, p, variants["default"], saved); got.Status != lp.Optimal {
		t.Errorf("the resumed solve ends with %s", got.Status)
	}
}
