package presolve_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/solve"
	"github.com/restartsolve/restartsolve/internal/solve/certificate"
)

// twice puts two copies of a model side by side, which gives folding something to find.
func twice(p *lp.Problem) *lp.Problem {
	var a lp.Columns
	for copy := range 2 {
		for j := range p.Columns() {
			rows, values := p.Column(j)
			for k, i := range rows {
				a.Add(i+copy*p.Rows(), values[k])
			}
			a.End()
		}
	}
	both := func(values []float64) []float64 { return slices.Repeat(values, 2) }
	return &lp.Problem{
		Sense: p.Sense, Offset: 2 * p.Offset, Cost: both(p.Cost), A: a.Matrix(2 * p.Rows()),
		RowLower: both(p.RowLower), RowUpper: both(p.RowUpper), ColumnLower: both(p.ColumnLower), ColumnUpper: both(p.ColumnUpper),
	}
}

// eachCase presolves small planted models with each rule, and fails if a rule has too little to do.
func eachCase(t *testing.T, plant func(seed uint64, rows, columns int) *lp.Problem, check func(p *lp.Problem, reduced *presolve.Presolved, seed uint64) bool) {
	t.Helper()
	for name, run := range presolve.Alone {
		reductions := 0
		for seed := range uint64(1000) {
			p := plant(seed, 1+int(seed%7), 1+int(seed%9))
			if name == "folding" {
				p = twice(p)
			}
			if reduced := run(t.Context(), p); reduced.Removed != nil {
				if reductions++; !check(p, reduced, seed) {
					t.Errorf("%s fails on seed %d", name, seed)
				}
			}
		}
		if reductions < 10 {
			t.Errorf("%s has reduced only %d models", name, reductions)
		}
	}
}

func solvePlainly(t *testing.T, p *lp.Problem) solve.Result {
	t.Helper()
	settings := solve.DefaultSettings()
	settings.Presolve, settings.Tolerance, settings.IterationLimit = false, 1e-11, 100_000
	return solve.Solve(t.Context(), p, settings)
}

func optimal(p *lp.Problem, s lp.Solution) bool {
	return residual.Check(p, residual.Admit(p, s)).Optimal(1e-8)
}

func TestOptimaMapBothWays(t *testing.T) {
	plant := func(seed uint64, rows, columns int) *lp.Problem { return fixture.Plant(seed, rows, columns, 3).Problem }
	eachCase(t, plant, func(p *lp.Problem, reduced *presolve.Presolved, _ uint64) bool {
		small, whole := solvePlainly(t, reduced.Problem), solvePlainly(t, p)
		return small.Status == lp.Optimal && math.Abs(small.Final.Objective-whole.Final.Objective) < 1e-6 &&
			optimal(p, reduced.Restore(small.Answer.Solution)) && optimal(reduced.Problem, reduced.Reduce(whole.Answer.Solution))
	})
}

func TestRaysMapBack(t *testing.T) {
	for want, plant := range map[lp.Status]func(uint64, int, int, int) (*lp.Problem, *lp.Ray){lp.Infeasible: fixture.PlantInfeasible, lp.Unbounded: fixture.PlantUnbounded} {
		eachCase(t, func(seed uint64, rows, columns int) *lp.Problem {
			p, _ := plant(seed, rows, columns, 3)
			return p
		}, func(p *lp.Problem, reduced *presolve.Presolved, _ uint64) bool {
			small := solvePlainly(t, reduced.Problem)
			if small.Status != want {
				return false
			}
			ray, _ := certificate.Polish(t.Context(), p, reduced.RestoreRay(small.Ray), 1e4)
			return ray != nil
		})
	}
}

// In xₖ ≤ 3xₖ₋₁ with x₀ = 0, the dual of the first row is 3ᵏ.
func TestAChainOfForcingRowsStopsBeforeItsDualsExplode(t *testing.T) {
	var rows, columns strings.Builder
	for k := range 100 {
		fmt.Fprintf(&rows, " L r%d\n", k)
		fmt.Fprintf(&columns, " x%d z -1 r%d 1\n x%[1]d r%[3]d -3\n", k, k, k+1)
	}
	p := fixture.Parse(t, "ROWS\n N z\n"+rows.String()+" L r100\nCOLUMNS\n"+columns.String()+"ENDATA")
	reduced := presolve.Run(t.Context(), p, presolve.Options{Reduce: true})
	y := reduced.Restore(lp.Solution{X: make([]float64, reduced.Columns()), Y: make([]float64, reduced.Rows())}).Y
	if largest := -slices.Min(y); largest < 1e3 || largest > 1e8 {
		t.Errorf("the largest dual is %v", largest)
	}
}

func TestFoldingQuartersTheQAPRelaxations(t *testing.T) {
	for file, want := range map[string][2]int{"qap15.mps.gz": {2121, 5970}, "nug08-3rd.packed": {4938, 5112}} {
		folded := presolve.Run(t.Context(), fixture.Read(t, fixture.Data(t, "mittelmann/"+file)), presolve.Options{Fold: true})
		if got := [2]int{folded.Rows(), folded.Columns()}; got != want {
			t.Errorf("%s: got %v, want %v", file, got, want)
		}
	}
}
