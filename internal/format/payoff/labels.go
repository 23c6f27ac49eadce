package payoff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// hasCorner is true if the header leaves the row labels a blank cell, or none.
func (t *table) hasCorner() bool {
	return t.header != nil && (withoutMarkup(t.header.cells[0]) == "" || len(t.header.cells) < t.width)
}

// findLabels decides whether the first column holds labels, and tells of any doubt.
func (t *table) findLabels(rows []record) error {
	first := column(rows, 0)
	texts := len(slices.DeleteFunc(slices.Clone(first), func(cell string) bool { return !isText(cell) }))
	switch {
	case t.options.Labels != "":
		t.labelled = t.options.Labels == RowLabels || t.options.Labels == BothLabels
	case 2*texts > len(rows):
		t.labelled, t.checkLabels = true, !t.hasCorner()
		t.warnOfJoinedPayoffs(rows[0].line, first)
	case t.hasCorner() || t.numbersTheRows(rows):
		if t.labelled = true; !t.labelsAreCertain(rows) {
			t.source.Warn(rows[0].line, fmt.Sprintf("the first column, from %.60q on, is read as labels: say --labels %s if it holds payoffs", first[0], t.choice(false)))
		}
	case t.header != nil && t.width > 1 && (onlyFirstColumnIs(percent, rows) || onlyFirstColumnIs(currency, rows)):
		return t.source.LocateAt(rows[0].line, fmt.Errorf(
			"only the first column has units, as in %.60q: say --labels both if it holds labels, or --labels columns", first[0]))
	case t.width > 1 && mayNumber(first) && (len(rows) > 2 || t.width > 2 || t.header != nil && headsLabels(t.header.cells[0])):
		t.source.Warn(rows[0].line, fmt.Sprintf("the first column is read as payoffs: say --labels %s if it numbers the rows", t.choice(true)))
	}
	return nil
}

// choice is the option that keeps the header as it is read.
func (t *table) choice(rowLabels bool) Labels {
	return map[[2]bool]Labels{
		{false, false}: NoLabels, {false, true}: RowLabels, {true, false}: ColumnLabels, {true, true}: BothLabels,
	}[[2]bool{t.header != nil, rowLabels}]
}

// numbersTheRows looks for a sign that a first column of numbers holds labels, in a table without a blank corner.
func (t *table) numbersTheRows(rows []record) bool {
	first := column(rows, 0)
	switch {
	case t.width < 2:
		return false
	case counts(first) && haveQuotedLabels(rows):
		return true
	case t.header == nil || t.width < 3:
		return false
	case !isPayoff(t.header.cells[0]) && isPayoff(t.header.cells[1]): // the corner of a header of numbers
		return true
	case headsLabels(t.header.cells[0]):
		return t.separator != blanks || mayNumber(first)
	}
	return counts(first) && arePadded(rows, 1)
}

// labelsAreCertain is true of numbers in the first column as R, pandas or a spreadsheet leave them there.
func (t *table) labelsAreCertain(rows []record) bool {
	first := column(rows, 0)
	switch {
	case haveQuotedLabels(rows):
		return true
	case !t.hasCorner():
		return false
	case len(t.header.cells) < t.width:
		return counts(first) && strings.HasPrefix(t.header.text, " ")
	}
	names := t.header.cells[1:] // if they are numbers, the corner may be a payoff that is missing
	return every(names, isText) || slices.Equal(names, first) || counts(names) && counts(first)
}

func onlyFirstColumnIs(in notation, rows []record) bool {
	return every(rows, func(r record) bool { return written(in)(r.cells[0]) && !slices.ContainsFunc(r.cells[1:], written(in)) })
}

var endsInNumber = input.Pattern(`^(.*\pL)\.?[\s:=]+([-+−–(]?\d[\d.,/]*\)?)$`)

// warnOfJoinedPayoffs points out labels like "up: 3" and "down: 2". "Plan 1" and "Plan 2" differ only in a number that rises evenly.
func (t *table) warnOfJoinedPayoffs(line int, labels []string) {
	var stems, numbers []string
	for _, label := range labels {
		parts := endsInNumber().FindStringSubmatch(label)
		if parts == nil {
			return
		}
		stems, numbers = append(stems, parts[1]), append(numbers, parts[2])
	}
	if start, step := progression(numbers); len(labels) > 1 && !t.hasCorner() && (len(slices.Compact(stems)) > 1 || step == 0 || start < 0) {
		t.source.Warn(line, fmt.Sprintf("%.60q is read as a label: if it ends in a payoff, put a separator before that", labels[0]))
	}
}

var summary = input.Pattern(`(?i)^((row|col|column|grand)[ ._]?)?(totals?|sums?|all|min|max|minimum|maximum|minima|maxima|maximin|minimax|mean|average|` +
	`summe|gesamt|gesamtergebnis|somme|suma|totale|totaal|итого|合计|合計)([ ._]?(row|col|column))?:?$`)

// warnOfNames points out a last row or column that a spreadsheet may have added, and the repeated names of a list of entries.
func (t *table) warnOfNames(names []string, lineOf func(strategy int) int) {
	if last := len(names) - 1; last > 0 && summary().MatchString(names[last]) {
		t.source.Warn(lineOf(last), fmt.Sprintf("%q is read as a strategy: remove it if it only sums up the others", names[last]))
	}
	seen := map[string]bool{}
	for k, name := range names[:min(len(names), sampleRecords)] {
		if seen[name] {
			t.source.Warn(lineOf(k), fmt.Sprintf("two strategies are named %.60q: a table has one row and one column for each strategy", name))
			return
		}
		seen[name] = true
	}
}
