// Package residual judges an answer against the model as read. It shares no
// code with the tuned kernels, so a fault in them cannot back a verdict.
package residual

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Errors say how far a primal and dual point is from optimal.
type Errors struct {
	Objective, DualObjective float64
	Primal, Dual             float64 // ‖row violations‖₂ and ‖dual violations‖₂
	Norms
}

// Norms are the sizes that errors are relative to.
type Norms struct {
	Bounds, Cost float64 // ‖b‖₂ and ‖c‖₂
	Units
}

// NormsOf measures a problem, scaled or not, and leaves the units at 1. Its bᵢ is the larger finite bound of row i in magnitude.
func NormsOf(cost, rowLower, rowUpper []float64) Norms {
	b := make([]float64, len(rowLower))
	for i := range b {
		b[i] = largerBound(rowLower[i], rowUpper[i])
	}
	return Norms{Bounds: floats.Norm(b, 2), Cost: floats.Norm(cost, 2)}
}

// largerBound is the magnitude of the larger finite bound, or 0.
func largerBound(lower, upper float64) (size float64) {
	for _, bound := range [...]float64{lower, upper} {
		if !math.IsInf(bound, 0) {
			size = max(size, math.Abs(bound))
		}
	}
	return size
}

// RelativePrimal is ‖row violations‖₂ / (unit + ‖b‖₂).
func (e Errors) RelativePrimal() float64 { return e.Primal / (e.quantity() + e.Bounds) }

// RelativeDual is ‖dual violations‖₂ / (unit + ‖c‖₂).
func (e Errors) RelativeDual() float64 { return e.Dual / (e.price() + e.Cost) }

// Gap is |primal − dual objective|.
func (e Errors) Gap() float64 { return math.Abs(e.Objective - e.DualObjective) }

// RelativeGap is |primal − dual objective| / (unit + |primal| + |dual|).
func (e Errors) RelativeGap() float64 {
	return e.Gap() / (e.Value() + math.Abs(e.Objective) + math.Abs(e.DualObjective))
}

// ObjectiveSize is unit + |objective|, which an error in the objective is relative to.
func (e Errors) ObjectiveSize() float64 { return e.Value() + math.Abs(e.Objective) }

// Relative is the largest of the three relative errors, or NaN if any is.
func (e Errors) Relative() float64 { return max(e.RelativePrimal(), e.RelativeDual(), e.RelativeGap()) }

// Absolute is the paper's residual: the norm of both violations and the gap together.
func (e Errors) Absolute() float64 {
	return math.Hypot(math.Hypot(e.Primal, e.Dual), e.Gap())
}

// Finite reports whether nothing has overflowed.
func (e Errors) Finite() bool { return e.Absolute() <= math.MaxFloat64 }
