package payoff

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/game"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// The layout is inferred from a sample at the start, so that the other rows need not be kept as text.
// The sample ends after sampleRecords, or after sampleBytes once it has leastSample records.
const (
	sampleRecords = 1000
	sampleBytes   = 256 << 10
	leastSample   = 4
)

// table is titles, then perhaps a header, then rows that perhaps start with a label.
type table struct {
	source  *input.Source
	options Options
	game    game.Game

	sample     []record
	sampleSize int

	separator   separator
	margins     margins
	header      *record
	width       int // the cells of a row, with its label; 0 until the layout is known
	labelled    bool
	checkLabels bool    // only their text tells them from payoffs
	factor      float64 // of every payoff

	rows                int
	firstLine           int // of the rows
	labelLines          input.ChunkedSlice[int]
	cells               []string // of the current row
	payoffs             payoffs
	marks               marks
	announced           [notations]bool
	nearNumbers, splits input.Tally
}

func (o Options) readTable(source *input.Source) (*game.Game, error) {
	t := table{source: source, options: o, factor: 1, marks: marks{decimal: o.Decimal}}
	s := syntaxOf(source)
	if s != nil {
		t.separator = s.separator()
	}
	err := readRecords(source, s, t.add)
	if err == nil && t.width == 0 {
		err = t.readSample()
	}
	if err != nil {
		return nil, err
	}
	return t.finish()
}

func (t *table) add(r record) (err error) {
	if t.width == 0 {
		t.sample, t.sampleSize = append(t.sample, r), t.sampleSize+len(r.text)
		if len(t.sample) == sampleRecords || len(t.sample) >= leastSample && t.sampleSize > sampleBytes {
			return t.readSample()
		}
		return nil
	}
	if t.cells, err = t.separator.split(r.text, t.cells); err != nil {
		return err
	}
	return t.readRow(r.line, t.margins.trim(t.cells))
}

// readSample infers the layout, and reads the rows so far.
func (t *table) readSample() (err error) {
	sample := t.sample
	if t.sample = nil; len(sample) == 0 {
		return errors.New("the file has no table")
	}
	t.separator = cmp.Or(t.separator, separatorOf(sample))
	for k, r := range sample {
		sample[k].cells, err = t.separator.split(r.text, nil)
		if err := cmp.Or(err, input.CheckMemory()); err != nil { // the cells take up to eight times the text
			return t.source.LocateAt(r.line, err)
		}
	}
	t.findMargins(sample)
	rows, err := t.divide(sample)
	if err != nil {
		return err
	}
	t.width, t.firstLine = len(rows[0].cells), rows[0].line
	if err := t.findLabels(rows); err != nil {
		return err
	}
	t.warnOfOtherSeparator(rows)
	for _, row := range rows {
		if err := t.readRow(row.line, row.cells); err != nil {
			return t.source.LocateAt(row.line, err)
		}
	}
	return nil
}

func (t *table) columns() int {
	if t.labelled {
		return t.width - 1
	}
	return t.width
}

func (t *table) readRow(line int, cells []string) error {
	switch {
	case len(cells) != t.width:
		return fmt.Errorf("the table is ragged: this row has %d cells, but line %d has %d", len(cells), t.firstLine, t.width)
	case t.columns() == 0:
		return nil // a ragged row may yet explain it
	case t.rows == lp.MaxDimension:
		return fmt.Errorf("more than %d rows", lp.MaxDimension)
	case t.labelled:
		if t.checkLabels && !isWord(cells[0]) {
			t.nearNumbers.Add(line, cells[0])
		}
		t.labelLines.Push(line)
		t.game.RowNames, cells = append(t.game.RowNames, strings.Clone(withoutMarkup(cells[0]))), cells[1:]
	}
	t.rows++
	for j, cell := range cells {
		n, ok := parseNumber(cell)
		if n = n.times(t.factor); !ok || !n.isFinite() {
			return t.explain(cell, j == 0 && !t.labelled, line == t.firstLine && t.header == nil)
		}
		if err := t.marks.note(cellAt{line, cell}, n, t.payoffs.nonzero.Len()); err != nil {
			return err
		}
		t.announce(line, cell, n)
		t.payoffs.push(n.value)
	}
	return checkSize(t.rows, t.payoffs.nonzero.Len())
}

func (t *table) finish() (_ *game.Game, err error) {
	if t.columns() == 0 {
		return nil, t.source.LocateAt(t.firstLine, errors.New("the rows have labels, but no numbers"))
	}
	if err := checkSize(t.columns(), t.payoffs.nonzero.Len()); err != nil {
		return nil, err
	}
	g := t.game // a copy, which does not keep the table alive
	if g.ColumnNames, err = t.columnNames(); err != nil {
		return nil, err
	}
	if err := t.marks.settle(t.source, t.separator, &t.payoffs); err != nil {
		return nil, err
	}
	t.nearNumbers.Warn(t.source, "read as a label, though it may be a payoff (--labels settles it)")
	t.splits.Warn(t.source, "read as a payoff of its own, though it may be the end of a number with grouped thousands")
	t.warnOfNames(g.RowNames, func(i int) int { return *t.labelLines.At(i) })
	t.warnOfNames(g.ColumnNames, func(int) int { return t.header.line })
	g.Payoff = t.payoffs.matrix(t.columns())
	return &g, nil
}
