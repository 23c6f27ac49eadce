package presolve

import (
	"math"
	"slices"
)

// doubletonEquation solves a·x + b·w = r for w, and puts w = shift + slope·x into the other rows.
// x inherits the bounds of w.
func doubletonEquation(m *model, i int32) bool {
	row := &m.rows.lines[i]
	if row.length != 2 || row.lower != row.upper || row.spent() {
		return false
	}
	entries := m.rows.live(i)
	kept, gone := entries[0], entries[1]
	if m.columns.lines[gone.line].length > m.columns.lines[kept.line].length {
		kept, gone = gone, kept
	}
	shift, slope := row.lower/gone.value, -kept.value/gone.value
	bounds, narrowed, ok := m.columns.lines[kept.line].meet(m.columns.lines[gone.line].shifted(-shift).over(slope))
	if !ok || math.Abs(slope) > mostGrowth || math.Abs(slope) < 1/mostGrowth || math.IsInf(shift, 0) {
		return false
	}
	m.rows.remove(i)
	column, cost := m.columns.remove(gone.line), m.cost[gone.line]
	m.columns.lines[gone.line].inherit(row, 1/gone.value)
	m.columns.lines[kept.line].inherit(&m.columns.lines[gone.line], 1/slope)
	m.shiftRows(gone.line, column, shift)
	for _, e := range column {
		m.addEntry(e.line, kept.line, slope*e.value)
	}
	m.offset, m.cost[kept.line] = m.offset+cost*shift, sum(m.cost[kept.line], cost*slope)
	m.setBounds(&m.columns, kept.line, bounds)
	m.steps = append(m.steps, &substitution{i, kept.line, gone, shift, slope, cost, narrowed, column})
	return true
}

// addEntry adds to a coefficient, which may appear or vanish.
func (m *model) addEntry(i, j int32, value float64) {
	m.budget -= int(m.rows.lines[i].length+m.columns.lines[j].length) / 8 // a search is that much quicker than a rule
	m.rows.addEntry(i, entry{j, value})
	m.columns.addEntry(j, entry{i, value})
}

func (s *side) addEntry(k int32, added entry) {
	l := &s.lines[k]
	at := slices.IndexFunc(l.entries, func(e entry) bool { return e.line == added.line })
	switch {
	case at < 0:
		l.entries = append(l.entries, added)
		l.length++
	case sum(l.entries[at].value, added.value) == 0:
		l.entries = slices.Delete(l.entries, at, at+1)
		l.length--
	default:
		l.entries[at].value += added.value
	}
}

type substitution struct {
	row, kept          int32
	gone               entry
	shift, slope, cost float64
	narrowed           narrowing
	column             []entry // of the one that is gone, without the row
}

// undo leaves the reduced cost with the column whose bound carried it. The row's dual makes the other's zero.
func (s *substitution) undo(p *point) {
	j, k := s.kept, s.gone.line
	p.x[k] = sum(p.weight*s.shift, s.slope*p.x[j])
	if s.narrowed.carries(p.z[j]) {
		p.z[k], p.z[j] = p.z[j]/s.slope, 0
	}
	p.y[s.row] = sum(sum(p.weight*s.cost, -dot(s.column, p.y)), -p.z[k]) / s.gone.value
}
