package generate

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
)

// Documents describes sparse samples in the manner of text: feature k is about as frequent as 1/k.
type Documents struct {
	Samples, Features, Draws int  // a sample draws its features that often, and keeps each once
	Classes                  bool // the labels are ±1, and not real numbers
}

// Write streams the samples as LIBSVM data. A label is a noisy linear function of one feature in twenty.
func (d Documents) Write(out io.Writer, seed uint64) error {
	random, buffered := rand.NewPCG(seed, 2), bufio.NewWriterSize(out, 64<<10)
	weights := make([]float64, d.Features+1)
	for k := 1; k < len(weights); k += 20 {
		weights[k] = 2*unit(random) - 1
	}
	features := make([]int, d.Draws)
	var entries []byte
	for range d.Samples {
		for k := range features {
			features[k] = int(math.Pow(float64(d.Features+1), unit(random)))
		}
		slices.Sort(features)
		label := (2*unit(random) - 1) / 4
		entries = entries[:0]
		for _, feature := range slices.Compact(slices.Clone(features)) {
			value := unit(random)
			label += weights[feature] * value
			entries = fmt.Appendf(entries, " %d:%.6f", feature, value)
		}
		if d.Classes {
			label = math.Copysign(1, label)
		}
		if _, err := fmt.Fprintf(buffered, "%.6g%s\n", label, entries); err != nil {
			return err
		}
	}
	return buffered.Flush()
}
