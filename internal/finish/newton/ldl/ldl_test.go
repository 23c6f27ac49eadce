package ldl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

func sparseOf(dense *mat.SymDense) *Matrix {
	a := &Matrix{Start: []int32{0}}
	for i := range dense.SymmetricDim() {
		for j := range dense.SymmetricDim() {
			if value := dense.At(i, j); i != j && value != 0 {
				a.Index, a.Values = append(a.Index, int32(j)), append(a.Values, value)
			}
		}
		a.Start, a.Diagonal = append(a.Start, int32(len(a.Index))), append(a.Diagonal, dense.At(i, i))
	}
	return a
}

func TestSolvesQuasiDefiniteSystems(t *testing.T) {
	var f Factor // one for all, as a solve has
	rapid.Check(t, func(r *rapid.T) {
		m, n, density := rapid.IntRange(1, 150).Draw(r, "m"), rapid.IntRange(0, 60).Draw(r, "n"), rapid.Float64Range(0, 1).Draw(r, "density")
		random, dense := rand.New(rand.NewPCG(rapid.Uint64().Draw(r, "seed"), 0)), mat.NewSymDense(m+n, nil)
		want := make([]float64, m+n)
		for i := range want {
			want[i] = random.NormFloat64()
			dense.SetSym(i, i, math.Copysign(0.01+random.Float64(), float64(m-i)-0.5))
			for j := m; j < m+n && i < m; j++ {
				if random.Float64() < density*density || j == m {
					dense.SetSym(i, j, random.NormFloat64())
				}
			}
		}
		a, got := sparseOf(dense), make([]float64, m+n)
		mat.NewVecDense(m+n, got).MulVec(dense, mat.NewVecDense(m+n, want))
		order, _ := Order(t.Context(), a, math.MaxInt)
		if sorted := slices.Compact(slices.Sorted(slices.Values(order))); len(sorted) != m+n || len(order) != m+n {
			r.Fatalf("%v is no permutation", order)
		}
		f.Analyse(a, order, math.MaxInt)
		f.Compute(t.Context(), a)
		if f.Solve(got); !floats.EqualApprox(got, want, 1e-8) {
			r.Fatalf("off by %v", floats.Distance(got, want, 2))
		}
	})
}

// In its natural order a k×k grid fills in k³ entries, and a tree need not fill at all.
func TestOrderKeepsFillLow(t *testing.T) {
	const k = 30
	grid, tree := mat.NewSymDense(k*k, nil), mat.NewSymDense(k*k, nil)
	for i := 1; i < k*k; i++ {
		tree.SetSym(i, (i-1)/3, 1)
		if i%k > 0 {
			grid.SetSym(i, i-1, 1)
		}
		if i >= k {
			grid.SetSym(i, i-k, 1)
		}
	}
	for dense, most := range map[*mat.SymDense]int{grid: k * k * k * 2 / 5, tree: k*k - 1} {
		a := sparseOf(dense)
		order, _ := Order(t.Context(), a, math.MaxInt)
		if entries, _, ok := new(Factor).Analyse(a, order, most); !ok {
			t.Errorf("%d entries or more, want at most %d", entries, most)
		}
		if order, _ := Order(t.Context(), a, 100); order != nil {
			t.Error("the order has ignored its budget")
		}
	}
}
