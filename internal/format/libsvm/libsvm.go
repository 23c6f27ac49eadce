// Package libsvm reads labelled samples in the format of LIBSVM: a line is LABEL INDEX:VALUE ...
package libsvm

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/james-bowman/sparse"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/regress"
)

// Read reads samples for a loss. The logistic loss takes any two labels, of which
// the larger is the positive class. Errors are of type *input.Error.
func Read(source *input.Source, loss regress.Loss) (*regress.Data, error) {
	r := reader{classify: loss == regress.Logistic, columnOf: map[int32]int32{}}
	return input.Parse(source, input.Samples, r.read)
}

type reader struct {
	classify bool
	classes  []class
	labels   []float64 // when classifying, the place in classes

	columnOf map[int32]int32 // by index, so that a huge one costs nothing
	columns  []column        // as they first came
	entries  input.ChunkedSlice[entry]
}

type column struct {
	feature    int
	lastSample int // plus 1, to catch repeats
	length     int
}

type entry struct {
	sample, column int32
	value          float64
}

func (r *reader) read(source *input.Source) (*regress.Data, error) {
	for source.Scan() {
		line, _, _ := bytes.Cut(source.Line(), []byte("#"))
		if err := r.readLine(line); err != nil {
			return nil, err
		}
	}
	switch {
	case len(r.labels) == 0:
		return nil, errors.New("the file has no samples")
	case r.classify && len(r.classes) < 2:
		return nil, source.LocateAt(0, fmt.Errorf("every sample has the label %.60q: the logistic loss needs two classes", r.classes[0].name))
	}
	return r.finish(), nil
}

func (r *reader) readLine(line []byte) (err error) {
	first := true
	for field := range bytes.FieldsSeq(line) {
		if first {
			first, err = false, r.readLabel(field)
		} else if !bytes.HasPrefix(field, []byte("qid:")) {
			err = r.readEntry(field)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readLabel(field []byte) (err error) {
	var label float64
	switch {
	case bytes.ContainsAny(field, ":,"):
		return fmt.Errorf("expected one label first, found %.60q", field)
	case len(r.labels) == lp.MaxDimension:
		return fmt.Errorf("more than %d samples", lp.MaxDimension)
	case r.classify:
		label, err = r.classOf(field)
	default:
		label, err = input.ParseFinite(field)
	}
	r.labels = append(r.labels, label)
	return err
}

func (r *reader) readEntry(field []byte) error {
	indexText, valueText, isPair := bytes.Cut(field, []byte(":"))
	index, err := strconv.ParseUint(string(indexText), 10, 31)
	if !isPair || err != nil {
		return fmt.Errorf("expected INDEX:VALUE with an index below 2^31, found %.60q", field)
	}
	value, err := input.ParseFinite(valueText)
	if err != nil {
		return fmt.Errorf("feature %d: %w", index, err)
	}
	j, known := r.columnOf[int32(index)]
	if !known {
		j = int32(len(r.columns))
		r.columnOf[int32(index)], r.columns = j, append(r.columns, column{feature: int(index)})
	}
	c := &r.columns[j]
	if c.lastSample == len(r.labels) {
		return fmt.Errorf("repeated entry: the sample has feature %d twice", index)
	}
	if c.lastSample = len(r.labels); value != 0 {
		r.entries.Push(entry{int32(len(r.labels) - 1), j, value})
		c.length++
	}
	return nil
}

// finish sorts the entries by feature.
func (r *reader) finish() *regress.Data {
	d := &regress.Data{Labels: r.labels}
	if r.classify {
		d.Classes = r.signLabels()
	}
	start, next := []int{0}, make([]int, len(r.columns))
	for _, c := range slices.SortedFunc(slices.Values(r.columns), func(a, b column) int { return a.feature - b.feature }) {
		d.Width = c.feature
		if end := start[len(start)-1]; c.length > 0 {
			next[r.columnOf[int32(c.feature)]] = end
			d.Features, start = append(d.Features, c.feature), append(start, end+c.length)
		}
	}
	samples, values := make([]int, r.entries.Len()), make([]float64, r.entries.Len())
	for _, e := range r.entries.All() {
		samples[next[e.column]], values[next[e.column]] = int(e.sample), e.value
		next[e.column]++
	}
	d.A = sparse.NewCSC(len(r.labels), len(d.Features), start, samples, values)
	return d
}
