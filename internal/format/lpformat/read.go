// Package lpformat reads and writes the CPLEX LP format. Its rules are in docs/formats.md.
package lpformat

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

var (
	errNoEnd    = errors.New("the file ends without End: is it cut short?")
	errMultiple = errors.New("multiple objectives are not supported")
)

// Recognize reports whether a text starts as this format does: with a comment, or the objective's sense.
func Recognize(head []byte) bool {
	head = trimLeft(head)
	if len(head) == 0 {
		return false
	}
	first := sections[string(bytes.ToLower(head[:wordLength(head)]))]
	return head[0] == '\\' || first == minimizeSection || first == maximizeSection
}

type reader struct {
	scanner
	builder
	section section
	doubt   error // about a coefficient such as 0.5d+10, which stands if a column is named d
}

// Read reads one model. Errors are of type *input.Error, and warnings are left on the source.
func Read(source *input.Source) (*lp.Problem, error) {
	return input.Parse(source, input.Model, func(source *input.Source) (*lp.Problem, error) {
		r := reader{scanner: scanner{source: source}, builder: newBuilder()}
		if err := r.readSections(); err != nil || r.err != nil {
			return nil, cmp.Or(r.err, err)
		}
		if r.doubt != nil && (r.hasColumn("d") || r.hasColumn("D")) {
			return nil, r.doubt
		}
		r.problem.Name = r.name
		return r.finish(source), nil
	})
}

func (r *reader) readSections() (err error) {
	for err == nil {
		next, words, length := r.header()
		if r.section != noSection && (next == minimizeSection || next == maximizeSection) {
			return errMultiple
		}
		if r.section == noSection && next != minimizeSection && next != maximizeSection {
			return r.expected("Minimize or Maximize")
		}
		r.at, r.section = r.at+length, next
		switch next {
		case minimizeSection, maximizeSection:
			err = r.readObjective()
		case rowsSection:
			err = r.readEach(r.readRow)
		case boundsSection:
			err = r.readEach(r.readBound)
		case generalsSection, binariesSection:
			err = r.readEach(r.readInteger)
		case unsupportedSection:
			err = r.readEach(func() error { return fmt.Errorf("%s are not supported", unsupported[words]) })
		case endSection:
			if r.peek().kind != end || r.err != nil {
				r.err = nil
				r.source.Warn(r.source.LineNumber(), "text after End is ignored")
			}
			return nil
		default:
			return r.expected("+, - or a section such as Subject To")
		}
	}
	return err
}

func (r *reader) readEach(read func() error) (err error) {
	for err == nil && !r.atSectionEnd() {
		err = read()
	}
	return err
}

func (r *reader) readObjective() error {
	switch {
	case r.ahead(0).is("multi") && r.ahead(2).is("objectives"):
		return errMultiple
	case r.ahead(0).kind == colon:
		return errors.New("this is lp_solve's LP format, which is not read: have lp_solve write MPS")
	case r.section == maximizeSection:
		r.problem.Sense = lp.Maximize
	}
	r.problem.ObjectiveName = string(r.label())
	var err error
	r.problem.Offset, err = r.readSum()
	for _, t := range r.takeTerms() {
		r.columns.At(t.column).cost = t.value
	}
	return err
}

// readSum gathers terms for takeTerms, and returns their constant.
func (r *reader) readSum() (constant float64, err error) {
	for first := true; err == nil; first = false {
		factor, signed := r.signs()
		if !signed && (!first || r.peek().kind == relation || r.atSectionEnd()) {
			break
		}
		var part float64
		part, err = r.readTerm(factor)
		if constant += part; math.IsInf(constant, 0) {
			err = errors.New("the constant is infinite")
		}
	}
	return constant, err
}

