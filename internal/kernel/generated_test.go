package kernel_test

import (
	"io"
	"testing"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/kernel"
)

// BenchmarkBandwidth has models of 20 million nonzeros.
func BenchmarkBandwidth(b *testing.B) {
	b.Run("transport", func(b *testing.B) {
		kernel.MeasureBandwidth(b, fixture.Generated(b, func(w io.Writer) error { return generate.WriteTransport(w, 3163, 1) }))
	})
	b.Run("pagerank", func(b *testing.B) {
		kernel.MeasureBandwidth(b, fixture.Generated(b, func(w io.Writer) error { return generate.WritePageRank(w, 1_180_000, 1) }))
	})
}
