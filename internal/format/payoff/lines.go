package payoff

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// record is a title, a header or a row.
type record struct {
	line      int
	text      string
	cells     []string
	underRule bool // Markdown's rule, which ends a header, is just above
}

// syntax finds the records of a file in which they are not simply the lines.
type syntax interface {
	separator() separator

	// records yields the texts of the records that end on a line.
	records(line string) iter.Seq[string]

	// rest is the text that is left at the end of the file, or the first fault.
	rest() (string, error)
}

// syntaxOf is nil for a file with a record a line.
func syntaxOf(source *input.Source) syntax {
	switch head := source.Head(); {
	case latexTable().Match(head):
		return &latex{source: source}
	case isBracketed(head):
		return &brackets{source: source}
	}
	return nil
}

// readRecords gives use the records that hold anything, without their cells, until it fails.
func readRecords(source *input.Source, s syntax, use func(record) error) (err error) {
	underRule := false
	emit := func(text string) {
		if err == nil && strings.ContainsFunc(text, isContent) {
			err = use(record{line: source.LineNumber(), text: text, underRule: underRule})
		}
		underRule = false
	}
	for err == nil && source.Scan() {
		line := string(source.Line())
		switch text := strings.TrimSpace(line); {
		case text == "" || isRemark(text):
		case isRule(text):
			underRule = strings.Contains(text, "|") && !strings.Contains(text, "+")
		case s == nil:
			emit(line)
		default:
			for text := range s.records(line) {
				emit(text)
			}
		}
	}
	if err == nil && s != nil {
		var rest string
		rest, err = s.rest()
		emit(rest)
	}
	return err
}

func isContent(r rune) bool {
	return !unicode.IsSpace(r) && !strings.ContainsRune(`,;"|&`+drawnBars, r)
}

var (
	// The size that pandas and Julia print with a table, and the types that a tibble does.
	printedSummary = input.Pattern(`^(\[\d+ rows x \d+ columns\]|\d+×\d+ \w+\{.*:|(<[a-z]+>\s*)+)$`)

	endsInCell = input.Pattern(`[,;\t]\s*[-+]?[\d.]+$`)
)

// isRemark finds comments, code fences, summaries, and Excel's hint at the separator. A label such as #1 is none of them.
func isRemark(text string) bool {
	switch first, last := text[0], text[len(text)-1]; {
	case first == '#':
		return len(text) == 1 || text[1] == ' '
	case first == '%':
		return len(text) == 1 || text[1] == ' ' && !endsInCell().MatchString(text)
	case first == '`':
		return strings.HasPrefix(text, "```")
	case last == ']' || last == ':' || last == '>':
		return printedSummary().MatchString(text)
	}
	return len(text) <= len(`"sep=;"`) && strings.Contains(text, "sep=")
}

// isRule finds a line that is drawn across a table. Single dashes between blanks or tabs are cells.
func isRule(text string) bool {
	isBox := func(r rune) bool { return r >= '─' && r <= '╿' }
	isOther := func(r rune) bool { return !isBox(r) && !strings.ContainsRune("-=_+|: \t", r) }
	return !strings.ContainsFunc(text, isOther) && !slices.Contains(strings.Fields(text), "-")
}
