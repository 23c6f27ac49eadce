package mps_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/fixture"
)

// BenchmarkRead shows that time and memory grow with the nonzeros. The bytes
// are all that is allocated, garbage included, and so bound the peak.
func BenchmarkRead(b *testing.B) {
	for _, size := range []int{15, 26, 46} {
		b.Run(fmt.Sprintf("qap%d", size), func(b *testing.B) {
			var text strings.Builder
			if err := generate.NewQAP(size, 1).WriteRelaxation(&text); err != nil {
				b.Fatal(err)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			nonzeros := 0
			for b.Loop() {
				nonzeros += fixture.Parse(b, text.String()).Nonzeros()
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(nonzeros/b.N), "nonzeros")
			b.ReportMetric(float64(b.Elapsed())/float64(nonzeros), "ns/nonzero")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(nonzeros), "B/nonzero")
		})
	}
}
