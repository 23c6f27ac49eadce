package residual_test

import (
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

func TestTheSixTestsOnAwkwardModels(t *testing.T) {
	for _, c := range []struct {
		name, model string
		x, y        []float64
		optimal     bool
	}{
		{"tiny costs at the start", "Maximize\n 3e-9 a\nSubject To\n a <= 5e8\nEnd", []float64{0}, []float64{0}, false},
		{"tiny costs at the optimum", "Maximize\n 3e-9 a\nSubject To\n a <= 5e8\nEnd", []float64{5e8}, []float64{3e-9}, true},
		{"tiny quantities at the start", "Minimize\n a\nSubject To\n a >= 2e-9\nEnd", []float64{0}, []float64{0}, false},
		{"a small cost on a long way", "Minimize\n 9 a + 9 b - 1e-7 c\nSubject To\n a + b + c <= 1e7\nEnd", []float64{0, 0, 0}, []float64{0}, false},
		{"a small cost on a short way", "Minimize\n 9 a + 9 b - 1e-7 c\nSubject To\n a + b <= 1e7\n c <= 1\nEnd", []float64{0, 0, 0}, []float64{0, 0}, true},
		{
			"a gap of zero between priced violations", "Minimize\n 1024 a - 2048 b + 1024 c\nSubject To\n a - b >= 0\n c - b >= 0\n b >= 1000\nEnd",
			[]float64{1000 - 0x1p-14, 1000, 1000 + 0x1p-14}, []float64{1024, 1024, 0}, false,
		},
		{
			"rounding beside a slack huge bound", "Minimize\n 0.3 a\nSubject To\n 3 a >= 3\nBounds\n -1e15 <= a <= 1e15\nEnd",
			[]float64{1}, []float64{0.1}, true,
		},
		{"a huge bound that matters", "Minimize\n - a + b\nSubject To\n b >= 1\nBounds\n a <= 1e15\nEnd", []float64{0, 1}, []float64{1}, false},
		{"a huge right-hand side hides no violation", "Minimize\n b\nSubject To\n a >= 1\n a + b <= 1e15\nEnd", []float64{1 - 1e-5, 0}, []float64{0, 0}, false},
	} {
		report := residual.Check(fixture.Parse(t, c.model), lp.Solution{X: c.x, Y: c.y})
		if report.Optimal(1e-6) != c.optimal {
			t.Errorf("%s: %+v, with an objective error of %v", c.name, report.Errors, report.ObjectiveError(0))
		}
	}
}
