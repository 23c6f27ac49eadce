package presolve

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/restartsolve/restartsolve/internal/presolve/split"
)

const (
	// A model of this many nonzeros is screened before the rules get their two copies of its matrix.
	leastScreened = 4_000_000

	// The rules run if they could start on this share of the model. It is below leastRemoved, since one reduction leads to others.
	leastCandidates = leastRemoved / 10
)

// screen counts the rows and columns that some rule could remove from the model as read. It works on that model's
// own matrix, on all threads. It changes nothing, so a wrong count costs time or a reduction, and never an answer.
type screen struct {
	split.Matrix
	kinds      []kind       // of the rows
	lengths    []int32      // of the rows
	activities []activity   // of the rows
	candidates atomic.Int64 // with their entries
}

// mayReduce reports whether the rules have more than a trifling share of the model to start on. It is false if ctx ends.
func mayReduce(ctx context.Context, p split.Matrix) bool {
	s := &screen{Matrix: p}
	for _, scan := range []func(){s.scanRows, s.scanColumns, s.scanImpliedRows, s.scanPricedColumns} {
		if ctx.Err() != nil {
			return false
		}
		if scan(); s.enough() {
			return true
		}
	}
	return false
}

func (s *screen) enough() bool {
	return float64(s.candidates.Load()) > leastCandidates*float64(s.Nonzeros()+s.Rows()+s.Columns())
}

func (s *screen) countRow(i int)    { s.candidates.Add(1 + int64(s.lengths[i])) }
func (s *screen) countColumn(j int) { s.candidates.Add(1 + int64(s.A.ColNNZ(j))) }

// likeRow is bounds of the same kind as those of a row.
func (s *screen) likeRow(i int) interval      { return likeRows[s.kinds[i]] }
func (s *screen) rowBounds(i int) interval    { return interval{s.RowLower[i], s.RowUpper[i]} }
func (s *screen) columnBounds(j int) interval { return interval{s.ColumnLower[j], s.ColumnUpper[j]} }
func (s *screen) cost(j int) float64          { return s.Sense.Sign() * s.Cost[j] }

// alongRows visits all entries. Each thread reads the whole matrix and takes the rows of its own range,
// so a row's entries come in the same order for every thread count.
func (s *screen) alongRows(visit func(i, j int, value float64)) {
	s.ByRows(func(_, from, to int) {
		for j := range s.Columns() {
			rows, values := s.Column(j)
			for k, i := range rows {
				if uint(i-from) < uint(to-from) {
					visit(i, j, values[k])
				}
			}
		}
	})
}

// alongColumns visits all entries, those of a column on one thread.
func (s *screen) alongColumns(visit func(j, i int, value float64)) {
	s.ByColumns(func(_, from, to int) {
		for j := from; j < to; j++ {
			rows, values := s.Column(j)
			for k, i := range rows {
				visit(j, i, values[k])
			}
		}
	})
}

// scanRows counts the singleton, doubleton, redundant, forcing and parallel rows, and those that no x can meet.
func (s *screen) scanRows() {
	s.kinds, s.lengths, s.activities = make([]kind, s.Rows()), make([]int32, s.Rows()), make([]activity, s.Rows())
	shapes, leads := make([]uint64, s.Rows()), make([]float64, s.Rows())
	s.alongRows(func(i, j int, value float64) {
		if s.lengths[i]++; s.lengths[i] == 1 {
			leads[i] = value
		}
		shapes[i] += entry{int32(j), value}.shape(leads[i])
		s.activities[i].add(value, s.columnBounds(j))
	})
	for i, length := range s.lengths {
		row, reach := s.rowBounds(i), s.activities[i].whole()
		s.kinds[i] = kindOf(row)
		if length <= 1 || length == 2 && row.lower == row.upper || row.contains(reach) ||
			sum(reach.upper, -row.lower) <= 0 || sum(reach.lower, -row.upper) >= 0 {
			s.countRow(i)
		}
	}
	countRepeats(shapes, s.countRow)
}

// countRepeats counts each vector that has the shape of an earlier one.
func countRepeats(shapes []uint64, count func(k int)) {
	repeats := repeated(shapes)
	known := newTable(len(repeats))
	for _, k := range repeats {
		if _, seen := known.slot(shapes[k]); seen {
			count(int(k))
		}
	}
}

// scanColumns counts the fixed, singleton, dominated, forcing, free and parallel columns.
func (s *screen) scanColumns() {
	shapes := make([]uint64, s.Columns())
	s.ByColumns(func(_, from, to int) {
		var column []entry
		for j := from; j < to && !s.enough(); j++ {
			rows, values := s.Column(j)
			column = column[:0]
			for k, i := range rows {
				column = append(column, entry{int32(i), values[k]})
			}
			if len(column) <= 1 || s.ColumnLower[j] == s.ColumnUpper[j] || s.removable(j, column) {
				s.countColumn(j)
			} else {
				shapes[j] = shapeOf(column)
			}
		}
	})
	countRepeats(shapes, s.countColumn)
}

// removable reports whether a column has a move that nothing stops, or could be substituted.
func (s *screen) removable(j int, column []entry) bool {
	for _, move := range [...]float64{-1, 1} {
		if s.cost(j)*move > 0 {
			continue
		}
		locks, lock := 0, entry{}
		for _, e := range column {
			if !infinite(s.likeRow(int(e.index)).toward(move * e.value)) {
				locks, lock = locks+1, e
			}
		}
		if locks == 0 {
			return true
		}
		tightDoubleton := locks == 1 && s.lengths[lock.index] == 2 && infinite(s.columnBounds(j).toward(move))
		if tightDoubleton || locks == 1 && s.substitutable(j, column, lock, s.rowBounds(int(lock.index)).toward(move*lock.value)) {
			return true
		}
	}
	shortest, pivot := int32(math.MaxInt32), entry{}
	for _, e := range column {
		if row := s.likeRow(int(e.index)); row.lower == row.upper && s.lengths[e.index] < shortest {
			shortest, pivot = s.lengths[e.index], e
		}
	}
	return pivot.value != 0 && s.substitutable(j, column, pivot, s.RowLower[pivot.index])
}

// substitutable reports whether the rows imply a column's bounds once the pivot's row equals rhs, and the fill is small.
// It takes half of the fill to fall on entries that are there already.
func (s *screen) substitutable(j int, column []entry, pivot entry, rhs float64) bool {
	if length := int(s.lengths[pivot.index]); (length-1)*(len(column)-1) > 2*roomForFill(length, len(column)) {
		return false
	}
	var lower, upper bool
	bounds := s.columnBounds(j)
	for _, e := range column {
		limits := s.rowBounds(int(e.index))
		if e == pivot {
			limits = interval{rhs, rhs}
		}
		implied := s.activities[e.index].implies(limits, e.value, bounds)
		lower, upper = lower || implied.lower >= bounds.lower, upper || implied.upper <= bounds.upper
	}
	return lower && upper
}
