package presolve

import (
	"math"
	"slices"
)

// tightRow makes an equation of the only row in the way of a column that can move without end and without raising the cost.
// It does so only where a column then goes: this one as a singleton, or one of a doubleton equation.
func tightRow(m *model, j int32) bool {
	column := &m.columns.at[j]
	for _, move := range [...]float64{-1, 1} {
		if !math.IsInf(column.toward(move), 0) {
			continue
		}
		lock, ok := m.onlyLock(j, move)
		if !ok {
			continue
		}
		row := &m.rows.at[lock.index]
		if row.lower == row.upper || column.length > 1 && row.length != 2 || !row.measurable() ||
			m.activity(lock.index).largest > mostGrowth*math.Abs(lock.value) {
			continue
		}
		rhs := row.toward(move * lock.value)
		m.steps = append(m.steps, &tightened{entry{j, lock.value}, rhs, slices.Clone(m.rows.live(lock.index))})
		m.setBounds(&m.rows, lock.index, interval{rhs, rhs})
		break
	}
	return false
}

// onlyLock finds the one row that has a bound in the way of a column's move. It fails if the move raises the cost.
func (m *model) onlyLock(j int32, move float64) (lock entry, ok bool) {
	if m.cost[j]*move > 0 {
		return lock, false
	}
	for _, e := range m.columns.live(j) {
		if !math.IsInf(m.rows.at[e.index].toward(move*e.value), 0) {
			if ok {
				return lock, false
			}
			lock, ok = e, true
		}
	}
	return lock, ok
}

type tightened struct {
	column entry
	rhs    float64
	row    []entry
}

// undo has nothing to do: the sign of the column's reduced cost gives the row's dual the sign that it needs.
func (*tightened) undo(*point) {}

func (s *tightened) redo(p *point) { p.x[s.column.index] += (s.rhs - dot(s.row, p.x)) / s.column.value }
