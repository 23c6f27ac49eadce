package payoff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/game"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// table is titles, then perhaps a header, then rows that perhaps start with a label.
type table struct {
	source    *input.Source
	separator rune
	titles    []record
	header    *record
	rows      []record
	labelled  bool
}

func readTable(source *input.Source) (*game.Game, error) {
	records, separator, err := readRecords(source)
	if err != nil {
		return nil, err
	}
	t := table{source: source, separator: separator}
	if err := t.divide(records); err != nil {
		return nil, err
	}
	g := &game.Game{}
	if len(t.titles) > 0 {
		g.Name = strings.Trim(t.titles[0].text, ",;\" \t")
	}
	width, err := t.readRows(g)
	if err == nil {
		g.ColumnNames, err = t.columnNames(width)
	}
	t.warnOfSummary(g.RowNames, t.rows[len(t.rows)-1].line)
	t.warnOfSummary(g.ColumnNames, t.rows[0].line)
	return g, err
}

// warnOfSummary points out a last row or column that a spreadsheet may have added.
func (t *table) warnOfSummary(names []string, line int) {
	summaries := []string{"total", "totals", "sum", "min", "max", "mean", "average"}
	if last := len(names) - 1; last > 0 && slices.Contains(summaries, strings.ToLower(names[last])) {
		t.source.Warn(line, fmt.Sprintf("%q is read as a strategy: remove it if it only sums up the others", names[last]))
	}
}

// divide finds where the rows begin, and whether they have labels.
func (t *table) divide(records []record) error {
	last := records[len(records)-1]
	first := slices.IndexFunc(records, func(r record) bool { return t.isRow(r, last) })
	if first < 0 {
		return t.source.LocateAt(last.line, fmt.Errorf("expected a row of numbers, found %.60q", last.text))
	}
	t.titles, t.rows = records[:first], records[first:]
	if first > 0 && t.isHeader(records[first-1]) {
		t.titles, t.header = records[:first-1], &records[first-1]
	}
	for _, title := range t.titles {
		if t.separator != ' ' && len(title.cells) > 1 && !isLabel(title.cells[len(title.cells)-1]) {
			return t.source.LocateAt(title.line, errors.New("the first cell is empty, yet the line is not the header"))
		}
	}
	labels := 0
	for _, row := range t.rows {
		if isLabel(row.cells[0]) {
			labels++
		}
	}
	// Labels may be numbers if the header leaves them a blank corner, or no cell at all.
	t.labelled = 2*labels > len(t.rows) || t.header != nil && (t.header.cells[0] == "" || len(t.header.cells) < len(t.rows[0].cells))
	return nil
}

// isRow finds the first row. A line that is partly numbers counts, so that its faults are reported.
func (t *table) isRow(r, last record) bool {
	isNumber := numberLike().MatchString
	switch {
	case r.cells[0] == "":
		return false // a header with a blank corner, perhaps of numbers
	case t.separator == ' ' && len(r.cells) != len(last.cells) && isLabel(r.cells[0]):
		// A title such as "Game 7" differs from a ragged row by its words, or by the rows having no labels.
		return isLabel(last.cells[0]) && len(r.cells) > 1 && !slices.ContainsFunc(r.cells[1:], isLabel)
	}
	return slices.ContainsFunc(r.cells, isNumber)
}

func (t *table) isHeader(r record) bool {
	width := len(t.rows[0].cells)
	fits := len(r.cells) == width || len(r.cells) == width-1 && isLabel(t.rows[0].cells[0])
	return fits || t.separator != ' ' && len(r.cells) > 1
}

func (t *table) readRows(g *game.Game) (width int, err error) {
	var (
		rows  lp.Columns
		marks marks
	)
	for _, row := range t.rows {
		cells := row.cells
		if len(cells) != len(t.rows[0].cells) {
			return 0, t.source.LocateAt(row.line, fmt.Errorf(
				"the table is ragged: this row has %d cells, but line %d has %d", len(cells), t.rows[0].line, len(t.rows[0].cells)))
		}
		if t.labelled {
			g.RowNames, cells = append(g.RowNames, strings.Clone(cells[0])), cells[1:]
		}
		for j, cell := range cells {
			value, err := parseCell(cell)
			if err != nil {
				return 0, t.source.LocateAt(row.line, t.explain(row, err))
			}
			marks.note(row.line, cell)
			rows.Add(j, value)
		}
		rows.End()
		width = len(cells)
	}
	if width == 0 {
		return 0, t.source.LocateAt(t.rows[0].line, errors.New("the rows have labels, but no numbers"))
	}
	t.warnOfNumberedHeader()
	g.Payoff = lp.Transpose(rows.Matrix(width))
	return width, marks.check(t.source, t.separator)
}

func (t *table) explain(row record, err error) error {
	if !t.labelled && row.line == t.rows[0].line && isLabel(row.cells[0]) {
		return fmt.Errorf("%w: if this line is a header of numbers, leave its first cell empty", err)
	}
	return err
}

// warnOfNumberedHeader points out a first row that counts 0, 1, 2 or 1, 2, 3, as a header would.
func (t *table) warnOfNumberedHeader() {
	cells := t.rows[0].cells
	if t.labelled {
		cells = cells[1:]
	}
	start, err := strconv.Atoi(cells[0])
	counts := t.header == nil && err == nil && (start == 0 || start == 1) && len(cells) >= 4
	for k := 1; counts && k < len(cells); k++ {
		counts = cells[k] == strconv.Itoa(start+k)
	}
	if counts {
		t.source.Warn(t.rows[0].line, "this line is read as payoffs; a header of numbers needs row labels and an empty first cell")
	}
}

func (t *table) columnNames(width int) ([]string, error) {
	if t.header == nil {
		return nil, nil
	}
	names := t.header.cells
	if t.labelled && (len(names) == width+1 || names[0] == "") {
		names = names[1:]
	}
	if len(names) != width {
		return nil, t.source.LocateAt(t.header.line, fmt.Errorf("the header names %d columns, but the rows have %d", len(names), width))
	}
	return names, nil
}