// readTerm returns the term if it is a constant.
func (r *reader) readTerm(factor float64) (constant float64, err error) {
	if t := r.peek(); t.kind == number || t.is("nan") || t.isInfinity() && r.ahead(1).kind == word {
		value, err := input.ParseFinite(t.text)
		var doubt error
		if bytes.ContainsAny(t.text, "dD") {
			doubt = r.source.Locate(fmt.Errorf("%v may be a Fortran number or a multiple of a column: put a blank before a name", value))
		}
		if r.at, factor = r.at+1, factor*value; err != nil {
			return 0, err
		}
		if r.peek().kind == times {
			r.at++
		} else if r.peek().kind != word || r.atSectionEnd() || r.atLabel() {
			return factor, doubt
		}
		r.doubt = cmp.Or(r.doubt, doubt)
	}
	t := r.peek()
	if t.kind != word || r.ahead(1).kind == colon {
		return 0, r.expected("a column")
	}
	if r.at++; r.ahead(0).kind == times {
		return 0, errQuadratic
	}
	return 0, r.addTerm(t.text, factor)
}

// readRow reads [NAME:] [VALUE RELATION] SUM [RELATION VALUE].
func (r *reader) readRow() error {
	line, upperSide, name := r.source.LineNumber(), r.upperSide, r.label()
	r.upperSide = false
	bounds, hasLeft, err := r.readLeftSide()
	if err != nil {
		return err
	}
	constant, err := r.readSum()
	if err == nil && (!hasLeft || r.peek().kind == relation) {
		err = r.readRightSide(&bounds)
		if err == nil && r.ahead(0).kind != end && !r.atLabel() {
			err = r.expected("the end of the row, whose right side is one number")
		}
	}
	if err != nil {
		return err
	}
	return r.addRow(name, line, bounds.lower.or(-inf)-constant, bounds.upper.or(inf)-constant, upperSide)
}

// readLeftSide takes a value and a relation, unless only another value follows them.
func (r *reader) readLeftSide() (bounds sides, found bool, err error) {
	length, start := r.valueLength(), r.at
	if length == 0 || r.ahead(length).kind != relation {
		return bounds, false, nil
	}
	value, err := r.value()
	mirrored := map[byte]byte{'<': '>', '>': '<', '=': '='}[r.peek().text[0]]
	if r.at++; r.ahead(0).kind != end && r.ahead(r.valueLength()).kind == end {
		r.at = start
		return bounds, false, nil
	}
	return bounds, true, cmp.Or(err, bounds.set(mirrored, value))
}

func (r *reader) readRightSide(bounds *sides) error {
	relation, err := r.relation()
	if err != nil {
		return err
	}
	value, err := r.value()
	return cmp.Or(err, bounds.set(relation, value))
}

// readBound reads [VALUE RELATION] COLUMN [RELATION VALUE], or COLUMN free.
func (r *reader) readBound() error {
	bounds, hasLeft, err := r.readLeftSide()
	if err != nil || r.peek().kind != word {
		return cmp.Or(err, r.expected("a column"))
	}
	j, err := r.column(r.peek().text)
	switch r.at++; {
	case err != nil:
		return err
	case !hasLeft && r.ahead(0).is("free"):
		r.at, bounds = r.at+1, sides{side{-inf, true}, side{inf, true}}
	case !hasLeft || r.ahead(0).kind == relation:
		err = r.readRightSide(&bounds)
	}
	c := r.columns.At(j)
	c.lower, c.upper = bounds.lower.or(c.lower), bounds.upper.or(c.upper)
	return err
}

func (r *reader) readInteger() error {
	if r.peek().kind != word {
		return r.expected("a column")
	}
	j, err := r.column(r.peek().text)
	if r.at++; err == nil {
		r.markInteger(j, r.section == binariesSection, r.source.LineNumber())
	}
	return err
}

var inf = math.Inf(1)

// sides are the bounds that one statement gives.
type sides struct{ lower, upper side }

type side struct {
	value float64
	given bool
}

func (s side) or(otherwise float64) float64 {
	if s.given {
		return s.value
	}
	return otherwise
}

func (s *sides) set(relation byte, value float64) error {
	if relation != '<' && s.lower.given || relation != '>' && s.upper.given {
		return errors.New("the two relations of a range must both be <= or both be >=")
	}
	if relation != '<' {
		s.lower = side{lp.Widen(value), true}
	}
	if relation != '>' {
		s.upper = side{lp.Widen(value), true}
	}
	return nil
}
