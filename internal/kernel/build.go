package kernel

import (
	"github.com/james-bowman/sparse"
	"github.com/james-bowman/sparse/blas"

	"github.com/restartsolve/restartsolve/internal/kernel/prefetch"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
)

// A thread needs this many nonzeros to repay its start.
const minBuildEntries = 1 << 16

// NewLayout lays out diag(rowScale)·a·diag(columnScale), on all the threads that the process may use.
func NewLayout(a *sparse.CSC, rowScale, columnScale []float64) *Layout {
	return NewShareLayout(a, rowScale, columnScale, nil, 0)
}

// NewShareLayout is NewLayout for a rank's share of a matrix, which may be nil. All ranks call it together.
// It uses at most so many threads, where 0 is automatic, and the layout does not depend on them.
func NewShareLayout(a *sparse.CSC, rowScale, columnScale []float64, share *ranks.Share, threads int) *Layout {
	team := NewWorkers(min(UsableThreads(threads), maxBlocks, 1+a.NNZ()/minBuildEntries))
	defer team.Close()
	b := &builder{a: a.RawMatrix(), rowScale: rowScale, columnScale: columnScale, workers: team, drafts: make([]draft, team.Threads())}
	if share != nil {
		return newShareBuilder(b, share).layout()
	}
	var rows, columns *outline
	rowOrder, columnOrder := b.orderSides()
	b.both(func() { rows = newOutline(rowOrder) }, func() { columns = newOutline(columnOrder) })
	b.fillRows([]rowPart{{outline: rows}}, columns)
	b.fillColumns(columns, rows.positions, nil)
	return &Layout{Rows: rows.Side, Columns: columns.Side}
}

// builder drafts and packs one block at a time on each thread, so no plain copy of the matrix is ever whole.
type builder struct {
	a                     *blas.SparseMatrix // by columns
	rowScale, columnScale []float64

	workers Workers
	drafts  []draft // by thread
}

type jobFunc func(thread, part int)

func (f jobFunc) Do(thread, part int) { f(thread, part) }

func (b *builder) each(parts int, job jobFunc) { b.workers.Spread(b.workers.Threads(), parts, job) }

func (b *builder) both(jobs ...func()) { b.each(len(jobs), func(_, k int) { jobs[k]() }) }

// column lists the rows of a column's entries.
func (b *builder) column(j int32) []int { return b.a.Ind[b.a.Indptr[j]:b.a.Indptr[j+1]] }

func (b *builder) scaled(i int, j int32, value float64) float64 {
	return b.rowScale[i] * value * b.columnScale[j]
}

// fill has add put the entries of each block in a draft, and packs it. The side gathers from a vector of the given length.
func (b *builder) fill(side *outline, gathered int, add func(d *draft, block *Block)) {
	store := &store{streamed: side.stored >= streamedEntries}
	b.each(len(side.blocks), func(thread, k int) {
		d, block := &b.drafts[thread], &side.blocks[k]
		d.begin(side, block)
		add(d, block)
		d.pack(block, store, len(side.blocks)-1-k)
		if gathered >= farLength {
			block.prefetched = lanesToPrefetch(block.index)
		}
	})
}

// fillColumns takes the position of each row in y, and in the halo if there is one.
func (b *builder) fillColumns(columns *outline, inY, inHalo []int32) {
	b.fill(columns, b.a.J, func(d *draft, block *Block) {
		rowPositions := inY
		if block.readsHalo {
			rowPositions = inHalo
		}
		ahead := prefetch.New(b.a, prefetch.Of(rowPositions), prefetch.Of(b.rowScale))
		for place, j := range columns.rowsOf(block) {
			ahead.Column(int(j))
			values := b.a.Data[b.a.Indptr[j]:]
			for k, i := range b.column(j) {
				d.add(block.From+place, rowPositions[i], b.scaled(i, j, values[k]))
			}
		}
	})
}
