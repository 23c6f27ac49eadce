package game

import (
	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
)

// factors scale the vectors of one side, and leave their padding alone.
type factors struct {
	values, scratch []float64
}

func newFactors(side *kernel.Side) factors {
	return factors{values: make([]float64, len(side.Order)), scratch: side.NewVector()}
}

// set takes factors in the order of the payoffs as read.
func (f factors) set(side *kernel.Side, values []float64) {
	copy(f.values, side.Arrange(func(k int) float64 { return values[k] }))
}

func (f factors) multiply(dst, v []float64) []float64 {
	floats.MulTo(dst[:len(f.values)], v[:len(f.values)], f.values)
	return dst
}

func (f factors) divide(dst, v []float64) {
	floats.DivTo(dst[:len(f.values)], v[:len(f.values)], f.values)
}

// centre takes out of v its part along the factors, the normal of the weighted simplex.
func (f factors) centre(dst, v []float64) []float64 {
	w, n := f.values, len(f.values)
	floats.AddScaledTo(dst[:n], v[:n], -floats.Dot(w, v[:n])/floats.Dot(w, w), w)
	return dst
}

// scaledProduct multiplies by diag(r)·A·diag(c), so that new factors need no new layout.
type scaledProduct struct {
	kernel.Executor
	layout      *kernel.Layout
	column, row factors
}

func (p *scaledProduct) factorsOf(side *kernel.Side) (own, other factors) {
	if side == p.layout.Rows {
		return p.row, p.column
	}
	return p.column, p.row
}

// Multiply implements kernel.Executor.
func (p *scaledProduct) Multiply(side *kernel.Side, dst, v []float64) {
	own, other := p.factorsOf(side)
	p.Executor.Multiply(side, dst, other.multiply(other.scratch, v))
	own.multiply(dst, dst)
}

// centredProduct is the part of a scaledProduct that acts inside the weighted simplices.
type centredProduct struct{ *scaledProduct }

// Multiply implements kernel.Executor.
func (p centredProduct) Multiply(side *kernel.Side, dst, v []float64) {
	own, other := p.factorsOf(side)
	p.scaledProduct.Multiply(side, dst, other.centre(other.scratch, v))
	own.centre(dst, dst)
}
