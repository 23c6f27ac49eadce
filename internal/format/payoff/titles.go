package payoff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// MATLAB prints a factor of all entries above them.
var commonFactor = input.Pattern(`^\s*(1\.0+e[-+]\d\d\d?)\s+\*\s*$`)

// A formula may have a sign or a factor before its matrix, as in A = -\frac12.
var formulaFactor = input.Pattern(`=\s*[-−\d][^=]*$`)

// readTitles names the game, and points out a title that may be a row.
func (t *table) readTitles(titles []record, width int) error {
	for _, title := range titles {
		if parts := commonFactor().FindStringSubmatch(title.text); parts != nil {
			t.factor, _ = strconv.ParseFloat(parts[1], 64) // an overflow shows in the payoffs
			continue
		}
		if t.separator != blanks && len(title.cells) > 1 && isPayoff(title.cells[len(title.cells)-1]) {
			return t.source.LocateAt(title.line, errors.New("the first cell is empty, yet the line is not the header"))
		}
		words := strings.FieldsFunc(strings.TrimLeft(startOf(title.text), "#"), func(r rune) bool { return !isContent(r) })
		numbers := slices.DeleteFunc(slices.Clone(words), func(w string) bool { return isWord(w) || isMissing(w) })
		switch {
		case len(numbers) >= min(2, width), len(numbers) > 0 && (numbers[0] == words[0] || len(words) == width):
			t.source.Warn(title.line, fmt.Sprintf("this line is read as a title, though it holds %.60q", numbers[0]))
		case t.separator == '&' && formulaFactor().MatchString(withoutMarkup(title.text)):
			t.source.Warn(title.line, "this line is read as a title: if it ends in a factor of the matrix, multiply that out")
		case width > 1 && len(words) == width && every(words[1:], isMissing):
			t.source.Warn(title.line, "this line is read as a title, though it may be a row whose payoffs are missing")
		}
		if t.game.Name == "" {
			t.game.Name = strings.Clone(withoutMarkup(strings.Trim(title.text, ",;|&=$#\" \t")))
		}
	}
	return nil
}
