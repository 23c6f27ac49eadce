package kernel

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/restartsolve/restartsolve/internal/fixture"
)

func TestDenseProductsAgreeWithTheLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size, seed := rapid.IntRange(0, 400), rapid.Uint64().Draw(t, "seed")
		a := fixture.Plant(seed, size.Draw(t, "rows"), size.Draw(t, "columns"), 40).A
		layout, random := NewDenseLayout(a, -2), rand.New(rand.NewPCG(seed, 1))
		for transposed, sides := range map[bool][2]*Side{false: {layout.Columns, layout.Rows}, true: {layout.Rows, layout.Columns}} {
			from, to := sides[0], sides[1]
			in := from.Arrange(func(int) float64 { return float64(random.IntN(3) - 1) }) // so every sum is exact
			want := make([]float64, to.Len()+2*Lanes)
			a.MulVecTo(want[Lanes:][:len(to.Order)], transposed, from.Collect(in))
			floats.Scale(-2, want)
			floats.AddConst(guard, want[:Lanes])
			floats.AddConst(guard, want[Lanes+to.Len():])
			for _, r := range append(tuned(), portable) {
				restore, got := use(r), make([]float64, len(want))
				floats.AddConst(guard, got)
				NewWorkers(1).Multiply(to, got[Lanes:][:to.Len()], in)
				if restore(); !floats.Equal(got, want) {
					t.Fatalf("%s: the product or its guards differ (transposed: %v)", r.name, transposed)
				}
			}
		}
	})
}

func TestCentredNormAgreesWithSVD(t *testing.T) {
	const rows, columns = 40, 70
	a := fixture.Plant(1, rows, columns, 30).A
	centring := func(n int) *mat.Dense {
		p := mat.NewDense(n, n, nil)
		p.Apply(func(i, j int, _ float64) float64 { return map[bool]float64{true: 1}[i == j] - 1/float64(n) }, p)
		return p
	}
	var centred mat.Dense
	var svd mat.SVD
	centred.Product(centring(rows), a.ToDense(), centring(columns))
	svd.Factorize(&centred, mat.SVDNone)
	got, err := CentredNorm(t.Context(), NewDenseLayout(a, 1), NewWorkers(1))
	if want := svd.Values(nil)[0]; err != nil || got > want*(1+1e-9) || got < want*(1-1e-4) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}
