package nl

import (
	"errors"
	"fmt"
	"math"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// reader gathers the segments, which may come in any order. It keeps them as lists, and indexes nothing by row or column,
// until the bounds have shown that the file is as large as its header claims.
type reader struct {
	source *input.Source
	header *Header
	in     scanner
	chosen int // the objective, from 0, or −1 for none

	terms                   input.ChunkedSlice[term]
	rowParts, costParts     []part
	sense                   lp.Sense
	rowBounds, columnBounds *input.ChunkedSlice[bounds] // nil until their segment comes
	start                   start

	definitions     map[int]definition
	definitionOrder []span // of each definition's terms
	scalings        []scaling

	rowEntries, objectiveEntries int // as in the header
	termsElsewhere               int // that other ranks keep
}

// term is a coefficient of a column or, from the number of columns on, of a defined variable.
type term struct {
	index, scaling int32 // scaling matters only while an expression is read
	value          float64
}

// part is what one segment adds to a row or to the objective.
type part struct {
	terms    span
	constant float64
	row      int32 // or the objective's number
	line     int32
	letter   byte
}

type bounds struct{ lower, upper float64 }

var (
	errComplementarity = errors.New("complementarity constraints are not supported")
	errLogical         = errors.New("logical constraints are not supported")
	errFunction        = errors.New("imported functions are not supported: the model must be linear")
)

func (r *reader) checkSupported() error {
	switch h := r.header; {
	case h.form == 'z', h.form == 'h':
		return r.source.LocateAt(1, fmt.Errorf("the binary form %q of .nl is not supported: write the form 'g' or 'b'", h.form))
	case h.logicalRows > 0:
		return r.source.LocateAt(h.countsLine, errLogical)
	case h.complementarities > 0:
		return r.source.LocateAt(h.countsLine+1, errComplementarity)
	}
	return nil
}

func (r *reader) choose(objective Objective) error {
	h := r.header
	if objective == DefaultObjective {
		if objective = Objective(min(1, h.objectives)); h.objectives > 1 {
			r.source.Warn(h.countsLine, fmt.Sprintf("only the first of %d objectives is used", h.objectives))
		}
	}
	if r.chosen = int(objective) - 1; r.chosen >= h.objectives {
		return r.source.LocateAt(h.countsLine, fmt.Errorf("there is no objective %d: the model has %d", objective, h.objectives))
	}
	return nil
}

func (r *reader) readSegments() error {
	for r.in.next() {
		r.readSegment(r.in.letter())
	}
	return r.in.failure()
}

func (r *reader) readSegment(letter byte) {
	switch h := r.header; letter {
	case 'C', 'J':
		r.readRowPart(letter)
	case 'O', 'G':
		r.readObjectivePart(letter)
	case 'V':
		r.readDefinition()
	case 'r':
		r.rowBounds = r.readBounds(r.rowBounds, h.Rows)
	case 'b':
		r.columnBounds = r.readBounds(r.columnBounds, h.Columns)
	case 'k', 'K': // the columns' lengths follow from J. Their count is one short, and so −1 without columns
		for k := r.in.integer(); k > 0 && r.ok(); k-- {
			r.in.need()
			r.in.integer()
		}
	case 'x':
		r.start.x = r.readValues(r.start.x, r.count(), "column", h.Columns, r.in.pair)
	case 'd':
		r.start.y = r.readValues(r.start.y, r.count(), "row", h.Rows, r.in.pair)
	case 'S':
		r.readSuffix()
	case 'F':
		r.in.fail(errFunction)
	case 'L':
		r.in.fail(errLogical)
	default:
		r.in.fail(fmt.Errorf("expected the letter of a segment, found %q", letter))
	}
}

func (r *reader) ok() bool { return r.in.failure() == nil }

func (r *reader) count() int {
	count := r.in.integer()
	if count < 0 {
		r.in.fail(fmt.Errorf("the count %d is negative", count))
	}
	return count
}

// within checks an index against the header's count.
func (r *reader) within(index int, what string, count int) int {
	if index < 0 || index >= count {
		r.in.fail(fmt.Errorf("there is no %s %d: the header counts %d, from 0", what, index, count))
	}
	return index
}

func (r *reader) finite(value float64) float64 {
	if !isFinite(value) {
		r.in.fail(fmt.Errorf("%v is not a finite number", value))
	}
	return value
}

func isFinite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

func (r *reader) readRowPart(letter byte) {
	row := r.within(r.in.integer(), "row", r.header.Rows)
	p := r.readPart(letter, &r.rowEntries)
	if p.row = int32(row); letter == 'J' || p.constant != 0 || p.terms.len() > 0 { // nearly every C is 0
		r.rowParts = append(r.rowParts, p)
	}
}

func (r *reader) readObjectivePart(letter byte) {
	objective := r.within(r.in.integer(), "objective", r.header.objectives)
	isChosen := objective == r.chosen
	if letter == 'O' {
		switch sense := r.in.integer(); {
		case sense != 0 && sense != 1:
			r.in.fail(fmt.Errorf("the sense is %d, and must be 0 to minimize or 1 to maximize", sense))
		case sense == 1 && isChosen:
			r.sense = lp.Maximize
		}
	}
	if p := r.readPart(letter, &r.objectiveEntries); isChosen {
		p.row = int32(objective)
		r.costParts = append(r.costParts, p)
	}
}

// readPart reads an expression, or a list of entries, which it counts.
func (r *reader) readPart(letter byte, entries *int) part {
	p := part{letter: letter, line: int32(r.in.line()), terms: span{from: r.terms.Len()}}
	if letter == 'C' || letter == 'O' {
		p.constant = r.readExpression()
	} else {
		count := r.count()
		r.readEntries(count, letter == 'J')
		*entries += count
	}
	p.terms.to = r.terms.Len()
	return p
}

func (r *reader) readEntries(count int, ofMatrix bool) {
	for range count {
		column, value := r.in.pair()
		if uint(column) < uint(r.header.Columns) && value != 0 && isFinite(value) {
			if ofMatrix && !r.source.Ranks.Keeps(column) {
				r.termsElsewhere++
			} else {
				r.terms.Push(term{index: int32(column), value: value})
			}
			continue
		}
		r.within(column, "column", r.header.Columns)
		if r.finite(value); !r.ok() {
			return
		}
	}
}

func (r *reader) readBounds(earlier *input.ChunkedSlice[bounds], count int) *input.ChunkedSlice[bounds] {
	if earlier != nil {
		r.in.fail(errors.New("these bounds come a second time"))
	}
	list := new(input.ChunkedSlice[bounds])
	for list.Len() < count && r.ok() {
		list.Push(r.readBound())
	}
	return list
}

func (r *reader) readBound() bounds {
	b := bounds{math.Inf(-1), math.Inf(1)}
	r.in.need()
	switch kind := r.in.digit(); kind {
	case '0':
		b.lower, b.upper = r.in.real(), r.in.real()
	case '1':
		b.upper = r.in.real()
	case '2':
		b.lower = r.in.real()
	case '3':
	case '4':
		b.lower = r.in.real()
		b.upper = b.lower
	case '5':
		r.in.fail(errComplementarity)
	default:
		r.in.fail(fmt.Errorf("expected the kind of a bound, from 0 to 4, found %q", kind))
	}
	if math.IsNaN(b.lower) || math.IsNaN(b.upper) {
		r.in.fail(errors.New("NaN is not allowed as a bound"))
	}
	return bounds{lp.Widen(b.lower), lp.Widen(b.upper)}
}
