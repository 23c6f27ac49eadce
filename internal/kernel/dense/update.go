package dense

const (
	// rowsAtOnce rows of a source meet every strip while they are in cache. It is a multiple of each tile's height.
	rowsAtOnce = 96

	// A narrow source repays packing from this many entries of the target.
	minPackedEntries = 64

	strips = MaxWidth / Strip
)

// Updater subtracts products from one panel, the target. Each thread needs its own.
type Updater struct {
	// The target's entry in the row named r and the column named c is target[position[r] + c − first].
	target   []float64
	position []int
	first    int32

	product product
	strips  [strips]strip
	lanes   [MaxWidth]int // where each column starts in packed
	moves   [MaxWidth]move
	packed  []float64 // by strip, then depth, then lane
	spilled []float64 // rowsAtOnce rows of a strip
}

// strip is up to Strip lanes of the packed operand.
type strip struct {
	row   int    // the first row of the source that is not above the diagonal
	quads int    // how many are in use
	at    [3]int // each octet's column in the target, if the lanes are spread
	moves []move // or else the way from the lanes to the target
}

// product is the arguments of the multiply kernels. With s = Σₖ a(i, k)·b[k·Strip + lane], they
// subtract s from c[position[a.Rows[i]] + at[lane/Octet] + lane%Octet], or, if
// position is nil, store it in c[i·Strip + lane].
type product struct {
	a        Block
	b, c     []float64
	position []int
	quads    int
	at       [3]int
}

// move takes lanes of a spilled row to one quad of the target.
type move struct {
	pick     [2 * Quad]int32 // for each column, the two halves of its lane, counted from the lane from
	keep     [Quad]int64     // all ones for a column that has a lane
	from, to int
}

// UpdaterBytes is about what NewUpdater allocates.
func UpdaterBytes(names, width int) int { return 8*(names+scratch(width)) + 12<<10 }

func scratch(width int) int { return (width+Strip-1)/Strip*Strip*width + (rowsAtOnce+1)*Strip }

// NewUpdater serves rows with names below a limit, and panels up to a width.
func NewUpdater(names, width int) *Updater {
	buffer := Allocate(scratch(width))
	const spill = (rowsAtOnce + 1) * Strip // a move reads past its last lane
	return &Updater{position: make([]int, names), spilled: buffer[:spill], packed: buffer[spill:]}
}

// Aim makes a panel the target. Its first rows are also its columns, and have consecutive names.
//
//go:noinline
func (u *Updater) Aim(values []float64, rows []int32, width int) {
	u.target, u.first = values, rows[0]
	position := u.position // the loop keeps its registers only if it is not inlined
	for i, name := range rows {
		position[name] = i * width
	}
}

// Subtract takes a·diag(d)·topᵀ from the target, where top is the first count rows of a, which
// name columns of the target in ascending order. What lies above the diagonal becomes undefined.
func (u *Updater) Subtract(a *Block, d []float64, count int) {
	switch {
	case a.Width < Quad && (count <= 2 || count*len(a.Rows) < minPackedEntries):
		u.subtractNarrow(a, d, count)
	case count <= 2:
		u.subtractColumns(a, d, count)
	default:
		u.subtractPacked(a, d, count)
	}
}

// subtractNarrow serves a source of one or two columns. The conversions forbid fused rounding.
func (u *Updater) subtractNarrow(a *Block, d []float64, count int) {
	position, rows := u.position, a.Rows
	if a.Width == 1 {
		values := a.Values[:len(rows)]
		for j, column := range rows[:count] {
			c, b := u.target[column-u.first:], values[j]*d[0]
			for i := j; i < len(rows); i++ {
				c[position[rows[i]]] -= float64(values[i] * b)
			}
		}
		return
	}
	values := a.Values
	for j, column := range rows[:count] {
		c, b0, b1 := u.target[column-u.first:], values[2*j]*d[0], values[2*j+1]*d[1]
		for i := j; i < len(rows); i++ {
			c[position[rows[i]]] -= float64(values[2*i+1]*b1) + float64(values[2*i]*b0)
		}
	}
}

// subtractColumns serves too few columns to fill a register, by dot products.
func (u *Updater) subtractColumns(a *Block, d []float64, count int) {
	b := u.packed[:a.Width]
	for j, column := range a.Rows[:count] {
		for k, l := range a.Values[j*a.Stride:][:len(b)] {
			b[k] = l * d[k]
		}
		if c := u.target[column-u.first:]; level == portable {
			dotsGo(a, b, c, u.position)
		} else {
			dotsAVX2(a, b, c, u.position)
		}
	}
}

func (u *Updater) subtractPacked(a *Block, d []float64, count int) {
	plan := u.plan(a.Rows[:count], a.Width)
	if level == portable || a.Width < Quad {
		packGo(a, d, u.packed, u.lanes[:count])
	} else {
		packAVX2(a, d, u.packed, u.lanes[:count])
	}
	p := &u.product
	p.a.Stride, p.a.Width = a.Stride, a.Width
	for from := 0; from < len(a.Rows); from += rowsAtOnce {
		to := min(from+rowsAtOnce, len(a.Rows))
		for k := 0; k < len(plan) && plan[k].row < to; k++ {
			s := &plan[k]
			row := max(from, s.row)
			p.a.Values, p.a.Rows = a.Values[row*a.Stride:], a.Rows[row:to]
			p.b, p.quads, p.at = u.packed[k*Strip*a.Width:], s.quads, s.at
			u.subtractStrip(s.moves)
		}
	}
}

func (u *Updater) subtractStrip(moves []move) {
	p := &u.product
	if moves == nil {
		p.c, p.position = u.target, u.position
		multiply(p)
		return
	}
	p.c, p.position = u.spilled, nil
	multiply(p)
	if level == portable {
		scatterGo(p.a.Rows, moves, u.spilled, u.target, u.position)
	} else {
		scatterAVX2(p.a.Rows, moves, u.spilled, u.target, u.position)
	}
}

func multiply(p *product) {
	switch level {
	case avx512:
		multiplyAVX512(p)
	case avx2:
		multiplyAVX2(p)
	default:
		multiplyGo(p)
	}
}
