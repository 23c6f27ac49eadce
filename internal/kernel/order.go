package kernel

import (
	"math"
	"slices"
)

// Rows are sorted by length within windows of this many. The sort cuts the
// padding of the slices, and the window keeps the locality of the order before it.
const sortWindow = 4096

// ordering is the order of the rows of one side.
type ordering struct {
	order   []int32 // the row at each position
	lengths []int32 // by row

	readsHalo []bool // by row; nil in one process
}

func (o ordering) anyReadsHalo(rows []int32) bool {
	return o.readsHalo != nil && slices.ContainsFunc(rows, func(row int32) bool { return o.readsHalo[row] })
}

// orderSides puts the rows in the order of their median column. Neighbouring rows then
// read neighbouring parts of x, and a thread mostly reads the part that it wrote.
func (b *builder) orderSides() (rows, columns ordering) {
	a := b.a
	rows, columns = ordering{order: identity(a.J), lengths: make([]int32, a.J)}, ordering{lengths: make([]int32, a.I)}
	b.both(func() { columns.order = localOrder(a) }, func() {
		for _, i := range a.Ind {
			rows.lengths[i]++
		}
	})
	medians, untilMedian := make([]int32, a.J), slices.Clone(rows.lengths)
	for place, j := range columns.order {
		columns.lengths[j] = int32(a.Indptr[j+1] - a.Indptr[j])
		for _, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
			if untilMedian[i] > 0 {
				medians[i], untilMedian[i] = int32(place), untilMedian[i]-2
			}
		}
	}
	sortStably(rows.order, func(i int32) int32 { return medians[i] })
	b.sortWindows(rows.order, rows.lengths)
	b.sortWindows(columns.order, columns.lengths)
	return rows, columns
}

func identity(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

func (b *builder) sortWindows(order, lengths []int32) {
	b.each(padded(len(order), sortWindow)/sortWindow, func(_, k int) {
		window := order[k*sortWindow : min((k+1)*sortWindow, len(order))]
		sortStably(window, func(row int32) int32 { return math.MaxInt32 - lengths[row] })
	})
}

// sortStably sorts by a key that is not negative, a byte at a time from the lowest. It skips a byte that all keys share.
func sortStably(order []int32, key func(row int32) int32) {
	if slices.IsSortedFunc(order, func(a, b int32) int { return int(key(a) - key(b)) }) {
		return
	}
	items, spare := make([]uint64, len(order)), make([]uint64, len(order))
	var differing uint64
	for place, row := range order {
		items[place] = uint64(key(row))<<32 | uint64(row)
		differing |= items[place] ^ items[0]
	}
	for shift := 32; differing>>shift != 0; shift += 8 {
		var next [257]int
		for _, item := range items {
			next[int(uint8(item>>shift))+1]++
		}
		for digit := range 256 {
			next[digit+1] += next[digit]
		}
		for _, item := range items {
			spare[next[uint8(item>>shift)]] = item
			next[uint8(item>>shift)]++
		}
		items, spare = spare, items
	}
	for place, item := range items {
		order[place] = int32(item)
	}
}
