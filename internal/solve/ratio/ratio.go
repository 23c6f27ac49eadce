// Package ratio adapts the step ratio τ/σ at each restart. PDLP's primal weight is ω = ratio^−½.
package ratio

import (
	"cmp"
	"math"

	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
)

const (
	// The gains of the controller, and the share of its integral that it keeps.
	proportionalGain = 0.7
	integralGain     = 0.01
	integralMemory   = 0.3

	// A side that has moved by less than this share of its length has moved by rounding alone.
	rounding = 1e-15

	// Residuals whose quotient is beyond this say nothing.
	mostImbalance = 1e8

	// Where the gap does not lag, residuals that differ by more than fairImbalance push the ratio in the larger one's favour.
	push          = 0.5
	fairImbalance = 10

	pull = 0.2

	// When only one side has moved, the ratio shifts this much in its favour.
	oneSidedShift = 100

	// The ratio stays within this factor of (size of x / size of y)². Beyond it, one side's step would
	// fall below the last digits of its iterate long before the residuals are small.
	band = 1e12
)

// Natural is the ratio if x moves like b and y like c: (‖b‖/‖c‖)², for a scaled model.
func Natural(norms residual.Norms) float64 {
	root := cmp.Or(norms.Bounds, 1) / cmp.Or(norms.Cost, 1)
	return root * root
}

// Controller steers the ratio so that x and y move equally far in the method's norm.
// It follows cuPDLPx (arXiv 2507.14051). No unit of the model changes what it does.
type Controller struct {
	Ratio, Integral          float64
	BestRatio, BestImbalance float64        // where the two residuals were closest
	Norms                    residual.Norms // of the scaled model
}

// NewController starts at a ratio.
func NewController(ratio float64, norms residual.Norms) Controller {
	return Controller{Ratio: ratio, BestRatio: ratio, BestImbalance: math.Inf(1), Norms: norms}
}

// Epoch is what the controller learns at a restart.
type Epoch struct {
	Moved      pdhg.Movement // in the epoch
	FromOrigin pdhg.Movement // from the point nearest to zero
	residual.Errors
}

// Update sets the ratio for the next epoch.
func (c *Controller) Update(e Epoch) {
	before := c.Ratio
	xMoved, yMoved := e.Moved.Primal > rounding*e.FromOrigin.Primal, e.Moved.Dual > rounding*e.FromOrigin.Dual
	// A residual of exactly zero is not extreme: with every column boxed, the dual one always is.
	bothPositive := e.Primal > 0 && e.Dual > 0
	imbalance := math.Abs(math.Log(e.RelativeDual() / e.RelativePrimal()))
	switch {
	case xMoved && yMoved && (!bothPositive || imbalance < math.Log(mostImbalance)):
		c.follow(e.Moved)
		if p, d := e.RelativePrimal(), e.RelativeDual(); bothPositive && e.RelativeGap() <= 3*max(p, d) {
			c.Ratio *= math.Exp(math.Copysign(push*max(0, imbalance-math.Log(fairImbalance)), d-p))
		}
	case xMoved && !yMoved:
		c.Ratio *= oneSidedShift
	case yMoved && !xMoved:
		c.Ratio /= oneSidedShift
	default:
		c.Reset()
	}
	if bothPositive && imbalance < c.BestImbalance {
		c.BestRatio, c.BestImbalance = c.Ratio, imbalance
	}
	// The side with the longer step moves more, so one epoch's drift can run away. The whole way from the origin cannot.
	if way := e.FromOrigin; way.Primal > 0 && way.Dual > 0 {
		c.Ratio *= math.Pow(way.Primal/way.Dual/math.Sqrt(c.Ratio), 2*pull)
	}
	// A side that has left its constraints further behind than zero does has overshot. A longer step would pump that up.
	if c.Ratio > before && e.RelativePrimal() > 1 || c.Ratio < before && e.RelativeDual() > 1 {
		c.Ratio = before
	}
	centre := Natural(residual.Norms{Bounds: c.Norms.Bounds + e.FromOrigin.Primal, Cost: c.Norms.Cost + e.FromOrigin.Dual})
	c.Ratio = min(max(c.Ratio, centre/band), centre*band)
}

// follow is the controller proper. With ω = 1/√ratio and e = log(‖Δy‖/(ω‖Δx‖)), ω grows by exp(Kp·e + Ki·Σe).
func (c *Controller) follow(moved pdhg.Movement) {
	e := math.Log(moved.Dual / moved.Primal * math.Sqrt(c.Ratio))
	c.Integral = integralMemory*c.Integral + e
	c.Ratio *= math.Exp(-2 * (proportionalGain*e + integralGain*c.Integral))
}

// Reset goes back to the ratio that balanced the residuals best.
func (c *Controller) Reset() { c.Ratio, c.Integral = c.BestRatio, 0 }
