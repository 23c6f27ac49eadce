package lpformat

import (
	"bufio"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// upperSideMark is a comment between the two rows that a range is written as, since HiGHS and GLPK read no other form.
const upperSideMark = "upper side of the row above"

const lineWidth = 100

// Legal returns a name that other readers of the format take too.
func Legal(name string) string {
	name = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || strings.ContainsRune("!\"#$%&(),.?@_`'{}|~", r) {
			return r
		}
		return '_'
	}, name)
	lower := strings.ToLower(name)
	reserved := sections[lower] != noSection || unsupported[lower] != "" || lower == "free" || slices.Contains(openers, lower)
	if name == "" || reserved || isDigit(name[0]) || name[0] == '.' || strings.HasPrefix(lower, "inf") || strings.HasPrefix(lower, "nan") {
		return "_" + name
	}
	return name
}

// writer leaves a failure with its buffer, which keeps it for Flush.
type writer struct {
	out   *bufio.Writer
	width int // of the line so far
}

// put adds words to the line, or to a new one if it is full.
func (w *writer) put(words ...string) {
	if w.width > lineWidth {
		w.line("")
	}
	for _, word := range words {
		_ = w.out.WriteByte(' ')
		_, _ = w.out.WriteString(word)
		w.width += 1 + len(word)
	}
}

// line ends the line with a text.
func (w *writer) line(text string) {
	_, _ = w.out.WriteString(text + "\n")
	w.width = 0
}

// term is a constant if it has no name.
func (w *writer) term(value float64, name ...string) {
	operator := "+"
	if value < 0 {
		operator = "-"
	}
	w.put(append([]string{operator, format(math.Abs(value))}, name...)...)
}

func format(value float64) string { return strconv.FormatFloat(lp.Narrow(value), 'g', -1, 64) }

// Write writes a whole problem. Its names, the objective's included, must be distinct and Legal.
func Write(out io.Writer, p *lp.Problem) error {
	w := &writer{out: bufio.NewWriterSize(out, 64<<10)}
	if p.Name != "" {
		w.line(`\Problem name: ` + p.Name)
	}
	w.line(map[lp.Sense]string{lp.Minimize: "Minimize", lp.Maximize: "Maximize"}[p.Sense])
	w.put(p.ObjectiveName + ":")
	for j, cost := range p.Cost { // zeros too, which keeps the columns in order
		w.term(cost, p.ColumnNames[j])
	}
	if p.Offset != 0 {
		w.term(p.Offset)
	}
	w.line("\nSubject To")
	w.rows(p)
	w.line("Bounds")
	for j, name := range p.ColumnNames {
		w.bounds(name, p.ColumnLower[j], p.ColumnUpper[j])
	}
	if p.Integer != nil {
		w.line("Generals")
		for j, name := range p.ColumnNames {
			if p.Integer[j] {
				w.put(name)
			}
		}
		w.line("")
	}
	w.line("End")
	return w.out.Flush()
}

func (w *writer) rows(p *lp.Problem) {
	byRows, names := lp.Transpose(p.A), input.NewNames()
	for _, name := range append([]string{p.ObjectiveName}, p.RowNames...) {
		names.Add([]byte(name))
	}
	row := func(i int, name, relation string, value float64) {
		w.put(name + ":")
		byRows.DoColNonZero(i, func(j, _ int, value float64) { w.term(value, p.ColumnNames[j]) })
		if byRows.ColNNZ(i) == 0 {
			w.term(0, p.ColumnNames[:min(1, p.Columns())]...)
		}
		w.line(" " + relation + " " + format(value))
	}
	for i, name := range p.RowNames {
		switch lower, upper := p.RowLower[i], p.RowUpper[i]; lower {
		case upper:
			row(i, name, "=", lower)
		case -inf:
			row(i, name, "<=", upper)
		default:
			if row(i, name, ">=", lower); upper != inf {
				w.line(`\ ` + upperSideMark)
				row(i, names.AddUnique(name+"_upper"), "<=", upper)
			}
		}
	}
}

func (w *writer) bounds(name string, lower, upper float64) {
	switch {
	case lower == 0 && upper == inf:
	case lower == upper:
		w.line(" " + name + " = " + format(lower))
	case lower == -inf && upper == inf:
		w.line(" " + name + " free")
	case upper == inf:
		w.line(" " + name + " >= " + format(lower))
	case lower == -inf:
		w.line(" -inf <= " + name + " <= " + format(upper))
	default:
		w.line(" " + format(lower) + " <= " + name + " <= " + format(upper))
	}
}
