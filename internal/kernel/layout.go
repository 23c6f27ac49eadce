// Package kernel does all the work on the matrix: the sliced layout, the fused
// passes over it, and the team of threads that shares them. It holds the only
// assembly and the only unsafe code.
package kernel

import "github.com/restartsolve/restartsolve/internal/kernel/ranks"

// Lanes is the number of rows in a slice of a Side.
const Lanes = 8

const (
	// The update after a row's product costs about as much as this many nonzeros.
	rowWork  = 4
	callWork = 400 // the fixed cost of an iteration

	// Gathers from a vector this long miss a core's own cache. Their prefetch reads this many indices ahead.
	farLength = 1 << 18
	lookAhead = 32 * Lanes

	minBlockWork = 8192
	maxBlocks    = 256 // of a side that has no halo
)

// A side with this many entries streams from memory. It is packed harder, which changes the order of its sums. Tests lower it.
var streamedEntries = 1 << 22

// Layout holds a matrix twice, so that both A·x and Aᵀ·y gather and neither scatters.
// It never changes, and any number of teams may share it.
type Layout struct {
	Rows    *Side // multiplies by A
	Columns *Side // multiplies by Aᵀ

	// The layout of a share has these. Only one team at a time may use it.
	group    *ranks.Group
	meanWork int // over the ranks, which must agree on every budget
}

// Work is what an iteration costs. The unit is one entry of one product, about a quarter of a nanosecond.
func (l *Layout) Work() int {
	if l.group != nil {
		return WorkOf(0, 0) + l.meanWork
	}
	return WorkOf(0, 0) + l.Rows.work + l.Columns.work
}

// WorkOf estimates Work from the number of rows and columns together, and of nonzeros.
func WorkOf(rowsAndColumns, nonzeros int) int { return callWork + rowWork*rowsAndColumns + 2*nonzeros }

// Side holds the rows of A, or those of Aᵀ. This package says row for either.
//
// The rows are in SELL-8 form: sorted by length, cut into
// slices of eight, and each slice stored entry by entry across its lanes.
// Vectors are kept in the same order, so the update after a product is contiguous.
type Side struct {
	Order []int32 // the index in the model of the row at each position

	length int  // of its vectors
	dense  bool // then it is not sliced, and serves only Multiply
	blocks []Block
	work   int
	halo   *halo // nil in one process
}

// Block is a range of slices, and the unit of both scheduling and summation.
// Blocks depend on the matrix alone, so every thread count gives the same bits.
type Block struct {
	From, To int // positions, in multiples of Lanes
	number   int // on its side

	runs    []run
	offsets []uint16 // of the alike and near steps
	index   []int32  // of the wide steps: positions on the other side

	prefetched uint8 // how many lanes of a wide step prefetch their gathers: none, the outer two, or all

	// The values are in one of three forms, each of them exact.
	values  []float64
	singles []float32
	codes   []uint16 // places in values

	depth     int // entries a row, on a dense side
	readsHalo bool
}

// run is a sequence of steps, each with one entry for every lane. Padding has the value 0, and any index within the vector.
// The steps are of three kinds, in this order. asm/slices.go repeats the offsets of the fields.
type run struct {
	alike int16 // steps with 16-bit offsets, and the values of the first near step
	near  int16 // steps with 16-bit offsets
	wide  int32 // steps with whole indices

	base   int32 // the position that offsets count from
	values int32 // the step at which they start in the block. A run that repeats those before shares them
}

// A slice is one run, with a row in each lane. But spread, as its near, marks a slice whose rows are too
// uneven to lie side by side. Eight runs follow the mark, each with one row spread over all the lanes.
const spread = -1
