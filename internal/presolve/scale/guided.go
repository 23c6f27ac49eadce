package scale

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// guidedFloor is the least magnitude of an entry of the guide, as a share of that at which it would
// outweigh all the terms of one of its rows or columns.
const guidedFloor = 0.1

// Guided scales by the magnitudes of a rough solution, for models whose optimum spans many powers of ten, such as growth chains.
// It is Pock and Chambolle's scaling with weights X ≈ |x| and Y ≈ |y|, which bounds the norm by 1:
//
//	Columnⱼ² = Xⱼ / Σᵢ|aᵢⱼ|Yᵢ,   Rowᵢ² = Yᵢ / Σⱼ|aᵢⱼ|Xⱼ.
//
// Where the guide says nothing, the weights follow the plain factors.
func Guided(p *lp.Problem, plain Factors, guide lp.Solution) Factors {
	transposed := &lp.Problem{A: lp.Transpose(p.A)}
	x := weights(p, guide.X, plain.Column, p.RowLower)
	y := weights(transposed, guide.Y, plain.Row, p.Cost)
	return Factors{Row: weighted(transposed, y, x, plain.Row), Column: weighted(p, x, y, plain.Column)}
}

// weights are the magnitudes of values over the columns of p, with zeros and tiny ones raised.
func weights(p *lp.Problem, values, factors, others []float64) []float64 {
	terms, sizes := make([]float64, len(others)), make([]float64, len(values))
	for j, value := range values {
		rows, entries := p.Column(j)
		for k, i := range rows {
			terms[i] += math.Abs(entries[k] * value)
		}
		sizes[j] = math.Abs(value / factors[j])
	}
	typical := floats.Sum(sizes) / float64(len(sizes))
	for j, value := range values {
		least := math.Inf(1)
		rows, entries := p.Column(j)
		for k, i := range rows {
			if terms[i] > 0 {
				least = min(least, terms[i]/math.Abs(entries[k]))
			}
		}
		if math.IsInf(least, 1) {
			least = max(typical, 1e-100) * factors[j]
		}
		sizes[j] = max(math.Abs(value), guidedFloor*least)
	}
	return sizes
}

func weighted(p *lp.Problem, own, others, plain []float64) []float64 {
	factors := make([]float64, len(own))
	for j, weight := range own {
		var sum float64
		rows, entries := p.Column(j)
		for k, i := range rows {
			sum += math.Abs(entries[k]) * others[i]
		}
		if factors[j] = plain[j]; sum > 0 {
			factors[j] = math.Sqrt(weight / sum)
		}
	}
	return factors
}
