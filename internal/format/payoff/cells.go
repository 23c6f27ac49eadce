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

// record is a line of a table.
type record struct {
	line  int
	text  string
	cells []string
}

// readRecords splits the lines that hold anything into cells.
func readRecords(source *input.Source) (records []record, separator rune, err error) {
	for source.Scan() {
		text := string(source.Line())
		if strings.ContainsFunc(text, isContent) && !isRemark(strings.TrimSpace(text)) {
			records = append(records, record{line: source.LineNumber(), text: text})
		}
	}
	if len(records) == 0 {
		return nil, 0, errors.New("the file has no table")
	}
	separator = separatorOf(records)
	for k := range records {
		r := &records[k]
		if r.cells, err = split(r.text, separator); err != nil {
			return nil, 0, source.LocateAt(r.line, err)
		}
	}
	trimMargins(records)
	return records, separator, nil
}

func isContent(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune(`,;"`, r) }

// isRemark finds comments, and Excel's hint at the separator. A label such as #1 is neither.
func isRemark(text string) bool {
	return text == "#" || strings.HasPrefix(text, "# ") || len(text) <= len(`"sep=;"`) && strings.Contains(text, "sep=")
}

var (
	quoted = input.Pattern(`"[^"]*"`)

	// Numbers with blanks between and no comma but a decimal one, perhaps after a label.
	blankSeparated = input.Pattern(`^([^\s,]+\s+)?([-+−]?\d+(,\d+)?([eE][-+]?\d+)?(\s+|$)){2,}$`)
)

// separatorOf goes by the last two lines: they are the likeliest to be neither a title nor a header.
func separatorOf(records []record) rune {
	for _, r := range slices.Backward(records[max(0, len(records)-2):]) {
		text := strings.TrimSpace(quoted().ReplaceAllString(r.text, "q"))
		switch {
		case strings.Contains(text, ";"):
			return ';'
		case strings.Contains(text, "\t") && !strings.Contains(text, ",\t") && !strings.Contains(text, "\t,"):
			return '\t'
		case strings.Contains(text, ",") && !blankSeparated().MatchString(text):
			return ','
		case len(strings.Fields(text)) > 1:
			return ' '
		}
	}
	return ','
}

func split(text string, separator rune) (cells []string, err error) {
	switch {
	case strings.Count(text, `"`)%2 == 1:
		return nil, errors.New("a quote is not closed")
	case strings.Contains(text, `"`):
		if separator == ' ' {
			text = strings.Join(strings.Fields(text), " ")
		}
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, !unicode.IsSpace(separator)
		cells, err = reader.Read()
	case separator == ' ':
		cells = strings.Fields(text)
	default:
		cells = strings.Split(text, string(separator))
	}
	for k, cell := range cells {
		cells[k] = strings.TrimSpace(cell)
	}
	if err != nil {
		return nil, fmt.Errorf("the quotes make no sense: %w", errors.Unwrap(err))
	}
	return cells, nil
}

// trimMargins drops the empty cells at the end of each line, and the columns on the left that are empty throughout.
func trimMargins(records []record) {
	isFilled := func(cell string) bool { return cell != "" }
	margin := len(records[0].cells)
	for k := range records {
		r := &records[k]
		for len(r.cells) > 1 && r.cells[len(r.cells)-1] == "" {
			r.cells = r.cells[:len(r.cells)-1]
		}
		margin = min(margin, max(0, slices.IndexFunc(r.cells, isFilled)))
	}
	for k := range records {
		records[k].cells = records[k].cells[margin:]
	}
}
