package payoff

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// separator stands between the cells of a record.
type separator rune

// blanks is any run of blanks, tabs and bars.
const blanks separator = ' '

var (
	// Quoted text and R's [1,] hide their commas.
	opaque = input.Pattern(`"[^"]*"|\[\d+,\]|\[,\d+\]`)

	// Numbers with blanks between and no comma but a decimal one, perhaps after a label.
	blankSeparated = input.Pattern(`^([^\s,]+\s+)?(\(?[-+−–]?(0|[1-9][\d.]*)(,\d+)*(\.\d+)?([eE][-+]?\d+)?[)%]?(\s+|$)){2,}$`)

	// Markdown's bars, and those of drawn boxes. A single bar only sets off the labels.
	barSeparated = input.Pattern(`^\|.*\|$|\|.*\||\|\s*\S+$`)

	// The marks of Chinese, Japanese and Arabic keyboards.
	wideMarks = []separator{'；', '؛', '，', '、', '،'}
)

const drawnBars = "│┃║┆"

// withPlainBars puts | for the bars of drawn boxes.
func withPlainBars(text string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII && strings.ContainsRune(drawnBars, r) {
			return '|'
		}
		return r
	}, text)
}

// separatorOf goes by the last two records: they are the likeliest to be neither a title nor a header.
func separatorOf(records []record) separator {
	for _, r := range slices.Backward(records[max(0, len(records)-2):]) {
		text := withPlainBars(strings.TrimSpace(opaque().ReplaceAllString(startOf(r.text), "q")))
		text = strings.TrimSuffix(text, ";") // it ends a row in MATLAB
		_, afterLabel, _ := strings.Cut(text, "|")
		wide := slices.IndexFunc(wideMarks, func(s separator) bool { return strings.ContainsRune(text, rune(s)) })
		switch {
		case strings.Contains(text, ";"):
			return ';'
		case barSeparated().MatchString(text) && (strings.Contains(afterLabel, "|") || !strings.ContainsAny(afterLabel, ",\t")):
			return '|'
		case strings.Contains(text, "\t") && !strings.Contains(text, ",\t") && !strings.Contains(text, "\t,"):
			return '\t'
		case strings.Contains(text, ",") && !blankSeparated().MatchString(text):
			return ','
		case wide >= 0:
			return wideMarks[wide]
		case spacedAmpersand().MatchString(text):
			return '&'
		case len(strings.Fields(text)) > 1:
			return blanks
		}
	}
	return ','
}

var spacedAmpersand = input.Pattern(`&\s*[-+$]*\d`)

// startOf is enough of a long line to show its kind, up to the end of a number.
func startOf(text string) string {
	const enough = 4 << 10
	if len(text) <= enough {
		return text
	}
	return strings.TrimRightFunc(text[:enough], func(r rune) bool { return !unicode.IsDigit(r) })
}

// split returns a record's cells, in the storage of cells, without the empty ones at its end.
// A text with a character that isContent has at least one.
func (s separator) split(text string, cells []string) (_ []string, err error) {
	if s == '|' || s == blanks {
		text = strings.TrimPrefix(strings.TrimSpace(withPlainBars(text)), "|")
	}
	text = strings.TrimRightFunc(text, func(r rune) bool { return r == rune(s) || r == ';' || unicode.IsSpace(r) })
	switch cells = cells[:0]; {
	case strings.Contains(text, `"`) && s != '&':
		cells, err = s.splitQuoted(text)
	case s == blanks:
		cells = slices.AppendSeq(cells, strings.FieldsFuncSeq(text, isBlank))
	default:
		cells = slices.AppendSeq(slices.Grow(cells, strings.Count(text, string(s))+1), strings.SplitSeq(text, string(s)))
	}
	for k, cell := range cells {
		cells[k] = strings.TrimSpace(cell)
	}
	for len(cells) > 1 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, err
}

// isBlank leaves out the thin spaces, which group thousands.
func isBlank(r rune) bool { return r == '|' || unicode.IsSpace(r) && r != '\u2009' && r != '\u202f' }

func (s separator) splitQuoted(text string) ([]string, error) {
	if strings.Count(text, `"`)%2 == 1 {
		return nil, errors.New("a quote is not closed")
	}
	if s == blanks {
		text = strings.Join(strings.FieldsFunc(text, isBlank), " ")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = rune(s), true, !unicode.IsSpace(rune(s))
	cells, err := reader.Read()
	if err != nil {
		return nil, fmt.Errorf("the quotes make no sense: %w", errors.Unwrap(err))
	}
	return cells, nil
}
