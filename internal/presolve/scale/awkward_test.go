package scale_test

import (
	"math"
	"slices"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
)

func TestDustDoesNotSteer(t *testing.T) {
	clean := scale.Equilibrate(t.Context(), fixture.Parse(t, "Minimize\n x + y + z\nSubject To\n 0.3 x + 7 y >= 1\n 2 y - 5 z >= 1\nEnd"))
	dusty := scale.Equilibrate(t.Context(), fixture.Parse(t, "Minimize\n x + y + z\nSubject To\n 0.3 x + 7 y + 1e-17 z >= 1\n 2 y - 5 z >= 1\nEnd"))
	if !slices.Equal(clean.Row, dusty.Row) || !slices.Equal(clean.Column, dusty.Column) {
		t.Errorf("got %v, want %v", dusty, clean)
	}
}

func TestAGuideEvensOutAGrowthChain(t *testing.T) {
	p := fixture.Parse(t, "Minimize\n 0 x + 0 y + z\nSubject To\n x = 1\n y - 1000 x = 0\n z - 1000 y = 0\nEnd")
	guide := lp.Solution{X: []float64{1, 1e3, 1e6}, Y: []float64{1e6, 1e3, 1}}
	f := scale.Guided(p, scale.None(p), guide)
	p.A.DoNonZero(func(i, j int, value float64) {
		if scaled := math.Abs(f.Row[i] * value * f.Column[j]); scaled < 0.4 || scaled > 1 {
			t.Errorf("entry %d, %d is %v", i, j, scaled)
		}
	})
}
