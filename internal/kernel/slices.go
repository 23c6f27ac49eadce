package kernel

import "slices"

type sideBuilder struct {
	ordering
	Block  // all the slices
	places []rowPlace
}

type rowPlace struct {
	position, stride int32
	next             int // where the row's next entry goes
}

func newSideBuilder(o ordering, single bool) *sideBuilder {
	b := &sideBuilder{ordering: o, places: make([]rowPlace, len(o.order))}
	stored := 0
	for slice := range slices.Chunk(o.order, Lanes) {
		stored = b.place(slice, stored)
		b.To += Lanes
	}
	if b.index = allocate[int32](stored + lookAhead)[:stored]; single {
		b.singles = allocate[float32](stored)
	} else {
		b.values = aligned(stored)
	}
	return b
}

// place finds room for a slice, whose first row is its longest. It returns where that room ends.
func (b *sideBuilder) place(slice []int32, stored int) int {
	var widths [Lanes]int32
	widest, total := b.lengths[slice[0]], 0
	for lane, row := range slice {
		widths[lane] = int32(padded(int(b.lengths[row]), Lanes) / Lanes)
		total += int(widths[lane])
	}
	if Lanes*int(widest) <= Lanes*total+spreadWork {
		for lane, row := range slice {
			b.places[row] = rowPlace{int32(b.To + lane), Lanes, stored + lane}
		}
		b.widths = append(b.widths, widest)
		return stored + Lanes*int(widest)
	}
	for lane, row := range slice {
		b.places[row] = rowPlace{int32(b.To + lane), 1, stored}
		stored += Lanes * int(widths[lane])
	}
	b.widths = append(append(b.widths, spread), widths[:]...)
	return stored
}

func (b *sideBuilder) add(row int, position int32, value float64) {
	place := &b.places[row]
	if b.index[place.next] = position; b.values != nil {
		b.values[place.next] = value
	} else {
		b.singles[place.next] = float32(value)
	}
	place.next += int(place.stride)
}

// finish cuts the slices into blocks of about equal work.
func (b *sideBuilder) finish() *Side {
	side := &Side{Order: b.order, length: b.To, work: len(b.index) + rowWork*b.To}
	count := min(max(side.work/minBlockWork, 1), maxBlocks)
	rest, widths, entries := b.Block, 0, 0
	for to := Lanes; to <= b.To; to += Lanes {
		own := rest.widths[widths:][:1]
		if widths++; own[0] == spread {
			own, widths = rest.widths[widths:][:Lanes], widths+Lanes
		}
		for _, width := range own {
			entries += Lanes * int(width)
		}
		if done := len(b.index) - len(rest.index) + entries + rowWork*to; done*count >= side.work*(len(side.blocks)+1) {
			side.blocks = append(side.blocks, rest.cut(to, widths, entries))
			widths, entries = 0, 0
		}
	}
	return side
}

// cut takes a block off the front.
func (b *Block) cut(to, widths, entries int) Block {
	front := Block{From: b.From, To: to, widths: b.widths[:widths], index: b.index[:entries], far: b.far}
	if b.From, b.widths, b.index = to, b.widths[widths:], b.index[entries:]; b.values != nil {
		front.values, b.values = b.values[:entries], b.values[entries:]
	} else {
		front.singles, b.singles = b.singles[:entries], b.singles[entries:]
	}
	return front
}
