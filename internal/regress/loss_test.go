package regress

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestLossesAgreeWithTheirValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, label := rapid.Float64Range(-15, 15).Draw(t, "c"), rapid.SampledFrom([]float64{-1, 1}).Draw(t, "label")
		change := rapid.Float64Range(-1, 1).Draw(t, "change") * math.Pow10(rapid.IntRange(-4, 1).Draw(t, "power"))
		for name, l := range losses {
			slope, h := l.slope(c, label), 1e-5
			for what, off := range map[string]float64{
				"slope":      slope - (l.value(c+h, label)-l.value(c-h, label))/(2*h),
				"curvature":  l.curvature(slope) - (l.slope(c+h, label)-l.slope(c-h, label))/(2*h),
				"divergence": l.divergence(change, slope) - (l.value(c+change, label) - l.value(c, label) - slope*change),
				"dual":       l.value(c, label) - (l.dual(slope, label) + slope*c), // Fenchel's equality
			} {
				if math.Abs(off) > 1e-7 {
					t.Fatalf("%s: the %s is off by %v", name, what, off)
				}
			}
		}
	})
}

func TestDivergenceKeepsItsDigitsForTinyChanges(t *testing.T) {
	if got := (logistic{}).divergence(1e-12, -0.5); math.Abs(got/1.25e-25-1) > 1e-9 {
		t.Errorf("got %v", got)
	}
}
