// Package ratio adapts the step ratio τ/σ at each restart. PDLP's primal weight is ω = ratio^−½.
package ratio

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
)

const (
	// The gains of the controller, and the share of its integral that it keeps.
	proportionalGain = 0.7
	integralGain     = 0.01
	integralMemory   = 0.3

	// Outside these limits, a movement or the quotient of the two residuals is too extreme to steer by.
	leastMovement = 1e-16
	mostMovement  = 1e12
	mostImbalance = 1e8

	// Unless the gap dominates, residuals that differ by more than fairImbalance push the ratio in the larger one's favour.
	push          = 0.5
	fairImbalance = 10

	// Each update also moves the ratio this share of the way, in logarithms, to (‖x − x⁰‖/‖y‖)² for the origin x⁰.
	pull = 0.2

	// When only one side has moved, the ratio shifts this much in its favour.
	oneSidedShift = 100
)

// Controller steers the ratio so that x and y move equally far in the method's norm.
// It follows cuPDLPx (arXiv 2507.14051).
type Controller struct {
	Ratio, Integral          float64
	BestRatio, BestImbalance float64 // where the two residuals were closest
}

// NewController starts at a ratio.
func NewController(ratio float64) Controller {
	return Controller{Ratio: ratio, BestRatio: ratio, BestImbalance: math.Inf(1)}
}

// Update sets the ratio for the next epoch, from the movement in the last, that since the origin, and the errors.
func (c *Controller) Update(moved, fromOrigin pdhg.Movement, errors residual.Errors) {
	// A residual of exactly zero is not extreme: with every column boxed, the dual one always is.
	bothPositive := errors.Primal > 0 && errors.Dual > 0
	imbalance := math.Abs(math.Log(errors.RelativeDual() / errors.RelativePrimal()))
	switch {
	case Informative(moved) && (!bothPositive || imbalance < math.Log(mostImbalance)):
		// With ω = 1/√ratio: e = log(‖Δy‖/(ω‖Δx‖)), and ω grows by exp(Kp·e + Ki·Σe).
		e := math.Log(moved.Dual / moved.Primal * math.Sqrt(c.Ratio))
		c.Integral = integralMemory*c.Integral + e
		c.Ratio *= math.Exp(-2 * (proportionalGain*e + integralGain*c.Integral))
		if p, d := errors.RelativePrimal(), errors.RelativeDual(); bothPositive && errors.RelativeGap() <= 3*max(p, d) {
			c.Ratio *= math.Exp(math.Copysign(push*max(0, imbalance-math.Log(fairImbalance)), d-p))
		}
	case isOrdinary(moved.Primal) && moved.Dual <= leastMovement:
		c.Ratio *= oneSidedShift
	case isOrdinary(moved.Dual) && moved.Primal <= leastMovement:
		c.Ratio /= oneSidedShift
	default:
		c.Reset()
	}
	if bothPositive && imbalance < c.BestImbalance {
		c.BestRatio, c.BestImbalance = c.Ratio, imbalance
	}
	// The side with the longer step moves more, so feedback from one epoch can run away. The distance from the origin damps it.
	if Informative(fromOrigin) {
		c.Ratio *= math.Pow(fromOrigin.Primal*fromOrigin.Primal/(fromOrigin.Dual*fromOrigin.Dual)/c.Ratio, pull)
	}
}

// Reset goes back to the ratio that balanced the residuals best.
func (c *Controller) Reset() { c.Ratio, c.Integral = c.BestRatio, 0 }

// Informative reports whether both sides have moved by an amount that says something of the ratio.
func Informative(moved pdhg.Movement) bool { return isOrdinary(moved.Primal) && isOrdinary(moved.Dual) }

func isOrdinary(movement float64) bool { return movement > leastMovement && movement < mostMovement }
