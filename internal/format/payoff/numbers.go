package payoff

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// parseCell reads a number with a decimal point or comma, or a fraction.
func parseCell(cell string) (float64, error) {
	if cell == "" {
		return 0, errors.New("a cell is empty: write 0 for a payoff of zero")
	}
	text := strings.Replace(strings.ReplaceAll(cell, "−", "-"), ",", ".", 1)
	above, below, isFraction := strings.Cut(text, "/")
	value, err := input.ParseNumber([]byte(above))
	if err == nil && isFraction {
		var divisor float64
		divisor, err = input.ParseFinite([]byte(below))
		value /= divisor
	}
	if err != nil || !(math.Abs(value) <= math.MaxFloat64) {
		return 0, fmt.Errorf("%.60q is not a finite number", cell)
	}
	return value, nil
}

var (
	// What starts like a number, or stands for a missing one, is a faulty payoff and never a label.
	numberLike = input.Pattern(`^([-+−]?[.,]?\d[\d.,/eEdD+−-]*|(?i:[-+−]?(nan|inf|infinity)|#?n/a))$`)

	// Its mark may group thousands.
	thousandsLike = input.Pattern(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)
)

func isLabel(cell string) bool { return cell != "" && !numberLike().MatchString(cell) }

// marks watches the decimal marks of a table.
type marks struct {
	point, comma cellAt // the first of each
	decimalComma bool   // a comma was seen that cannot group thousands
}

type cellAt struct {
	line int
	text string
}

func (m *marks) note(line int, cell string) {
	switch {
	case m.point.line == 0 && strings.Contains(cell, "."):
		m.point = cellAt{line, cell}
	case !m.decimalComma && strings.Contains(cell, ","):
		if m.comma.line == 0 {
			m.comma = cellAt{line, cell}
		}
		m.decimalComma = !thousandsLike().MatchString(cell)
	}
}

// check refuses what has two readings. Semicolons are the sign of a locale with decimal commas.
func (m *marks) check(source *input.Source, separator rune) error {
	switch {
	case m.comma.line > 0 && m.point.line > 0:
		return source.LocateAt(max(m.comma.line, m.point.line), fmt.Errorf(
			"%.60q has a comma and %.60q a point: use one decimal mark, and no separator of thousands", m.comma.text, m.point.text))
	case m.comma.line > 0 && !m.decimalComma && separator != ';':
		return source.LocateAt(m.comma.line, fmt.Errorf(
			"the comma in %.60q is ambiguous: use a decimal point, and no separator of thousands", m.comma.text))
	}
	return nil
}
