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

	// These are by rank. Both ends list the rows of a message in the order of the copies, so neither has to rearrange it.
	copies []*outline
	lent   [][]int32 // the positions of the own rows that it has copies of
}

func newShareBuilder(whole *builder, share *ranks.Share) *shareBuilder {
	b := &shareBuilder{builder: whole, Share: share}
	rows, columns := b.orderSides()
	isLent, meetsCopy := make([]bool, share.OwnRows), make([]bool, len(columns.order))
	var orders [][]int32
	for _, n := range share.Neighbours {
		for _, i := range n.Lent {
			isLent[i] = true
		}
		copies := newOutline(b.within(rows, n.From, n.To))
		b.copies, orders = append(b.copies, copies), append(orders, copies.Order)
	}
	for j := range meetsCopy {
		meetsCopy[j] = slices.ContainsFunc(b.column(int32(j)), func(i int) bool { return i >= share.OwnRows })
	}
	b.rows, b.columns = newOutline(b.within(rows, 0, share.OwnRows).parted(isLent)), newOutline(columns.parted(meetsCopy))
	for rank, order := range ranks.AllToAll(b.Ranks(), orders) {
		lent := make([]int32, len(order))
		for k, place := range order {
			lent[k] = b.rows.positions[share.Neighbours[rank].Lent[place]]
		}
		b.lent = append(b.lent, lent)
	}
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
	b.rows.halo, b.columns.halo = b.partialSums(), b.duals()
	g := b.Ranks()
	work := b.rows.work + b.columns.work
	for _, copies := range b.copies {
		work += copies.work
	}
	return &Layout{Rows: b.rows.Side, Columns: b.columns.Side, group: g, meanWork: g.Count(work) / g.Size()}
}

// blocksThat returns the side with only the blocks that read the halo, or only the others.
func (s *Side) blocksThat(readHalo bool) *Side {
	part := &Side{Order: s.Order}
	for _, b := range s.blocks {
		if b.readsHalo == readHalo {
			part.blocks, part.work = append(part.blocks, b), part.work+s.work/len(s.blocks)
		}
	}
	return part
}

// connect makes the values of a halo, with the rank's own part first. From each other rank there arrive so many, and it gets the product of a side.
// Each rank sends to those after it first, so that they do not all send to one.
func (b *shareBuilder) connect(h *halo, own int, arriving func(rank int) int, leaving func(rank int) *Side) {
	starts := []int{own}
	for rank := range b.Neighbours {
		starts = append(starts, starts[rank]+arriving(rank))
	}
	h.values = aligned(starts[len(b.Neighbours)])
	for turn := range b.Neighbours {
		rank := (b.Ranks().Rank() + turn) % len(b.Neighbours)
		if part := h.values[starts[rank]:starts[rank+1]]; len(part) > 0 {
			h.arrivals = append(h.arrivals, ranks.Message{Rank: rank, Data: ranks.Bytes(part)})
		}
		if side := leaving(rank); len(side.Order) > 0 {
			product := side.NewVector()
			h.links = append(h.links, link{side, product, []ranks.Message{{Rank: rank, Data: ranks.Bytes(product[:len(side.Order)])}}})
			side.Order = nil // a product does not need it
		}
	}
}
