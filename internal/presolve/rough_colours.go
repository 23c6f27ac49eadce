package presolve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel/prefetch"
	"github.com/restartsolve/restartsolve/internal/presolve/split"
)

// Rough rounds go on while each multiplies the classes by this much, or adds this share of the rows and columns.
const roughGrowth, roughShare = 2, 0.02

// roughColours does the first rounds of colour refinement, in which most vectors change class, as plain passes over the matrix.
// A colour is a hash. It fails once there are more than most classes, which for a model without symmetry is soon.
func roughColours(ctx context.Context, p split.Matrix, most int) (rows, columns []uint64, ok bool) {
	rows, columns = make([]uint64, p.Rows()), make([]uint64, p.Columns())
	for i := range rows {
		rows[i] = mix(math.Float64bits(p.RowLower[i]), math.Float64bits(p.RowUpper[i]))
	}
	for j := range columns {
		columns[j] = mix(mix(math.Float64bits(p.ColumnLower[j]), math.Float64bits(p.ColumnUpper[j])), math.Float64bits(p.Cost[j]))
	}
	sums := split.RowVectors[uint64](p)
	for before := 0; ctx.Err() == nil; {
		recolour(p, rows, columns, sums)
		count := leastDistinct(rows) + leastDistinct(columns)
		if count > most {
			break
		}
		if count <= roughGrowth*before && float64(count-before) <= roughShare*float64(len(rows)+len(columns)) {
			return rows, columns, true
		}
		before = count
	}
	return nil, nil, false
}

// recolour adds to each column's colour those of its rows, and then the reverse. The parts' sums are all zeros, before and after.
func recolour(p split.Matrix, rows, columns []uint64, sums [][]uint64) {
	p.ByColumns(func(part, from, to int) {
		own := sums[part]
		ahead := p.Ahead(prefetch.Of(rows), prefetch.Of(own))
		for j := from; j < to; j++ {
			ahead.Column(j)
			index, values := p.Column(j)
			var total uint64
			for k, i := range index {
				total += weigh(rows[i], values[k])
			}
			colour := mix(columns[j], total)
			for k, i := range index {
				own[i] += weigh(colour, values[k])
			}
			columns[j] = colour
		}
	})
	p.ByRows(func(_, from, to int) {
		for i := from; i < to; i++ {
			var total uint64
			for _, own := range sums {
				total, own[i] = total+own[i], 0
			}
			rows[i] = mix(rows[i], total)
		}
	})
}
