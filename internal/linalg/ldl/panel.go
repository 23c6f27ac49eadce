package ldl

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel/dense"
)

// A pivot that is this small beside its terms is rounding error.
const cancellation = 1e-14

// pivotTerms follows a pivot d = diagonal − positive − negative, where the last two are the sums of l²·d
// over earlier pivots of each sign. The positive sum follows from the rest, so a definite matrix pays nothing.
type pivotTerms struct{ diagonal, negative float64 }

// pivot judges the pivot of column c of the current panel. It returns 1/d, or 0 if it is replaced.
func (w *worker) pivot(c int, d float64) (inverse float64) {
	t, slot := w.terms[c], int(w.first)+c
	size := math.Abs(t.diagonal) + math.Abs(t.diagonal-d-t.negative) - t.negative
	sign := w.signs[slot]
	switch inverse = 1 / d; {
	case float64(sign)*d > cancellation*size && math.Abs(inverse) <= math.MaxFloat64:
		w.d[slot], w.inverse[slot] = d, inverse
		return inverse
	case !(size <= math.MaxFloat64):
		w.failed.Store(true)
	case sign != 0:
		w.replaced++
	}
	w.d[slot], w.inverse[slot] = 0, 0
	return 0
}

// subtract updates the current panel from a block with the pivots d. Its first count rows are columns of the panel.
func (w *worker) subtract(a *dense.Block, d []float64, count int, negative bool) {
	w.updater.Subtract(a, d, count)
	if !negative {
		return
	}
	for i, slot := range a.Rows[:count] {
		var sum float64
		for k, l := range a.Values[i*a.Stride:][:a.Width] {
			if d[k] < 0 {
				sum += float64(l * d[k] * l)
			}
		}
		w.terms[slot-w.first].negative += sum
	}
}

// factorPanel factors a panel that has had all its updates.
func (w *worker) factorPanel(k int, values []float64) {
	p := &w.panels[k]
	switch p.width {
	case 1:
		inverse := w.pivot(0, values[0])
		for i := range values {
			values[i] *= inverse
		}
	case 2:
		w.factorPair(values)
	default:
		w.factorWide(p, values, w.negative[k])
	}
}

func (w *worker) factorPair(values []float64) {
	first := w.pivot(0, values[0])
	l := values[2] * first
	term := float64(l * values[2])
	w.terms[1].negative += min(term, 0)
	second := w.pivot(1, values[3]-term)
	values[2] = l
	for i := 5; i < len(values); i += 2 {
		x := values[i-1]
		values[i-1], values[i] = x*first, (values[i]-float64(x*l))*second
	}
}

// factorWide is left-looking at two levels: a strip takes the update of the strips before
// it, at the full rate of the kernel, and an octet that of the octets before it in its strip.
func (w *worker) factorWide(p *panel, values []float64, negative bool) {
	width, rows := int(p.width), w.rows[p.rows:][:p.height]
	for c := 0; c < width; c += dense.Octet {
		from, count := c-c%dense.Strip, dense.Octet
		if from == c {
			from, count = 0, dense.Strip
		}
		if c > 0 {
			left := dense.Block{Values: values[c*width+from:], Rows: rows[c:], Stride: width, Width: c - from}
			w.subtract(&left, w.d[int(p.first)+from:], min(count, width-c), negative)
		}
		size := min(dense.Octet, width-c)
		w.factorDiagonal(values[c*width+c:], width, c, size)
		if c+size < len(rows) {
			dense.Divide(&dense.Block{Values: values[(c+size)*width+c:], Rows: rows[c+size:], Stride: width, Width: size}, &w.triangle)
		}
	}
	w.spend(p.work(0, p.width))
}

// factorDiagonal factors the diagonal block of a size at column c, in place and into w.triangle.
func (w *worker) factorDiagonal(block []float64, stride, c, size int) {
	t := &w.triangle
	for k := range size {
		inverse := w.pivot(c+k, block[k*stride+k])
		t.Inverse[k] = inverse
		upper := &t.Upper[k]
		for i := k + 1; i < size; i++ {
			row := block[i*stride:][:i+1]
			x := row[k]
			l := x * inverse
			row[k], upper[i] = l, l
			for j := k + 1; j < len(row); j++ {
				row[j] -= float64(x * upper[j])
			}
			if inverse < 0 {
				w.terms[c+i].negative += float64(x * l)
			}
		}
	}
}
