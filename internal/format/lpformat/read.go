// Package lpformat reads and writes the CPLEX LP format. Its rules are in docs/formats.md.
package lpformat

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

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
	first := sections[string(bytes.ToLower(head[:wordLength(head, false)]))]
	return first.isObjective() || bytes.HasPrefix(head, []byte(`\`)) || opensComment(head)
}

type reader struct {
	scanner
	builder
	heading heading // of the current section
	doubts  doubts
}

// Read reads one model. Errors are of type *input.Error, and warnings are left on the source.
// Among several ranks, the matrix has entries only in the columns that this one Keeps.
func Read(source *input.Source) (*lp.Problem, error) {
	return input.Parse(source, input.Model, func(source *input.Source) (*lp.Problem, error) {
		r := reader{scanner: scanner{source: source}, builder: newBuilder(source), doubts: doubts{exponents: map[string]int{}}}
		if err := r.readSections(); err != nil || r.err != nil {
			return nil, cmp.Or(r.err, err)
		}
		if err := r.doubts.judge(&r.builder, source); err != nil {
			return nil, err
		}
		r.semicolons.Warn(source, "the format has no semicolons, so one is read as the end of a line")
		if r.problem.Name = r.comments.name; r.comments.constant != 0 && r.problem.Offset == 0 {
			r.problem.Offset = r.comments.constant
			source.Warn(r.comments.constantLine, "the objective's constant is taken from this comment, where GLPK writes it")
		}
		return r.finish(source), nil
	})
}

func (r *reader) readSections() (err error) {
	for err == nil && r.heading.section != endSection {
		r.peek()
		next, previous := r.headingAhead(0), r.heading.section
		switch {
		case previous != noSection && next.section.isObjective():
			return errMultiple
		case previous == noSection && !next.section.isObjective():
			return r.expected("Minimize or Maximize")
		case next.section == noSection:
			return r.expected("+, - or a section such as Subject To")
		}
		r.takeHeading(next)
		if previous.isObjective() && next.length == 1 && next.section != endSection && r.peek().kind == word {
			if after := r.headingAhead(0); after.section == rowsSection && after.words != lazyHeading && r.atSectionEnd() {
				return r.source.LocateAt(next.line, fmt.Errorf("%q may be a heading or a column of the objective: put it on the line above", next.words))
			}
		}
		err = r.readSection()
	}
	return err
}

func (r *reader) readSection() error {
	switch r.heading.section {
	case minimizeSection, maximizeSection:
		return r.readObjective()
	case rowsSection:
		return r.readEach(r.readRow)
	case boundsSection:
		return r.readEach(r.readBound)
	case generalsSection, binariesSection:
		return r.readEach(r.readInteger)
	case unsupportedSection:
		return r.readEach(func() error { return fmt.Errorf("%s are not supported", unsupported[r.heading.words]) })
	}
	if r.peek().kind != end || r.err != nil {
		r.err = nil
		r.source.Warn(r.source.LineNumber(), "text after End is ignored")
	}
	return nil
}

func (r *reader) readEach(read func() error) (err error) {
	for err == nil && !r.atSectionEnd() {
		err = read()
	}
	return err
}

func (r *reader) readObjective() error {
	switch {
	case r.ahead(0).is("multi") && r.ahead(2).is("objectives"), r.ahead(0).is("multi-objectives"):
		return errMultiple
	case r.ahead(0).kind == colon:
		return errors.New("this is lp_solve's LP format, which is not read: have lp_solve write MPS")
	case r.heading.section == maximizeSection:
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

// takeColumn takes a name, and declares the column if it is new.
func (r *reader) takeColumn() (j int, err error) {
	name, known := r.peek().text, r.columns.Len()
	if j, err = r.column(name); j == known {
		at := mention{j, r.source.LineNumber()}
		if r.doubts.noteColumn(name, at); r.heading.section > rowsSection {
			r.doubts.strays = append(r.doubts.strays, at)
		}
	}
	r.take(1)
	return j, err
}

// readRow reads [NAME:] [VALUE RELATION] SUM [RELATION VALUE].
func (r *reader) readRow() error {
	line, upperSide := r.source.LineNumber(), r.comments.upperSide
	if r.ahead(1).kind == colon && r.ahead(2).kind == end && r.headingAhead(0).section > rowsSection {
		r.doubts.labels.Add(line, string(r.peek().text))
	}
	name := r.label()
	r.comments.upperSide = false
	bounds, hasLeft, err := r.readLeftSide()
	if err != nil {
		return err
	}
	constant, err := r.readSum()
	if err == nil && (!hasLeft || r.peek().kind == relation) {
		if err = r.readRightSide(&bounds); err == nil && !r.atRowEnd() {
			err = r.expected("the end of the row, whose right side is one number")
		}
	}
	if err != nil {
		return err
	}
	return r.addRow(name, line, lp.Widen(bounds.lower.or(-inf)-constant), lp.Widen(bounds.upper.or(inf)-constant), upperSide)
}

// atRowEnd is asked after a right side. More terms there are likelier a slip than a row without a name,
// unless the section is written on one line and a relation follows on it.
func (r *reader) atRowEnd() bool {
	t := r.ahead(0)
	switch {
	case t.kind == end, r.atLabel():
		return true
	case r.atSectionEnd():
		return !r.atKeywordColumn()
	}
	isRelation := func(t token) bool { return t.kind == relation }
	return r.heading.line == r.source.LineNumber() && !t.glued && (slices.ContainsFunc(r.tokens, isRelation) || bytes.ContainsAny(r.rest, "<=>"))
}

// readBound reads [VALUE RELATION] COLUMN [RELATION VALUE], or COLUMN free.
func (r *reader) readBound() error {
	bounds, hasLeft, err := r.readLeftSide()
	if err != nil || r.peek().kind != word {
		return cmp.Or(err, r.expected("a column"))
	}
	j, err := r.takeColumn()
	if err != nil {
		return err
	}
	c, line := r.columns.At(j), r.source.LineNumber()
	switch {
	case !hasLeft && r.ahead(0).is("free"):
		r.take(1)
		if bounds.lower = (side{-inf, true}); c.upper < inf {
			r.doubts.freed.Add(line, r.columnNames.At(j))
		}
	case !hasLeft || r.ahead(0).kind == relation:
		if err = r.readRightSide(&bounds); err == nil && r.atKeywordColumn() {
			err = r.expected("the end of the bound, whose right side is one number")
		}
	}
	r.setBounds(j, bounds, line)
	return err
}

func (r *reader) readInteger() error {
	if r.peek().kind != word {
		return r.expected("a column")
	}
	j, err := r.takeColumn()
	if err == nil {
		r.markInteger(j, r.heading.section, r.source.LineNumber())
	}
	return err
}
