package payoff

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// divide finds the titles and the header in the sample, and returns the rows.
func (t *table) divide(sample []record) (rows []record, err error) {
	last := sample[len(sample)-1]
	first := slices.IndexFunc(sample, func(r record) bool { return t.isRow(r, last) })
	if first < 0 {
		return nil, t.source.LocateAt(last.line, fmt.Errorf("expected a row of numbers, found %.60q", last.text))
	}
	titles, rows := sample[:first], sample[first:]
	switch labels := t.options.Labels; {
	case labels == NoLabels || labels == RowLabels:
	case first > 0 && t.isHeader(sample[first-1], rows):
		titles, t.header = sample[:first-1], &sample[first-1]
	case len(rows) == 1:
	case labels != "":
		t.header, rows = &rows[0], rows[1:]
	case t.isHeaderOfNumbers(rows[0], rows[1:]):
		t.source.Warn(rows[0].line, "this line is read as a header of numbers: say --labels none or --labels rows if it holds payoffs")
		t.header, rows = &rows[0], rows[1:]
	case mayBeHeader(rows[0], rows[1:]):
		t.source.Warn(rows[0].line, "this line is read as payoffs: say --labels columns or --labels both if it is a header")
	}
	return rows, t.readTitles(titles, len(last.cells))
}

// isRow finds the first row. A line that is partly numbers counts, so that its faults are reported.
func (t *table) isRow(r, last record) bool {
	switch {
	case withoutMarkup(r.cells[0]) == "":
		return false // a header with a blank corner, perhaps of numbers
	case commonFactor().MatchString(r.text):
		return false
	case t.separator == blanks && len(r.cells) != len(last.cells) && isText(r.cells[0]):
		// A title such as "Game 7" differs from a ragged row by its words, or by the rows having no labels.
		return isText(last.cells[0]) && len(r.cells) > 1 && !slices.ContainsFunc(r.cells[1:], isText)
	}
	return slices.ContainsFunc(r.cells, isPayoff) || !slices.ContainsFunc(r.cells, isText)
}

var prose = input.Pattern(`(?i)\b(pay-?offs?|matrix|game|table)\b|[:=]\s*$`)

// isHeader tells a header from a title. R and pandas leave out the cell above the row labels.
func (t *table) isHeader(r record, rows []record) bool {
	width, first := len(rows[0].cells), column(rows, 0)
	switch {
	case strings.HasSuffix(r.cells[len(r.cells)-1], "=") || commonFactor().MatchString(r.text):
		return false
	case len(r.cells) == width, t.separator != blanks && len(r.cells) > 1:
		return true
	case len(r.cells) != width-1:
		return false
	}
	return isText(first[0]) || t.options.Labels == BothLabels || haveQuotedLabels(rows) ||
		len(r.cells) > 1 && (isQuoted(r) && strings.Count(r.text, `"`) == 2*len(r.cells) || counts(first) && !prose().MatchString(r.text))
}

// isHeaderOfNumbers looks for a second sign that what may be a header is one.
func (t *table) isHeaderOfNumbers(top record, rows []record) bool {
	first, below := column(rows, 0), rows[0]
	corner, names := cornerAndNames(top)
	switch {
	case len(top.cells) == len(below.cells)-1:
		return counts(top.cells) && (counts(first) || every(first, isText)) || isQuoted(top) && haveQuotedLabels(rows)
	case len(top.cells) != len(below.cells) || len(names) < 2:
		return false
	case corner != "" && headsLabels(corner) && (t.separator != blanks || mayNumber(names)):
		return true
	case corner != "" && !slices.ContainsFunc(first, isText):
		return below.underRule || slices.Equal(names, first) || mayNumber(names) && mayNumber(first)
	case corner != "" && every(names, written(percent)):
		return !slices.ContainsFunc(below.cells, written(percent))
	}
	quoted := strings.HasSuffix(top.text, `"`) && !strings.HasSuffix(below.text, `"`)
	return counts(names) && (below.underRule || quoted || arePadded(rows, len(top.cells)-len(names)))
}

// mayBeHeader is true of a first row that numbers the columns, that Markdown sets off, or that gives the size of the rest.
func mayBeHeader(top record, rows []record) bool {
	corner, names := cornerAndNames(top)
	size := []string{strconv.Itoa(len(rows)), strconv.Itoa(len(rows[0].cells))}
	return len(rows) > 1 && (mayNumber(names) || slices.Equal(top.cells, size)) || len(names) > 2 && mayNumber(names) ||
		corner == "" && len(names) > 2 && len(rows) > 1 && slices.Equal(names[1:], column(rows, 0)) && mayNumber(names[1:]) || rows[0].underRule
}

func cornerAndNames(r record) (corner string, names []string) {
	if isPayoff(r.cells[0]) {
		return "", r.cells
	}
	return r.cells[0], r.cells[1:]
}

func written(in notation) func(string) bool {
	return func(cell string) bool {
		n, ok := parseNumber(cell)
		return ok && n.notation == in
	}
}

func isQuoted(r record) bool { return strings.HasPrefix(strings.TrimSpace(r.text), `"`) }

// haveQuotedLabels is true if every row has quotes around a whole number at its start, and nowhere else.
func haveQuotedLabels(rows []record) bool {
	return every(rows, func(r record) bool {
		return len(r.cells) > 1 && isQuoted(r) && strings.Count(r.text, `"`) == 2 && strings.Trim(r.cells[0], digits) == ""
	})
}

// arePadded is true if the cells from a column on all have decimals, even needless ones. Whole numbers beside them are not payoffs.
func arePadded(rows []record, from int) bool {
	hasMark := func(cell string) bool { return strings.ContainsAny(cell, ".,") }
	isPadded := func(cell string) bool { return strings.HasSuffix(cell, ".0") || strings.HasSuffix(cell, ",0") }
	return every(rows, func(r record) bool { return len(r.cells) > from && every(r.cells[from:], hasMark) }) &&
		slices.ContainsFunc(rows, func(r record) bool { return slices.ContainsFunc(r.cells[from:], isPadded) })
}

func (t *table) columnNames() ([]string, error) {
	if t.header == nil {
		return nil, nil
	}
	names := t.header.cells
	if t.labelled && (len(names) == t.width || names[0] == "") {
		names = names[1:]
	}
	if len(names) != t.columns() {
		return nil, t.source.LocateAt(t.header.line, fmt.Errorf("the header names %d columns, but the rows have %d", len(names), t.columns()))
	}
	for j, name := range names {
		if t.options.Labels == "" && !t.hasCorner() && (kindOf(name) == doubtful || isMissing(name)) {
			t.nearNumbers.Add(t.header.line, name)
		}
		names[j] = withoutMarkup(name)
	}
	return names, nil
}
