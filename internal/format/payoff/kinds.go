package payoff

import (
	"slices"
	"strconv"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// kind is how much a cell looks like a payoff.
type kind int

const (
	numeral  kind = iota
	faulty        // a payoff that cannot be read, such as ~3, 1O or #DIV/0!
	missing       // nothing, or a stand-in such as NA or a dash
	doubtful      // text that may be meant as a number, such as 1st or 3 pts
	word
)

var (
	enumerator  = input.Pattern(`^(#\d+|\d+[):]|\[(\d+,?|,\d+)\])$`)
	faultyCell  = input.Pattern(`^([^\pL\d]*\d([^\pL]|[eEdDOol]([-+]?\d|$)|x ?10|[kKM]$|bn$)*|(?i:[-+]?(nan|inf|infinity|∞)|#?n/a|#\pL.*[!?]|#NV|##+|Err:\d+))$`)
	missingCell = input.Pattern(`^(?i:[-.?]*|<?na>?|n\.a\.|null|none|nil|missing|true|false)$`)

	// The first digit comes before any letter, or after a symbol, a letter that passes for a digit, or a word of quantity.
	doubtfulCell = input.Pattern(`^(\PL*\pN|[^\pL\s].*\d|[Ool][.,]?\d|(?i:minus|neg|about|approx|ca|sqrt|pi|exp|log)\b.*\d|\pL{1,3}\.? ?[-+]?\d+[.,]\d+$)`)
)

func kindOf(cell string) kind {
	if _, ok := parseNumber(cell); ok {
		return numeral
	}
	switch text := undress(cell); {
	case enumerator().MatchString(text):
		return word
	case faultyCell().MatchString(text):
		return faulty
	case missingCell().MatchString(text):
		return missing
	case doubtfulCell().MatchString(text):
		return doubtful
	}
	return word
}

func isWord(cell string) bool    { return kindOf(cell) == word }
func isMissing(cell string) bool { return kindOf(cell) == missing }
func isText(cell string) bool    { return kindOf(cell) >= doubtful }

// isPayoff is true of a cell that is meant as one, whether or not it can be read.
func isPayoff(cell string) bool { return kindOf(cell) <= faulty }

func every[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// progression is the start and the step of two or more whole numbers that rise evenly. Otherwise the step is 0.
func progression(cells []string) (start, step int) {
	for k, cell := range cells {
		n, err := strconv.Atoi(strings.Trim(withoutMarkup(cell), "()."))
		switch {
		case err != nil, k == 1 && n <= start, k > 1 && n != start+k*step:
			return 0, 0
		case k == 0:
			start = n
		case k == 1:
			step = n - start
		}
	}
	return start, step
}

// counts is true of 0, 1, 2 and of 1, 2, 3.
func counts(cells []string) bool {
	start, step := progression(cells)
	return step == 1 && (start == 0 || start == 1)
}

// mayNumber is true of cells that count, of years, and of a scale such as 10, 20, 30.
func mayNumber(cells []string) bool {
	start, step := progression(cells)
	return counts(cells) || step == 1 && start >= 1900 || step > 0 && len(cells) > 2 && (start == 0 || start == step)
}

// A corner cell that names the row labels, or both players.
var labelsHeading = input.Pattern(`(?i)^(#|№|nr?\.?|no\.|id|index|idx|unnamed: 0|\.\.\.1|row|rows|row[ ._]?(names?|labels?|player)|names?|labels?|` +
	`plan|strategy|strategies|strategie|estrategia|action|option|choice|move|player|year|zeile|ligne|fila|.+\\.+)$`)

func headsLabels(corner string) bool { return labelsHeading().MatchString(withoutMarkup(corner)) }
