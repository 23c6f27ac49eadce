package kernel

import "slices"

// A spread slice costs about this many entries more, in sums across the lanes.
const spreadWork = 384

// outline is a side whose blocks are cut, but still empty.
type outline struct {
	*Side
	lengths   []int32 // by row
	positions []int32 // by row
	stored    int     // entries, with the padding
}

// newOutline cuts the slices into blocks of about equal work, and again wherever they begin or cease to read the halo.
func newOutline(o ordering) *outline {
	s := &outline{Side: &Side{Order: o.order, length: padded(len(o.order), Lanes)}, lengths: o.lengths}
	s.positions = s.Positions()
	room := make([]int, 0, s.length/Lanes)
	for slice := range slices.Chunk(o.order, Lanes) {
		width, _ := s.shape(slice)
		room, s.stored = append(room, Lanes*width), s.stored+Lanes*width
	}
	s.work = s.stored + rowWork*s.length
	count, done, cuts := min(max(s.work/minBlockWork, 1), maxBlocks), 0, 0
	isFull := true // the last block is
	for slice, entries := range room {
		from := Lanes * slice
		readsHalo := o.anyReadsHalo(o.order[from:min(from+Lanes, len(o.order))])
		if isFull || readsHalo != s.blocks[len(s.blocks)-1].readsHalo {
			s.blocks = append(s.blocks, Block{From: from, number: len(s.blocks), readsHalo: readsHalo})
		}
		s.blocks[len(s.blocks)-1].To = from + Lanes
		done += entries + rowWork*Lanes
		if isFull = done*count >= s.work*(cuts+1); isFull {
			cuts++
		}
	}
	return s
}

// shape chooses how to store a slice. The width is its number of steps.
func (s *outline) shape(slice []int32) (width int, isSpread bool) {
	widest := 0
	for _, row := range slice {
		width, widest = width+s.spreadWidth(row), max(widest, int(s.lengths[row]))
	}
	if Lanes*widest <= Lanes*width+spreadWork {
		return widest, false
	}
	return width, true
}

func (s *outline) spreadWidth(row int32) int { return padded(int(s.lengths[row]), Lanes) / Lanes }

// rowsOf lists a block's rows. The last slice of a side may be short of some.
func (s *Side) rowsOf(b *Block) []int32 { return s.Order[b.From:min(b.To, len(s.Order))] }

// padding is the index of a place that no entry of a draft took.
const padding = -1

// draft is one block in the plainest form, before it is packed. A thread uses one for all its blocks.
type draft struct {
	from   int
	widths []int32    // the steps of each run, or spread
	places []rowPlace // by position in the block
	steps
	packer
}

// rowPlace is where a row's next entry goes.
type rowPlace struct{ next, stride int }

// begin makes room for the entries of a block.
func (d *draft) begin(s *outline, b *Block) {
	d.from, d.widths, d.places = b.From, d.widths[:0], d.places[:0]
	stored := 0
	for slice := range slices.Chunk(s.rowsOf(b), Lanes) {
		stored = d.place(s, slice, stored)
	}
	d.index, d.values = resized(d.index, stored), resized(d.values, stored)
	clear(d.values)
	for k := range d.index {
		d.index[k] = padding
	}
}

// place finds room for a slice, and returns where that room ends.
func (d *draft) place(s *outline, slice []int32, stored int) int {
	if width, isSpread := s.shape(slice); !isSpread {
		for lane := range slice {
			d.places = append(d.places, rowPlace{stored + lane, Lanes})
		}
		d.widths = append(d.widths, int32(width))
		return stored + Lanes*width
	}
	var widths [Lanes]int32
	for lane, row := range slice {
		d.places = append(d.places, rowPlace{stored, 1})
		widths[lane], stored = int32(s.spreadWidth(row)), stored+Lanes*s.spreadWidth(row)
	}
	d.widths = append(append(d.widths, spread), widths[:]...)
	return stored
}

// add appends an entry to the row at a position. Its index is a position on the other side.
func (d *draft) add(position int, index int32, value float64) {
	place := &d.places[position-d.from]
	d.index[place.next], d.values[place.next] = index, value
	place.next += place.stride
}

// resized has n items, of any value.
func resized[T element](items []T, n int) []T { return slices.Grow(items[:0], n)[:n] }
