package scale

import (
	"context"
	"math"
	"slices"

	"github.com/restartsolve/restartsolve/internal/kernel/prefetch"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve/split"
)

// sizes are the least and the largest magnitude in a row or column, as scaled so far. They are kept as bits,
// which have the same order and need no care for NaN.
type sizes struct{ least, most uint64 }

var noEntries = sizes{least: math.MaxUint64}

func sizeOf(entry float64) uint64 { return math.Float64bits(entry) &^ (1 << 63) }

func (s sizes) with(size uint64) sizes { return sizes{min(s.least, size), max(s.most, size)} }

func (s sizes) smallest() float64 { return math.Float64frombits(s.least) }
func (s sizes) largest() float64  { return math.Float64frombits(s.most) }

func (s sizes) mean() float64          { return math.Sqrt(s.smallest()) * math.Sqrt(s.largest()) }
func (s sizes) rootOfLargest() float64 { return math.Sqrt(s.largest()) }

// scaler makes one sweep over the matrix for each pass. A sweep settles each column as it goes, and leaves the sizes of the rows.
type scaler struct {
	Factors
	matrix split.Matrix
	rows   []sizes
	byPart [][]sizes // of the rows, within each part's columns. The first is rows itself
}

func newScaler(p *lp.Problem, threads int) *scaler {
	matrix := split.New(p, threads)
	byPart := split.RowVectors[sizes](matrix)
	return &scaler{None(p), matrix, byPart[0], byPart}
}

func (s *scaler) repeat(ctx context.Context, times int, pass func() (change float64)) {
	for range times {
		if ctx.Err() != nil || s.matrix.Ranks().Reduce(ranks.Max, pass()) <= settled {
			return
		}
	}
}

// sweep runs a pass on all parts, each of which widens sizes of the rows that are its own. It joins those, and returns the largest change.
func (s *scaler) sweep(pass func(rows []sizes, from, to int) (change float64)) float64 {
	changes := make([]float64, s.matrix.Parts())
	s.matrix.ByColumns(func(part, from, to int) {
		rows := s.byPart[part]
		for i := range rows {
			rows[i] = noEntries
		}
		changes[part] = pass(rows, from, to)
	})
	s.matrix.ByRows(func(_, from, to int) {
		rows := s.rows[from:to]
		for _, other := range s.byPart[1:len(changes)] {
			for i, v := range other[from:to] {
				rows[i] = sizes{min(rows[i].least, v.least), max(rows[i].most, v.most)}
			}
		}
	})
	s.joinRows()
	return slices.Max(changes)
}

// joinRows completes the sizes of rows whose entries lie on several ranks.
func (s *scaler) joinRows() {
	share := s.matrix.Share
	if share == nil {
		return
	}
	least, most := make([]float64, len(s.rows)), make([]float64, len(s.rows))
	for i, v := range s.rows {
		least[i], most[i] = math.Float64frombits(min(v.least, sizeOf(math.Inf(1)))), v.largest()
	}
	share.Join(ranks.Min, least)
	share.Join(ranks.Max, most)
	for i := range s.rows {
		s.rows[i] = sizes{math.Float64bits(least[i]), math.Float64bits(most[i])}
	}
}

// measure finds the sizes of the rows as read.
func (s *scaler) measure() {
	a := s.matrix.A.RawMatrix()
	s.sweep(func(rows []sizes, from, to int) float64 {
		for k := a.Indptr[from]; k < a.Indptr[to]; k++ {
			rows[a.Ind[k]] = rows[a.Ind[k]].with(sizeOf(a.Data[k]))
		}
		return 0
	})
}

// geometric divides the rows, and then the columns, by √(least·most), some times. One sweep
// does the columns of a pass and measures the rows for the next.
func (s *scaler) geometric(ctx context.Context) {
	s.repeat(ctx, geometricPasses, func() float64 {
		change := s.divideRows(sizes.mean)
		return max(change, s.sweep(s.geometricColumns))
	})
}

func (s *scaler) geometricColumns(rows []sizes, from, to int) (change float64) {
	factors, ahead := s.Row, s.matrix.Ahead(prefetch.Of(s.Row), prefetch.Of(rows))
	for j := from; j < to; j++ {
		ahead.Column(j)
		index, values := s.matrix.Column(j)
		column, factor := noEntries, s.Column[j]
		for k, i := range index {
			column = column.with(sizeOf(factors[i] * values[k] * factor))
		}
		if column.most > 0 {
			mean := column.mean()
			factor, change = factor/mean, max(change, math.Abs(mean-1))
		}
		s.Column[j] = factor
		for k, i := range index {
			rows[i] = rows[i].with(sizeOf(factors[i] * values[k] * factor))
		}
	}
	return change
}

// ruiz divides each row and column by the root of its largest entry.
func (s *scaler) ruiz() float64 {
	change := s.sweep(s.ruizColumns)
	return max(change, s.divideRows(sizes.rootOfLargest))
}

func (s *scaler) ruizColumns(rows []sizes, from, to int) (change float64) {
	factors, ahead := s.Row, s.matrix.Ahead(prefetch.Of(s.Row), prefetch.Of(rows))
	for j := from; j < to; j++ {
		ahead.Column(j)
		index, values := s.matrix.Column(j)
		column, factor := noEntries, s.Column[j]
		for k, i := range index {
			size := sizeOf(factors[i] * values[k] * factor)
			column.most, rows[i].most = max(column.most, size), max(rows[i].most, size)
		}
		if column.most > 0 {
			root := column.rootOfLargest()
			s.Column[j], change = factor/root, max(change, math.Abs(root-1))
		}
	}
	return change
}

// divideRows returns the largest relative change. Empty rows keep their factor.
func (s *scaler) divideRows(divisor func(sizes) float64) float64 {
	changes := make([]float64, s.matrix.Parts())
	s.matrix.ByRows(func(part, from, to int) {
		var change float64
		for i := from; i < to; i++ {
			if v := s.rows[i]; v.most > 0 {
				d := divisor(v)
				s.Row[i], change = s.Row[i]/d, max(change, math.Abs(d-1))
			}
		}
		changes[part] = change
	})
	return slices.Max(changes)
}

// bySums divides each row and column by a power of its 1-norm. One thread takes the sums, since their order sets their last bits.
func (s *scaler) bySums(power float64) {
	rows, columns := make([]float64, len(s.Row)), make([]float64, len(s.Column))
	ahead := s.matrix.Ahead(prefetch.Of(s.Row), prefetch.Of(rows))
	for j, factor := range s.Column {
		ahead.Column(j)
		var sum float64
		index, values := s.matrix.Column(j)
		for k, i := range index {
			size := math.Abs(s.Row[i] * values[k] * factor)
			rows[i], sum = rows[i]+size, sum+size
		}
		columns[j] = sum
	}
	s.matrix.Share.Join(ranks.Add, rows)
	s.matrix.ByRows(func(_, from, to int) { divideByPower(s.Row[from:to], rows[from:to], power) })
	s.matrix.ByColumns(func(_, from, to int) { divideByPower(s.Column[from:to], columns[from:to], power) })
}

// divideByPower leaves the factors of empty rows and columns as they are. A power is slow, and neighbours often have the same sum.
func divideByPower(factors, sums []float64, power float64) {
	var last, divisor float64
	for k, sum := range sums {
		if sum == 0 {
			continue
		}
		if sum != last {
			last, divisor = sum, math.Pow(sum, power)
		}
		factors[k] /= divisor
	}
}
