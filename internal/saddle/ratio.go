package saddle

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/residual"
)

// Steps are a primal step τ and a dual step σ.
type Steps struct {
	Primal, Dual float64
}

// NewSteps returns the steps with τσ = size² and τ/σ = ratio.
func NewSteps(size, ratio float64) Steps {
	return Steps{Primal: size * math.Sqrt(ratio), Dual: size / math.Sqrt(ratio)}
}

// Movement is ‖Δx‖₂ and ‖Δy‖₂.
type Movement struct {
	Primal, Dual float64
}

const (
	// The gains of the controller, and the share of its integral that it keeps.
	proportionalGain = 0.7
	integralGain     = 0.01
	integralMemory   = 0.3

	// Beyond these, a movement or the quotient of the two residuals is extreme, and says nothing.
	leastMovement = 1e-16
	mostMovement  = 1e12
	mostImbalance = 1e8

	// Where the gap does not lag, residuals that differ by more than fairImbalance push the ratio in the larger one's favour.
	push          = 0.5
	fairImbalance = 10

	pull = 0.2

	// When only one side has moved, the ratio shifts this much in its favour.
	oneSidedShift = 100
)

// Balancer adapts the ratio of the steps at each restart, so that x and y
// move equally far in the method's norm. It follows cuPDLPx (arXiv 2507.14051).
type Balancer struct {
	Ratio, Integral          float64
	BestRatio, BestImbalance float64 // where the two residuals were closest
}

// NewBalancer starts at a ratio.
func NewBalancer(ratio float64) Balancer {
	return Balancer{Ratio: ratio, BestRatio: ratio, BestImbalance: math.Inf(1)}
}

// Update returns the ratio for the next epoch, from the movement and the errors of the last.
func (b *Balancer) Update(moved Movement, errors residual.Errors) float64 {
	// A residual of exactly zero is not extreme: with every column boxed, the dual one always is.
	bothPositive := errors.Primal > 0 && errors.Dual > 0
	imbalance := math.Abs(math.Log(errors.RelativeDual() / errors.RelativePrimal()))
	switch {
	case isOrdinary(moved.Primal) && isOrdinary(moved.Dual) && (!bothPositive || imbalance < math.Log(mostImbalance)):
		// With ω = 1/√ratio: e = log(‖Δy‖/(ω‖Δx‖)), and ω grows by exp(Kp·e + Ki·Σe).
		e := math.Log(moved.Dual / moved.Primal * math.Sqrt(b.Ratio))
		b.Integral = integralMemory*b.Integral + e
		b.Ratio *= math.Exp(-2 * (proportionalGain*e + integralGain*b.Integral))
		if p, d := errors.RelativePrimal(), errors.RelativeDual(); bothPositive && errors.RelativeGap() <= 3*max(p, d) {
			b.Ratio *= math.Exp(math.Copysign(push*max(0, imbalance-math.Log(fairImbalance)), d-p))
		}
	case isOrdinary(moved.Primal) && moved.Dual <= leastMovement:
		b.Ratio *= oneSidedShift
	case isOrdinary(moved.Dual) && moved.Primal <= leastMovement:
		b.Ratio /= oneSidedShift
	default:
		b.Reset()
	}
	if bothPositive && imbalance < b.BestImbalance {
		b.BestRatio, b.BestImbalance = b.Ratio, imbalance
	}
	return b.Ratio
}

// Reset goes back to the ratio that balanced the residuals best, and returns it.
func (b *Balancer) Reset() float64 {
	b.Ratio, b.Integral = b.BestRatio, 0
	return b.Ratio
}

func isOrdinary(movement float64) bool { return movement > leastMovement && movement < mostMovement }

// Pull draws the ratio toward that of the whole way from the origin, which a drift in one epoch cannot run away with.
func (b *Balancer) Pull(way Movement) float64 {
	if isOrdinary(way.Primal) && isOrdinary(way.Dual) {
		b.Ratio *= math.Pow(way.Primal*way.Primal/(way.Dual*way.Dual)/b.Ratio, pull)
	}
	return b.Ratio
}
