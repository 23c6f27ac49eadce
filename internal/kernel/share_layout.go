package kernel

import (
	"slices"

	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
)

// shareBuilder lays out the rank's own rows, its columns, and the copies of each neighbour's rows.
type shareBuilder struct {
	*builder
	*ranks.Share
	rows, columns *outline
	copies        []*outline // by rank
}

func newShareBuilder(whole *builder, share *ranks.Share) *shareBuilder {
	b := &shareBuilder{builder: whole, Share: share}
	rows, columns := b.orderSides()
	lent := make([]bool, share.OwnRows)
	for _, n := range share.Neighbours {
		for _, i := range n.Lent {
			lent[i], rows.lengths[i] = true, rows.lengths[i]+1
		}
		b.copies = append(b.copies, newOutline(b.within(rows, n.From, n.To)))
	}
	inCopies := make([]bool, len(columns.order))
	for j := range inCopies {
		inCopies[j] = slices.ContainsFunc(b.column(int32(j)), func(i int) bool { return i >= share.OwnRows })
	}
	b.rows, b.columns = newOutline(b.within(rows, 0, share.OwnRows).parted(lent)), newOutline(columns.parted(inCopies))
	return b
}

// within is the ordering of a range of the rows, numbered from 0.
func (b *builder) within(o ordering, from, to int) ordering {
	part := ordering{order: make([]int32, 0, to-from), lengths: o.lengths[from:to]}
	for _, i := range o.order {
		if int(i) >= from && int(i) < to {
			part.order = append(part.order, i-int32(from))
		}
	}
	b.sortWindows(part.order, part.lengths)
	return part
}

// parted puts the rows that read the halo behind the others, within each stretch of the order. The two kinds
// then have blocks of their own, and neighbours stay within the reach of a 16-bit offset.
func (o ordering) parted(readsHalo []bool) ordering {
	const leastStretch, mostStretches = 4 * sortWindow, 1024
	for stretch := range slices.Chunk(o.order, max(leastStretch, len(o.order)/mostStretches)) {
		sortStably(stretch, func(row int32) int32 {
			if readsHalo[row] {
				return 1
			}
			return 0
		})
	}
	o.readsHalo = readsHalo
	return o
}

func (b *shareBuilder) layout() *Layout {
	forRows, forColumns := &halo{start: b.columns.length}, &halo{start: b.rows.length}
	parts, positions := []rowPart{{outline: b.rows}}, slices.Clone(b.rows.positions)
	for rank, copies := range b.copies {
		parts = append(parts, rowPart{outline: copies, first: b.Neighbours[rank].From})
		for _, position := range copies.positions {
			positions = append(positions, int32(forColumns.start+b.Neighbours[rank].From-b.OwnRows)+position)
		}
	}
	lent := b.link(forRows, forColumns)
	parts[0].ones = lent
	b.fillRows(parts, b.columns)
	b.fillColumns(b.columns, positions)

	g := b.Ranks()
	l := &Layout{Rows: b.rows.Side, Columns: b.columns.Side, group: g}
	l.Columns.length = padded(forRows.start+len(lent)+1, Lanes) // padding reads place 0
	l.Rows.length = padded(forColumns.start+b.a.J-b.OwnRows+1, Lanes)
	forRows.attach(l.Rows)
	forColumns.attach(l.Columns)
	l.meanWork = g.Count(l.Rows.work+l.Columns.work) / g.Size()
	return l
}

// link learns the order in which each neighbour holds its copies, so that neither end has to rearrange a message.
// It returns the position of the row that each place in the halo of x belongs to.
func (b *shareBuilder) link(forRows, forColumns *halo) (allLent []int32) {
	orders := make([][]int32, len(b.copies))
	for rank, copies := range b.copies {
		orders[rank] = copies.Order
	}
	for rank, order := range ranks.AllToAll(b.Ranks(), orders) {
		n, lent := b.Neighbours[rank], make([]int32, len(order))
		for k, place := range order {
			lent[k] = b.rows.positions[n.Lent[place]]
		}
		if copies := b.copies[rank].Side; len(lent) > 0 || n.To > n.From {
			sums, duals := forRows.start+len(allLent), forColumns.start+n.From-b.OwnRows
			forRows.links = append(forRows.links, link{rank: rank, from: sums, to: sums + len(lent), copies: copies, out: copies.NewVector()})
			forColumns.links = append(forColumns.links, link{rank: rank, from: duals, to: duals + n.To - n.From, lent: lent, out: make([]float64, len(lent))})
		}
		allLent = append(allLent, lent...)
	}
	return allLent
}
