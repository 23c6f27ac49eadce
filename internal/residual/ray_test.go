package residual_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

func TestPlantedRaysHoldAndNoneHoldsBesideAnOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed, rows, columns := rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, 12).Draw(t, "rows"), rapid.IntRange(1, 12).Draw(t, "columns")
		solvable := fixture.Plant(seed, rows, columns, 4).Problem
		for _, plant := range []func(uint64, int, int, int) (*lp.Problem, *lp.Ray){fixture.PlantInfeasible, fixture.PlantUnbounded} {
			if p, ray := plant(seed, rows, columns, 4); !residual.CheckRay(p, ray).Holds() || residual.CheckRay(solvable, ray).Holds() {
				t.Fatalf("the ray %+v gives %+v", ray, residual.CheckRay(p, ray))
			}
		}
	})
}

func TestRaysThatProveNothing(t *testing.T) {
	for _, c := range []struct {
		name, model string
		ray         lp.Ray
	}{
		{"a forbidden sign", "ROWS; N z; G a; L b;COLUMNS; x a -1 b 0;RHS; a 1", lp.Ray{OverRows: true, Values: []float64{1, 1e-20}}},
		{"a tiny violation, with x = 1e9 feasible", "ROWS; N z; G a;COLUMNS; x a 1e-9;RHS; a 1", lp.Ray{OverRows: true, Values: []float64{1}}},
		{"a ray objective within rounding", "ROWS; N z; G a; L b;COLUMNS; x a 1 b 1;RHS; a 1.0000000000001 b 1", lp.Ray{OverRows: true, Values: []float64{1, -1}}},
		{"a bound in the way", "ROWS; N z;COLUMNS; x z -1;BOUNDS; UP x 1e19", lp.Ray{Values: []float64{1}}},
		{"a row in the way", "ROWS; N z; L a;COLUMNS; x z -1 a 1e-14;RHS; a 1", lp.Ray{Values: []float64{1}}},
		{"the wrong sense", "OBJSENSE; MAX;ROWS; N z;COLUMNS; x z -1", lp.Ray{Values: []float64{1}}},
		{"zero", "ROWS; N z;COLUMNS; x z -1", lp.Ray{Values: []float64{0}}},
	} {
		if report := residual.CheckRay(parse(t, c.model), &c.ray); report.Holds() {
			t.Errorf("%s: %+v holds", c.name, report)
		}
	}
}
