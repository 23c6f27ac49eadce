package nl

import "errors"

// scanner yields the items of a file, which are the same in text and in binary. It keeps the first failure,
// and from then on yields zeros, so that a caller need look only where it loops.
type scanner interface {
	// next moves to the next record, which in text is a line. It returns false at the end, or after a failure.
	next() bool
	// need is next where the file must go on.
	need()

	letter() byte // of a segment or a node
	digit() byte  // the kind of a bound
	integer() int
	short() int
	real() float64 // which may be infinite or NaN
	name() string

	// pair reads a whole record of an index and a real.
	pair() (int, float64)

	// line is the current line, or 0 in a binary file.
	line() int

	// fail places a cause at the current record, unless it is nil or comes second.
	fail(cause error)
	failure() error
}

var errCutShort = errors.New("the file ends too soon: is it cut short?")
