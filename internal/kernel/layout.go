// Package kernel does all the work on the matrix: the sliced layout, the fused
// passes over it, and the team of threads that shares them. It holds the only
// assembly and the only unsafe code.
package kernel

import (
	"slices"

	"github.com/james-bowman/sparse"
)

// Lanes is the number of lines, that is rows or columns, in a slice.
const Lanes = 8

const (
	// A line's update costs about as much as this many nonzeros.
	lineWork = 4

	minBlockWork = 8192
	maxBlocks    = 256
)

// Layout holds a matrix twice, so that both A·x and Aᵀ·y gather and neither scatters.
// It never changes, and any number of teams may share it.
type Layout struct {
	Rows    *Side // multiplies by A
	Columns *Side // multiplies by Aᵀ
}

// Side is the lines of one direction in SELL-8 form: sorted by length, cut into
// slices of eight, and each slice stored entry by entry across its lanes.
// Vectors are kept in the same order, so the update after a product is contiguous.
type Side struct {
	Order []int32 // the line of the model at each position

	length int  // of its vectors
	dense  bool // then it is not sliced, and serves only Multiply
	blocks []Block
	work   int
}

// Block is a run of slices, and the unit of both scheduling and summation.
// Blocks depend on the matrix alone, so every thread count gives the same bits.
type Block struct {
	From, To int // positions, in multiples of Lanes

	widths []int32 // entries a lane, for each slice
	index  []int32 // positions on the other side; 0 in padding
	values []float64
	depth  int // entries a line, on a dense side
}

// NewLayout lays out diag(rowScale)·a·diag(columnScale).
func NewLayout(a *sparse.CSC, rowScale, columnScale []float64) *Layout {
	return newSparseLayout(a, func(i, j int, value float64) float64 { return rowScale[i] * value * columnScale[j] })
}

func newSparseLayout(a *sparse.CSC, scaled func(i, j int, value float64) float64) *Layout {
	raw := a.RawMatrix()
	rows, columns := newSideBuilder(orderRows(raw)), newSideBuilder(orderColumns(raw))
	for _, j := range columns.order {
		for k := raw.Indptr[j]; k < raw.Indptr[j+1]; k++ {
			i := raw.Ind[k]
			value := scaled(i, int(j), raw.Data[k])
			rows.add(i, columns.lines[j].position, value)
			columns.add(int(j), rows.lines[i].position, value)
		}
	}
	return &Layout{Rows: rows.finish(), Columns: columns.finish()}
}

type sideBuilder struct {
	order  []int32
	lines  []linePlace
	widths []int32
	index  []int32
	values []float64
}

type linePlace struct {
	position int32
	next     int // where the line's next entry goes
}

func newSideBuilder(order, lengths []int32) *sideBuilder {
	b := &sideBuilder{order: order, lines: make([]linePlace, len(order))}
	stored := 0
	for slice := range slices.Chunk(b.order, Lanes) {
		for lane, i := range slice {
			b.lines[i] = linePlace{position: int32(Lanes*len(b.widths) + lane), next: stored + lane}
		}
		width := lengths[slice[0]]
		b.widths = append(b.widths, width)
		stored += Lanes * int(width)
	}
	b.index, b.values = make([]int32, stored), aligned(stored)
	return b
}

func (b *sideBuilder) add(line int, position int32, value float64) {
	at := &b.lines[line].next
	b.index[*at], b.values[*at] = position, value
	*at += Lanes
}

// finish cuts the slices into blocks of about equal work.
func (b *sideBuilder) finish() *Side {
	side := &Side{Order: b.order, length: padded(len(b.order), Lanes), work: len(b.values) + lineWork*Lanes*len(b.widths)}
	count := min(max(side.work/minBlockWork, 1), maxBlocks)
	first, firstEntry, entry := 0, 0, 0
	for s, width := range b.widths {
		entry += Lanes * int(width)
		done := entry + lineWork*Lanes*(s+1)
		if done*count >= side.work*(len(side.blocks)+1) {
			side.blocks = append(side.blocks, Block{
				From: Lanes * first, To: Lanes * (s + 1),
				widths: b.widths[first : s+1], index: b.index[firstEntry:entry], values: b.values[firstEntry:entry],
			})
			first, firstEntry = s+1, entry
		}
	}
	return side
}
