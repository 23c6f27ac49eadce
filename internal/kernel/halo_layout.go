package kernel

import (
	"slices"
	"sort"
)

// partialSums fills the rows, and returns the halo of Ax. A row's own partial sum has the row's position there.
func (b *shareBuilder) partialSums() *halo {
	parts := []rowPart{{outline: b.rows}}
	for rank, copies := range b.copies {
		parts = append(parts, rowPart{copies, b.Neighbours[rank].From})
	}
	b.fillRows(parts, b.columns)
	h := &halo{interior: b.rows.blocksThat(false), own: b.rows.blocksThat(true), boundary: b.totals(slices.Concat(b.lent...))}
	b.connect(h, b.rows.length, func(rank int) int { return len(b.lent[rank]) }, func(rank int) *Side { return b.copies[rank].Side })
	return h
}

// totals returns the blocks that add up partial sums. The k-th that arrives belongs to the row at position lent[k].
func (b *shareBuilder) totals(lent []int32) *Side {
	totals := &outline{Side: b.rows.blocksThat(true), lengths: slices.Repeat([]int32{1}, b.OwnRows)}
	arrivals := make([][]int32, len(b.rows.blocks))
	for k, position := range lent {
		block := sort.Search(len(arrivals), func(n int) bool { return b.rows.blocks[n].To > int(position) })
		arrivals[block] = append(arrivals[block], int32(k))
		totals.lengths[b.rows.Order[position]]++
	}
	for k, rows := range totals.blocks {
		totals.blocks[k] = Block{From: rows.From, To: rows.To, number: rows.number}
	}
	b.fill(totals, b.rows.length+len(lent), func(d *draft, block *Block) {
		for place := range totals.rowsOf(block) {
			d.add(block.From+place, int32(block.From+place), 1)
		}
		for _, k := range arrivals[block.number] {
			d.add(int(lent[k]), int32(b.rows.length)+k, 1)
		}
	})
	return totals.Side
}

// duals fills the columns, and returns the halo of Aᵀy.
func (b *shareBuilder) duals() *halo {
	touched := b.touchedRows()
	own, places := b.selection(touched), make([]int32, b.a.J) // in the halo, by row
	for place, position := range touched {
		places[b.rows.Order[position]] = int32(place)
	}
	for rank, n := range b.Neighbours {
		for k, position := range b.copies[rank].positions {
			places[n.From+k] = int32(own.length+n.From-b.OwnRows) + position
		}
	}
	b.fillColumns(b.columns, b.rows.positions, places)
	h := &halo{interior: b.columns.blocksThat(false), own: own, boundary: b.columns.blocksThat(true)}
	b.connect(h, own.length, func(rank int) int { return len(b.copies[rank].positions) }, func(rank int) *Side { return b.selection(b.lent[rank]) })
	own.Order = nil
	return h
}

// touchedRows lists the positions of the own rows that have an entry in a block of columns that reads the halo.
func (b *shareBuilder) touchedRows() (positions []int32) {
	isTouched := make([]bool, b.a.J)
	for _, block := range b.columns.blocksThat(true).blocks {
		for _, j := range b.columns.rowsOf(&block) {
			for _, i := range b.column(j) {
				isTouched[i] = true
			}
		}
	}
	for position, i := range b.rows.Order {
		if isTouched[i] {
			positions = append(positions, int32(position))
		}
	}
	return positions
}

// selection returns the side whose product with y is the duals at some positions.
func (b *shareBuilder) selection(positions []int32) *Side {
	side := newOutline(ordering{order: identity(len(positions)), lengths: slices.Repeat([]int32{1}, len(positions))})
	b.fill(side, b.rows.length, func(d *draft, block *Block) {
		for _, k := range side.rowsOf(block) {
			d.add(int(k), positions[k], 1)
		}
	})
	return side.Side
}
