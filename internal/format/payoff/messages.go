package payoff

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

var errEmptyCell = errors.New("a cell is empty: write 0 for a payoff of zero")

var pairOfPayoffs = input.Pattern(`^[(\[]?\s*[-+]?[\d./]+\s*[,;](\s+[-+]?|[-+])[\d./]+\s*[)\]]?$`)

// explain says why a cell is no payoff, and what to do about it.
func (t *table) explain(cell string, firstColumn, firstRow bool) error {
	var hint string
	switch text := undress(cell); {
	case cell == "":
		return errEmptyCell
	case text == "-":
		hint = ": write 0 for a payoff of zero"
	case pairOfPayoffs().MatchString(text):
		hint = ": a zero-sum game has one payoff a cell, the row player's"
	case t.options.Labels != "":
	case firstColumn && firstRow && isText(cell):
		hint = ": if this line is a header of numbers, leave its first cell empty or say --labels both"
	case firstColumn:
		hint = fmt.Sprintf(": say --labels %s if the first column holds labels", t.choice(true))
	case firstRow:
		hint = ": say --labels columns or --labels both if this line is a header"
	}
	return fmt.Errorf("%.60q is not a finite number%s", cell, hint)
}

// announce tells how the first payoff of each notation is read, and counts cells such as the 000 of 1,000.
func (t *table) announce(line int, cell string, n number) {
	if n.notation != ordinary && !t.announced[n.notation] {
		t.announced[n.notation] = true
		if n.grouped == 0 {
			t.source.Warn(line, fmt.Sprintf("%.60q is read as %.10g, and others like it in the same way", cell, n.value))
		} else { // its value is not known yet
			t.source.Warn(line, fmt.Sprintf("%.60q is read as %s, and others like it in the same way", cell, meanings[n.notation]))
		}
	}
	if len(cell) >= 3 && cell[0] == '0' && cell[1]-'0' <= 9 && cell[2]-'0' <= 9 && (t.separator == ',' || t.separator == blanks) {
		t.splits.Add(line, cell)
	}
}

var meanings = [notations]string{currency: "a payoff", percent: "hundredths", accounting: "negative"}

var (
	commaAndBlank = input.Pattern(`\d,\d+, [-+]?\d+,\d`)
	innerBreak    = input.Pattern(`\d[ ,]\d`)
)

// warnOfOtherSeparator points out rows that would be numbers too if they were divided in another way.
func (t *table) warnOfOtherSeparator(rows []record) {
	isNumeral := func(cell string) bool { return kindOf(cell) == numeral }
	var doubt bool
	switch text := startOf(rows[0].text); {
	case t.separator == blanks:
		doubt = every(rows, func(r record) bool {
			cells := strings.Split(startOf(r.text), ",")
			return len(cells) > 1 && len(cells) == strings.Count(text, ",")+1 && every(cells, isNumeral)
		})
	case t.separator == ',':
		doubt = commaAndBlank().MatchString(text)
	case len(rows) == 1 || t.columns() == 1:
		doubt = slices.ContainsFunc(rows[0].cells[t.width-t.columns():], innerBreak().MatchString)
	}
	if doubt {
		t.source.Warn(rows[0].line, fmt.Sprintf("this row is read as %d payoffs, though its commas and blanks could divide it in another way", t.columns()))
	}
}
