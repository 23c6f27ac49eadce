package nl

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// textScanner reads a record a line. It skips blank lines, and comments from # on.
type textScanner struct {
	source *input.Source
	ahead  lookahead
	rest   []byte // of the current line
	err    error
}

func (t *textScanner) next() bool {
	if t.hasField() {
		t.fail(fmt.Errorf("expected the end of the line, found %.60q", t.field()))
	}
	for t.err == nil && t.nextLine() {
		if t.hasField() {
			return true
		}
	}
	return false
}

func (t *textScanner) nextLine() bool {
	if t.ahead.refill(t.source) {
		t.rest = t.ahead.pop(t.source)
		return true
	}
	remaining := t.source.Head()
	isLast := bytes.IndexByte(remaining, '\n') < 0
	if !t.source.Scan() {
		t.err = t.source.Err()
		return false
	}
	t.rest = t.source.Line()
	// The format has no end mark, so only the line's end shows that its last number is whole.
	if isLast && len(t.rest) == len(remaining) && !bytes.Contains(t.rest, []byte("#")) && len(bytes.TrimRight(t.rest, " \t")) == len(t.rest) {
		t.fail(errors.New("the last line has no line end: is the file cut short?"))
	}
	return t.err == nil
}

func (t *textScanner) need() {
	if !t.next() {
		t.fail(errCutShort)
	}
}

const noBreakSpace = "\u00a0"

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

func startsWithNoBreakSpace(text []byte) bool {
	return len(text) > 1 && text[0] == noBreakSpace[0] && text[1] == noBreakSpace[1]
}

// hasField skips blanks, and reports whether the line has more than a comment left.
func (t *textScanner) hasField() bool {
	for len(t.rest) > 0 {
		switch {
		case isBlank(t.rest[0]):
			t.rest = t.rest[1:]
		case startsWithNoBreakSpace(t.rest):
			t.rest = t.rest[len(noBreakSpace):]
		default:
			return t.rest[0] != '#'
		}
	}
	return false
}

func (t *textScanner) skipRest() { t.rest = nil }

// field is valid until the next record.
func (t *textScanner) field() (field []byte) {
	if !t.hasField() {
		t.fail(errors.New("the line has too few fields"))
		return nil
	}
	end := 0
	for end < len(t.rest) && !isBlank(t.rest[end]) && t.rest[end] != '#' && !startsWithNoBreakSpace(t.rest[end:]) {
		end++
	}
	field, t.rest = t.rest[:end], t.rest[end:]
	return field
}

func (t *textScanner) letter() (letter byte) {
	if len(t.rest) > 0 {
		letter, t.rest = t.rest[0], t.rest[1:]
	}
	return letter
}

// digit is a field of its own, or a bound of 2.5 without its kind would be read as one of kind 2 and value .5.
func (t *textScanner) digit() byte {
	field := t.field()
	if len(field) != 1 {
		t.fail(fmt.Errorf("expected the kind of a bound, from 0 to 4, found %.60q", field))
		return 0
	}
	return field[0]
}

func (t *textScanner) integer() int {
	field := t.field()
	value, err := strconv.Atoi(string(field))
	if err != nil {
		t.fail(fmt.Errorf("%.60q is not an integer", string(field)))
		return 0
	}
	return value
}

func (t *textScanner) short() int { return t.integer() }

func (t *textScanner) real() float64 {
	field := t.field()
	value, err := input.ParseNumber(field)
	if err != nil && bytes.EqualFold(field, []byte("nan")) {
		return math.NaN()
	}
	t.fail(err)
	return value
}

// name is the rest of the line, and may hold blanks.
func (t *textScanner) name() string {
	name, _, _ := bytes.Cut(t.rest, []byte("#"))
	t.skipRest()
	return string(bytes.TrimSpace(name))
}

func (t *textScanner) pair() (int, float64) {
	if lines := t.ahead.lines; len(lines) > 0 && lines[0].index >= 0 && len(t.rest) == 0 && t.err == nil {
		t.ahead.pop(t.source)
		return int(lines[0].index), lines[0].value
	}
	t.need()
	return t.integer(), t.real()
}

func (t *textScanner) line() int { return t.source.LineNumber() }

func (t *textScanner) fail(cause error) {
	if cause != nil {
		t.err, t.rest = cmp.Or(t.err, t.source.Locate(cause)), nil
	}
}

func (t *textScanner) failure() error { return t.err }
