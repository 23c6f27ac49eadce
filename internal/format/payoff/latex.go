package payoff

import (
	"errors"
	"iter"
	"strconv"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// argument is a group in braces, which may hold others.
const argument = `\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`

var (
	latexTable   = input.Pattern(`\\begin\{(tabular|longtable|array|\w*matrix)|&.*\\\\`)
	latexComment = input.Pattern(`((?:^|[^\\])(?:\\\\)*)%.*`)
	tableEdge    = input.Pattern(`\\(begin|end)\{(?:tabular.?|longtable|array|\w*matrix\*?)\}`)
	environment  = input.Pattern(`\\begin\{(tabular.?|longtable|array)\}(\[\w*\])?(` + argument + `)*|\\(begin|end)\{[^}]*\}(\[[!\w]*\])?`)
	multicolumn  = input.Pattern(`\\multicolumn\{(\d\d?)\}` + argument + `(` + argument + `)`)

	// What arranges a table and holds none of its cells.
	furniture = input.Pattern(`^\[[-\d.]+\w\w\]|\\(hline|\w+rule|cline|centering|small|addlinespace|end(first)?head|caption|label|documentclass|usepackage)\b` +
		`(\(\w*\)|\[[^\]]*\]|` + argument + `)*|\\multirow(\[\w\])?\{[^}]*\}(\*|\{[^}]*\})|\\(left|right)[(\[\]).]|\\[\[\]]|\$\$`)
)

// latex has cells between ampersands, and records that end at \\ or at the edge of an environment.
type latex struct {
	source  *input.Source
	pending strings.Builder
	depth   int // of the tables that are open
	tables  int // that were opened at depth 0
}

func (*latex) separator() separator { return '&' }

func (l *latex) records(line string) iter.Seq[string] {
	return func(yield func(string) bool) {
		text := latexComment().ReplaceAllString(line, "$1")
		l.countTables(text)
		rest := environment().ReplaceAllLiteralString(text, `\\`)
		for ended := true; ended; {
			var part string
			part, rest, ended = strings.Cut(rest, `\\`)
			l.pending.WriteString(multicolumn().ReplaceAllStringFunc(furniture().ReplaceAllLiteralString(part, ""), spread))
			if ended && !yield(l.take()) {
				return
			}
		}
		l.pending.WriteByte(' ')
	}
}

func (l *latex) countTables(line string) {
	for _, edge := range tableEdge().FindAllStringSubmatch(line, -1) {
		if edge[1] == "end" {
			l.depth = max(0, l.depth-1)
		} else if l.depth++; l.depth == 1 {
			if l.tables++; l.tables == 2 {
				l.source.Warn(l.source.LineNumber(), "a second table starts here, and is read as more rows of the first")
			}
		}
	}
}

// rest is the last row, which needs no \\.
func (l *latex) rest() (string, error) {
	if l.depth > 0 {
		return "", errors.New(`a table has no \end: is the file cut short?`)
	}
	return l.take(), nil
}

// take returns the pending record, unless it is only the punctuation around a formula.
func (l *latex) take() string {
	text := strings.ReplaceAll(l.pending.String(), `\&`, "and")
	if l.pending.Reset(); strings.Trim(text, "$.,{} \t") == "" {
		return ""
	}
	return text
}

// spread gives a \multicolumn its empty cells.
func spread(command string) string {
	parts := multicolumn().FindStringSubmatch(command)
	columns, _ := strconv.Atoi(parts[1]) // it has two digits at most
	return parts[2] + strings.Repeat("&", max(0, columns-1))
}

var (
	latexFraction    = input.Pattern(`\\(?:[dts]|nice)?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))`)
	repeatingDecimal = input.Pattern(`(\d|[.,]\}?)\s*\\overline`) // where the line is no style
	latexStyle       = input.Pattern(`\\(h?phantom|cellcolor|color|textcolor)\{[^{}]*\}|` +
		`\\(text(bf|it|rm|sc|tt)?|math(bf|it|rm)|bf|bfseries|bm|boldsymbol|emph|underline|overline|boxed|num)\b`)
	latexSymbols = strings.NewReplacer(`\$`, "$", `\%`, "%", `\_`, "_", `\,`, " ", `\;`, " ", `\ `, " ", `\!`, "", `\(`, "", `\)`, "",
		`\textminus`, "-", `\infty`, "∞", "--", "-", "~", " ", "$", "", "{", "", "}", "")
)

// withoutMarkup takes LaTeX's and Markdown's styles off a cell.
func withoutMarkup(cell string) string {
	for _, mark := range []string{"*", "*", "_", "_", "`"} {
		if len(cell) > 2 && strings.HasPrefix(cell, mark) && strings.HasSuffix(cell, mark) {
			cell = cell[1 : len(cell)-1]
		}
	}
	isLatex := strings.ContainsAny(cell, `\{`) || strings.Count(cell, "$") == 2 || strings.HasPrefix(cell, "--")
	if isLatex && !repeatingDecimal().MatchString(cell) {
		cell = latexFraction().ReplaceAllString(latexStyle().ReplaceAllLiteralString(cell, ""), " $1$2/$3$4 ")
		cell = strings.TrimSpace(latexSymbols.Replace(cell))
	}
	return cell
}
