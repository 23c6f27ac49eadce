package payoff

import (
	"fmt"
	"math"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

func (d Decimal) other() Decimal {
	if d == Comma {
		return Point
	}
	return Comma
}

type cellAt struct {
	line int
	text string
}

// marks infers a table's decimal mark, which decides whether 1,250 is above or below a thousand.
type marks struct {
	decimal Decimal // "" until a cell or the user shows it
	witness cellAt  // the cell that did

	point, comma doubts // the cells like 1.250, and like 1,250
	bare         bool   // some cell has no mark
	ungrouped    bool   // and is a thousand or more
}

// doubts are the cells with one mark that may group thousands.
type doubts struct {
	first        cellAt
	trailingZero bool
	grouped      input.ChunkedSlice[alternative]
}

// alternative is another value for the nonzero payoff at some place.
type alternative struct {
	place int
	value float64
}

func (m *marks) doubtsOf(mark Decimal) *doubts {
	if mark == Comma {
		return &m.comma
	}
	return &m.point
}

// note takes a payoff, and its place among the nonzero ones.
func (m *marks) note(cell cellAt, n number, place int) error {
	switch {
	case n.mark == "":
		m.bare, m.ungrouped = true, m.ungrouped || math.Abs(n.value) >= 1000
	case n.mark == m.decimal:
	case n.grouped != 0:
		d := m.doubtsOf(n.mark)
		if d.grouped.Len() == 0 {
			d.first = cell
		}
		d.trailingZero = d.trailingZero || endsInZero(cell.text)
		d.grouped.Push(alternative{place, n.grouped})
	case m.decimal == "":
		m.decimal, m.witness = n.mark, cell
	case m.witness.line == 0:
		return fmt.Errorf("%.60q does not have a decimal %s", cell.text, m.decimal)
	default:
		return fmt.Errorf("%.60q has a decimal %s and %.60q a decimal %s: use one decimal mark", m.witness.text, m.decimal, cell.text, n.mark)
	}
	return nil
}

// endsInZero looks at the last digit, which a unit may follow.
func endsInZero(cell string) bool {
	last := strings.LastIndexAny(cell, digits)
	return last >= 0 && cell[last] == '0'
}

// settle gives the cells that group thousands their values.
func (m *marks) settle(source *input.Source, s separator, payoffs *payoffs) error {
	inferred := m.witness.line > 0
	if m.decimal == "" {
		if err := m.guess(source, s); err != nil {
			return err
		}
	}
	d := m.doubtsOf(m.decimal.other())
	for _, a := range d.grouped.All() {
		*payoffs.nonzero.At(a.place) = a.value
	}
	if inferred && d.grouped.Len() > 0 {
		source.Warn(d.first.line, fmt.Sprintf("the %s in %.60q is read as grouping thousands, since %.60q has a decimal %s",
			m.decimal.other(), d.first.text, m.witness.text, m.decimal))
	}
	return nil
}

// guess chooses the mark when every cell that has one could be read both ways.
func (m *marks) guess(source *input.Source, s separator) error {
	mark := Point
	if m.comma.grouped.Len() > 0 {
		mark = Comma
	}
	d := m.doubtsOf(mark)
	// No format of decimals writes both 2.500 and 500: it would drop the zeros of the one, or add some to the other.
	groups := d.trailingZero && m.bare && !m.ungrouped
	usual := (mark == Comma) == (s == ';') // semicolons are the sign of a locale with decimal commas
	m.decimal = mark
	switch {
	case d.grouped.Len() == 0:
	case mark == Comma && (m.point.grouped.Len() > 0 || !usual && !groups):
		return source.LocateAt(d.first.line, fmt.Errorf("the comma in %.60q is ambiguous: say --decimal point if it groups thousands, or --decimal comma", d.first.text))
	case groups && !usual:
		m.decimal = mark.other()
		source.Warn(d.first.line, fmt.Sprintf("the %s in %.60q is read as grouping thousands: say --decimal %s if it does not", mark, d.first.text, mark))
	case groups || !m.ungrouped && (s == ';' || s == '\t'):
		source.Warn(d.first.line, fmt.Sprintf("%.60q is read with a decimal %s: say --decimal %s if it groups thousands", d.first.text, mark, mark.other()))
	}
	return nil
}
