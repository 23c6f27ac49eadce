package solfile

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// errSecondSolution keeps the values of two solutions in one file from being taken for one point.
var errSecondSolution = errors.New("a second solution begins here: expected one in a file")

// nextLine skips blank lines, and is empty at the end.
func nextLine(source *input.Source) string {
	for source.Scan() {
		if line := strings.TrimSpace(string(source.Line())); line != "" {
			return line
		}
	}
	return ""
}

func noPair(line string) error {
	return fmt.Errorf("expected a name and a finite number, found %.60q", line)
}

// isComment holds for a line that starts with #, unless it is the entry of one of the names, which may start so too.
func isComment(line string, names map[string]int) bool {
	if !strings.HasPrefix(line, "#") {
		return false
	}
	name, _ := cutLast(line)
	_, known := names[name]
	return !known
}

func hasBlank(name string) bool { return strings.ContainsFunc(name, unicode.IsSpace) }

// cutLast splits off the last field. What is before it may hold blanks.
func cutLast(line string) (before, last string) {
	before = strings.TrimRightFunc(line, func(r rune) bool { return !unicode.IsSpace(r) })
	return strings.TrimSpace(before), line[len(before):]
}

func parseEntry(line string) (Entry, error) {
	name, number := cutLast(line)
	value, err := input.ParseFinite([]byte(number))
	if name == "" || err != nil {
		return Entry{}, noPair(line)
	}
	return Entry{Name: name, Value: value, Dual: absent}, nil
}
