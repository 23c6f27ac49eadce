package lpformat

import "slices"

type section uint8

const (
	noSection section = iota
	minimizeSection
	maximizeSection
	rowsSection
	boundsSection
	generalsSection
	binariesSection
	unsupportedSection // harmless while it is empty, as HiGHS writes some
	endSection
)

func (s section) isObjective() bool { return s == minimizeSection || s == maximizeSection }
func (s section) isList() bool      { return s >= generalsSection && s <= unsupportedSection }

const lazyHeading = "lazy constraints"

// sections has the headings, with a blank between their tokens.
var sections = map[string]section{
	"min": minimizeSection, "minimize": minimizeSection, "minimise": minimizeSection, "minimum": minimizeSection,
	"max": maximizeSection, "maximize": maximizeSection, "maximise": maximizeSection, "maximum": maximizeSection,
	"subject to": rowsSection, "such that": rowsSection, "st": rowsSection, "s.t.": rowsSection, "st.": rowsSection,
	lazyHeading: rowsSection,
	"bounds":    boundsSection, "bound": boundsSection,
	"generals": generalsSection, "general": generalsSection, "gen": generalsSection,
	"integers": generalsSection, "integer": generalsSection, "int": generalsSection,
	"binaries": binariesSection, "binary": binariesSection, "bin": binariesSection,
	"end": endSection,
}

var unsupported = map[string]string{
	"semi - continuous": "semi-continuous columns", "semi-continuous": "semi-continuous columns",
	"semis": "semi-continuous columns", "semi": "semi-continuous columns",
	"sos": "SOS constraints", "user cuts": "user cuts", "general constraints": "general constraints",
	"pwlobj": "piecewise-linear objectives", "pwl": "piecewise-linear constraints",
}

// openers start a heading of several tokens.
var openers = []string{"subject", "such", "lazy", "user", "general", "semi"}

const longestHeadingWord = len("semi-continuous")

// heading is the keyword that starts a section.
type heading struct {
	section section
	words   string // in lower case
	length  int    // in tokens
	capital bool   // its first letter is one
	line    int
	indent  int // of its line
}

// headingAhead is the longest heading that the tokens from a distance on spell, whatever they are meant as.
func (s *scanner) headingAhead(distance int) (found heading) {
	words := make([]byte, 0, 64)
	for k := range 3 {
		t := s.ahead(distance + k)
		if t.kind == end || len(t.text) > longestHeadingWord || k == 0 && t.kind != word {
			break
		}
		for _, c := range t.text {
			if c >= 'A' && c <= 'Z' {
				c += 'a' - 'A'
			}
			words = append(words, c)
		}
		next := sections[string(words)]
		if unsupported[string(words)] != "" {
			next = unsupportedSection
		}
		if next != noSection {
			found = heading{next, string(words), k + 1, s.ahead(distance).text[0] < 'a', s.source.LineNumber(), s.indent}
		}
		if k == 0 && !slices.Contains(openers, string(words)) {
			break
		}
		words = append(words, ' ')
	}
	return found
}

// No keyword is reserved, since modelling tools write columns named bin, gen or end. A heading may stand anywhere on a line,
// since HiGHS reads it so. What follows a keyword mostly tells the two apart, and else its place and spelling do.

// atSectionEnd is asked where a row, a bound or an entry of a list may start.
func (r *reader) atSectionEnd() bool {
	if r.peek().kind == end {
		return true
	}
	next := r.headingAhead(0)
	if next.length != 1 {
		return next.length > 1
	}
	switch after := r.ahead(1); {
	case after.kind == colon, after.kind == relation, after.kind == times, after.is("free") && !r.heading.section.isList():
		return false
	case after.kind == sign && r.heading.section == rowsSection: // a row, unless it is as in Bounds -1 <= x
		length := r.valueAhead(1)
		return next.section == boundsSection && length > 0 && r.ahead(1+length).kind == relation && r.ahead(2+length).kind == word
	case r.heading.section.isList():
		return !r.isListed(next)
	}
	return true
}

// isListed reports whether a keyword in a list is a column: one of that name exists, and the word is not set as the last heading was.
func (r *reader) isListed(keyword heading) bool {
	t := r.peek()
	j, known := r.columnNames.Find(t.text)
	if !known || r.columns.At(j).listed == r.heading.section {
		return false
	}
	if !t.first || keyword.indent > r.heading.indent || keyword.capital != r.heading.capital {
		return true
	}
	if keyword.section != endSection { // text after End has a warning of its own
		r.doubts.headings.Add(keyword.line, string(t.text))
	}
	return false
}

// atKeywordColumn is asked after a right side. It finds a column that would pass for a heading, as in x <= 100 bin,
// unless the section is written on one line.
func (r *reader) atKeywordColumn() bool {
	return r.headingAhead(0).length == 1 && r.heading.line != r.source.LineNumber() && r.hasColumn(string(r.peek().text)) && r.atSectionEnd()
}

// atSumEnd is asked where a column may stand, but need not: at the start of a sum, and after a number.
func (r *reader) atSumEnd() bool {
	t := r.peek()
	if t.kind != word {
		return t.kind == end
	}
	after := r.ahead(1)
	if !t.first && (after.kind == sign || after.kind == relation || after.kind == end) { // as in nearly every term
		return false
	}
	next := r.headingAhead(0)
	switch {
	case next.length != 1:
		return next.length > 1
	case after.kind == word, after.kind == number:
		return r.headingAhead(1).section != rowsSection
	case after.kind == end && next.section.isList(), after.kind == end && next.section.isObjective():
		return next.indent <= r.heading.indent
	}
	return after.kind == end || next.section == rowsSection && r.heading.section.isObjective() && (after.kind == sign || after.kind == colon)
}

// takeHeading starts a section. A colon may follow, and Gurobi's level of laziness.
func (r *reader) takeHeading(next heading) {
	r.take(next.length)
	if r.heading = next; r.ahead(0).kind == colon && !next.section.isObjective() {
		r.take(1)
	}
	if next.words == lazyHeading && r.ahead(0).kind == number && !r.labelAhead(0) {
		if after := r.ahead(1).kind; after == end || after == sign || after == number || r.labelAhead(1) {
			r.take(1)
		}
	}
}
