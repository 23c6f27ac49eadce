package payoff

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// opening is what may stand before a matrix's first bracket, as in "A = np.array(".
const opening = `[ \t]*([\w.]+[ \t]*(=|<-|:=)[ \t]*)?([\w.]+\()?`

var (
	matrixStart  = input.Pattern(`(?m)^` + opening + `((\[\s*)+|(\{\s*){2,})[-+−–.\d].*`)
	bracketLabel = input.Pattern(`[\])][\s,;]*[-+−]?\d|[\d\]][ \t]+\pL`) // as in R's "[1,] 3 4"
	beforeMatrix = input.Pattern(`^` + opening + `[\[{]`)
	afterMatrix  = input.Pattern(`^[\s,;)]*(dtype=[\w.]+\))?\s*$`)

	call        = input.Pattern(`[\w.]+\($`)
	constructor = input.Pattern(`(?i)(array|matrix|mat|tensor|dataframe|game)\($`) // which leaves the payoffs as they are
)

func isBracketed(head []byte) bool {
	start := matrixStart().Find(head)
	return start != nil && !bracketLabel().Match(start)
}

// brackets is a matrix as a program has it: [[1, 2], [3, 4]] in Python and JSON, {{1, 2}, {3, 4}} in Mathematica,
// or [1 2; 3 4] in MATLAB and Julia, where the end of a line ends a row too.
type brackets struct {
	source  *input.Source
	pending strings.Builder
	depth   int
	outer   int // brackets that were opened at depth 0
	rows    int
	err     error
}

func (*brackets) separator() separator { return blanks }

func (b *brackets) records(line string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if b.outer == 0 && !beforeMatrix().MatchString(line) {
			yield(line) // a title
			return
		}
		for rest := b.enter(line); rest != "" && b.err == nil; {
			var endsRow bool
			if rest, endsRow = b.advance(rest); endsRow && !yield(b.take()) {
				return
			}
		}
		if b.pending.WriteByte(' '); b.depth < 2 {
			yield(b.take())
		}
	}
}

// enter returns the part of a line that belongs to the matrix.
func (b *brackets) enter(line string) string {
	if comment := strings.Index(strings.ReplaceAll(" "+line, " #", " %"), " %"); comment >= 0 {
		line = line[:comment]
	}
	if b.outer == 0 {
		start := strings.IndexAny(line+"[", "[{")
		if function := call().FindString(line[:start]); function != "" && !constructor().MatchString(function) {
			b.source.Warn(b.source.LineNumber(), fmt.Sprintf("%.60q is ignored: the matrix is read as it stands in its brackets", function))
		}
		line = line[start:]
	}
	return strings.TrimSpace(line)
}

// advance reads up to the next bracket or semicolon. Rows may follow each other with no bracket around them all.
func (b *brackets) advance(text string) (rest string, endsRow bool) {
	if b.depth == 0 && text[0] != '[' && text[0] != '{' {
		if !afterMatrix().MatchString(text) {
			b.fail(fmt.Errorf("%.60q follows the matrix: the file must hold one matrix, as it is played", text))
		}
		return "", false
	}
	at := strings.IndexAny(text, "[]{};")
	if at < 0 {
		b.pending.WriteString(text)
		return "", false
	}
	b.pending.WriteString(text[:at])
	switch text[at] {
	case '[', '{':
		if b.depth++; b.depth == 1 {
			b.outer++
		} else if b.depth > 2 {
			b.fail(errors.New("the brackets are three deep: a payoff is one number, the row player's"))
		}
	case ']', '}':
		b.depth--
	}
	return text[at+1:], true
}

// take returns the pending row, or nothing after a fault.
func (b *brackets) take() string {
	row := b.pending.String()
	if b.pending.Reset(); strings.ContainsFunc(row, isContent) {
		b.rows++
	}
	switch {
	case b.outer > 1 && b.rows > b.outer: // brackets that follow each other hold one row each
		b.fail(errors.New("this is a second matrix: the file must hold one, the row player's"))
	case strings.Contains(withoutBlanks.Replace(row), ",,"):
		b.fail(errEmptyCell)
	}
	if b.err != nil {
		return ""
	}
	return strings.ReplaceAll(row, ",", " ")
}

var withoutBlanks = strings.NewReplacer(" ", "", "\t", "")

// fail keeps the first fault.
func (b *brackets) fail(cause error) { b.err = cmp.Or(b.err, b.source.Locate(cause)) }

func (b *brackets) rest() (string, error) {
	if b.err == nil && b.depth > 0 {
		return "", errors.New("a bracket is not closed: is the file cut short?")
	}
	return "", b.err
}
