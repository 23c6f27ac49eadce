package presolve

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// folding merges the rows, and the columns, of each class of an equitable partition. Some optimum is constant on each class.
// The variable of a class of size n is √n times that constant, which preserves every norm.
type folding struct {
	rows, columns classes
}

// classes are numbered in the order of their first members, which keeps the model's locality.
type classes struct {
	of    []int32
	first []int32
	root  []float64 // √size of each class
}

func newClasses(c *colouring) classes {
	result, numbers := classes{of: c.class}, make([]int32, len(c.sizes))
	for k, class := range c.class {
		if numbers[class] == 0 {
			result.first, result.root = append(result.first, int32(k)), append(result.root, math.Sqrt(float64(c.sizes[class])))
			numbers[class] = int32(len(result.first))
		}
		result.of[k] = numbers[class] - 1
	}
	return result
}

// shared folds values that are constant on each class.
func (c classes) shared(values []float64) []float64 {
	folded := pick(values, c.first)
	for class, root := range c.root {
		folded[class] *= root
	}
	return folded
}

func (c classes) fold(values []float64) []float64 {
	folded := make([]float64, len(c.first))
	for k, class := range c.of {
		folded[class] += values[k] / c.root[class]
	}
	return folded
}

func (c classes) unfold(folded []float64) []float64 {
	values := make([]float64, len(c.of))
	for k, class := range c.of {
		values[k] = folded[class] / c.root[class]
	}
	return values
}

// holds checks the classes without the hashes that found them, so that a collision cannot change the model.
func (f *folding) holds(p *lp.Problem) bool {
	return agree(f.columns, p.Cost, p.ColumnLower, p.ColumnUpper) && agree(f.rows, p.RowLower, p.RowUpper) && f.equitable(p)
}

// agree reports whether each vector is constant on each class.
func agree[T float64 | uint64](c classes, vectors ...[]T) bool {
	for _, values := range vectors {
		for k, class := range c.of {
			if values[k] != values[c.first[class]] {
				return false
			}
		}
	}
	return true
}

// equitable multiplies A and Aᵀ by random vectors that are constant on each class. The products must be so too.
// The arithmetic is on the entries' bits, modulo 2⁶⁴, and so has no rounding.
func (f *folding) equitable(p *lp.Problem) bool {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(c classes) []uint64 {
		weights := make([]uint64, len(c.first))
		for class := range weights {
			weights[class] = random.Uint64()
		}
		return weights
	}
	x, y := draw(f.columns), draw(f.rows)
	ax, aty := make([]uint64, p.Rows()), make([]uint64, p.Columns())
	for j, class := range f.columns.of {
		rows, values := p.Column(j)
		for k, i := range rows {
			entry := bits.RotateLeft64(math.Float64bits(values[k]), 12) // the sign and the exponent come first
			ax[i] += entry * x[class]
			aty[j] += entry * y[f.rows.of[i]]
		}
	}
	return agree(f.rows, ax) && agree(f.columns, aty)
}

func (f *folding) apply(p *lp.Problem) *lp.Problem {
	rows, columns := f.rows, f.columns
	var a lp.Columns
	sums := make([]float64, len(rows.first))
	for class, j := range columns.first {
		index, values := p.Column(int(j))
		for k, i := range index {
			sums[rows.of[i]] = sum(sums[rows.of[i]], values[k])
		}
		for _, i := range index {
			row := rows.of[i]
			a.Add(int(row), sums[row]*columns.root[class]/rows.root[row])
			sums[row] = 0
		}
		a.End()
	}
	return &lp.Problem{
		Sense: p.Sense, Offset: p.Offset, Cost: columns.shared(p.Cost), A: a.Matrix(len(rows.first)),
		RowLower: rows.shared(p.RowLower), RowUpper: rows.shared(p.RowUpper),
		ColumnLower: columns.shared(p.ColumnLower), ColumnUpper: columns.shared(p.ColumnUpper),
	}
}

func (f *folding) postsolve(s lp.Solution, _ float64) lp.Solution {
	return lp.Solution{X: f.columns.unfold(s.X), Y: f.rows.unfold(s.Y)}
}

func (f *folding) forward(s lp.Solution) lp.Solution {
	return lp.Solution{X: f.columns.fold(s.X), Y: f.rows.fold(s.Y)}
}
