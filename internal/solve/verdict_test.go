package solve

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	simplex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

// backed reports whether a result carries the proof that its status needs.
func backed(p *lp.Problem, r Result, tolerance float64) bool {
	switch r.Status {
	case lp.Optimal:
		return residual.Check(p, r.Answer.Solution).Optimal(tolerance)
	case lp.Infeasible:
		return r.Crossing != nil || r.Ray.OverRows && residual.CheckRay(p, r.Ray).Holds()
	case lp.Unbounded:
		return !r.Ray.OverRows && residual.CheckRay(p, r.Ray).Holds() && residual.Check(p, r.Answer.Solution).PrimalFeasible(tolerance)
	}
	return true
}

func TestPlantedVerdictsInEveryDisguise(t *testing.T) {
	averaged := with(func(s *Settings) { s.Method, s.Presolve = pdhg.Averaged, false }) // presolve would leave it little to do
	for seed := range uint64(150) {
		rows, columns := 1+int(seed%11), 1+int(seed%13)
		planted := fixture.Plant(seed, rows, columns, 4)
		infeasible, _ := fixture.PlantInfeasible(seed, rows, columns, 4)
		unbounded, _ := fixture.PlantUnbounded(seed, rows, columns, 4)
		for want, plain := range map[lp.Status]*lp.Problem{lp.Optimal: planted.Problem, lp.Infeasible: infeasible, lp.Unbounded: unbounded} {
			for k, p := range []*lp.Problem{plain, fixture.Disguise(plain, seed, 1), fixture.Disguise(plain, seed, 100)} {
				for name, settings := range map[string]Settings{"default": variants["default"], "unpresolved": variants["unpresolved"], "pdhg": averaged} {
					r := Solve(t.Context(), p, settings)
					if r.Status != want || !backed(p, r, 1e-8) ||
						want == lp.Optimal && math.Abs(r.Final.Objective-planted.Objective) > 1e-4*(1+math.Abs(planted.Objective)) {
						t.Errorf("%s, seed %d, disguise %d: %s at %v, want %s", name, seed, k, r.Status, r.Final.Objective, want)
					}
				}
			}
		}
	}
}

// bySimplex solves min cᵀx with Ax + s = b and x, s ≥ 0, the form that gonum takes.
func bySimplex(p *lp.Problem) (lp.Status, float64) {
	m, n := p.Rows(), p.Columns()
	a := mat.NewDense(m, n+m, nil)
	a.Copy(p.A)
	for i := range m {
		a.Set(i, n+i, 1)
	}
	objective, _, err := simplex.Simplex(append(p.Cost[:n:n], make([]float64, m)...), a, p.RowUpper, 1e-10, nil)
	for cause, status := range map[error]lp.Status{nil: lp.Optimal, simplex.ErrInfeasible: lp.Infeasible, simplex.ErrUnbounded: lp.Unbounded} {
		if errors.Is(err, cause) {
			return status, objective
		}
	}
	return "", 0
}

func TestAgreementWithSimplex(t *testing.T) {
	met := map[lp.Status]int{}
	for seed := range uint64(400) {
		p := fixture.Plant(seed, 2+int(seed%4), 2+int(seed%5), 5).Problem
		p.Sense, p.Offset = lp.Minimize, 0
		for i := range p.RowLower {
			p.RowLower[i], p.RowUpper[i] = math.Inf(-1), 4+6*math.Sin(float64(seed)*7+float64(i)*3)
		}
		emptyColumn := false // gonum calls that unbounded without a look at the rows
		for j := range p.Cost {
			p.ColumnLower[j], p.ColumnUpper[j], p.Cost[j] = 0, math.Inf(1), 0.3+math.Cos(float64(seed)*5+float64(j))
			emptyColumn = emptyColumn || p.A.ColNNZ(j) == 0
		}
		if emptyColumn {
			continue
		}
		want, objective := bySimplex(p)
		met[want]++
		for _, name := range []string{"default", "unpresolved"} {
			r := Solve(t.Context(), p, variants[name])
			if r.Status != want || want == lp.Optimal && math.Abs(r.Final.Objective-objective) > 1e-6*(1+math.Abs(objective)) {
				t.Errorf("%s, seed %d: %s at %v, but simplex has %s at %v", name, seed, r.Status, r.Final.Objective, want, objective)
			}
		}
	}
	if len(met) != 3 {
		t.Errorf("the models gave only %v", met)
	}
}

// chain has x₀ ≥ 1 and xₖ ≥ growth·xₖ₋₁, and minimises the last.
func chain(length int, growth float64) string {
	var rows, columns strings.Builder
	for k := range length {
		fmt.Fprintf(&rows, " G r%d\n", k)
		fmt.Fprintf(&columns, " x%d r%d 1 r%d %g\n", k, k, k+1, -growth)
	}
	return fmt.Sprintf("ROWS\n N z\n%s G r%d\nCOLUMNS\n%s last r%d 1 z 1\nRHS\n r0 1\nENDATA", &rows, length, &columns, length)
}

func TestFarFromTheOriginIsNoVerdict(t *testing.T) {
	const wedge = "ROWS\n N z\n G a\n L b\nCOLUMNS\n x z 1 a 1\n x b 1\n y a -1 b -%v\nRHS\n a 1\nENDATA"  // y ≥ 1/ε
	const spike = "ROWS\n N z\n L a\n G b\nCOLUMNS\n x z -1 a 1\n x b 1\n y a -1 b -%v\nRHS\n a 1\nENDATA" // y ≤ 1/ε
	models := []string{chain(6, 10), chain(12, 10), chain(5, 1e3), chain(40, 2)}
	for _, slope := range []float64{1 + 1e-4, 1 + 1e-7, 1 + 1e-10} {
		models = append(models, fmt.Sprintf(wedge, slope), fmt.Sprintf(spike, slope))
	}
	for _, text := range models {
		for name, settings := range variants {
			settings.IterationLimit = 20_000
			p := fixture.Parse(t, text)
			if r := Solve(t.Context(), p, settings); r.Status.HasNoOptimum() || !backed(p, r, settings.Tolerance) {
				t.Errorf("%s: %s for\n%s", name, r.Status, text)
			}
		}
	}
}

func TestALimitBeforeTheFeasiblePoint(t *testing.T) {
	p, _ := fixture.PlantUnbounded(3, 40, 60, 5)
	whole := Solve(t.Context(), p, variants["unpresolved"])
	r := Solve(t.Context(), p, with(func(s *Settings) { s.Presolve, s.IterationLimit = false, whole.Final.Iterations-control.ShortestBatch }))
	if whole.Status != lp.Unbounded || r.Status != lp.InfeasibleOrUnbounded || r.Answer != nil || !residual.CheckRay(p, r.Ray).Holds() {
		t.Errorf("%s without a limit, and %s with it", whole.Status, r.Status)
	}
}
