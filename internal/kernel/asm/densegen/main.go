// Command densegen generates the assembly of package dense. The Go twins in its portable.go say what each routine computes.
package main

import (
	"fmt"
	"log"
	"os"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes.
const (
	double = 8
	quad   = 4 * double
	octet  = 8 * double
	strip  = 3 * octet
)

func main() {
	// Package dense declares the routines and their structs.
	if err := os.Chdir("../dense"); err != nil {
		log.Fatal(err)
	}
	Package(".")
	ConstraintExpr("!noasm")
	multiplyAVX512()
	multiplyAVX2()
	pack()
	scatter()
	divide()
	dots("dotsAVX2", true)
	dots("forwardAVX2", false)
	backward()

	begin("Pause")
	PAUSE()
	RET()

	Generate()
}

func begin(name string) {
	Implement(name)
	Attributes(NOSPLIT)
	labels = 0
}

func end() {
	VZEROUPPER()
	RET()
}

var labels int

func newLabel(name string) string {
	labels++
	return fmt.Sprint(name, labels)
}

// whileAtLeast repeats body, and takes step from count, while count has that much left.
func whileAtLeast(count reg.Register, step int, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	CMPQ(count, Imm(uint64(step)))
	JLT(LabelRef(done))
	Label(loop)
	body()
	SUBQ(Imm(uint64(step)), count)
	CMPQ(count, Imm(uint64(step)))
	JGE(LabelRef(loop))
	Label(done)
}

// repeat runs body count times, which is at least once. It uses count up.
func repeat(count reg.Register, body func()) {
	loop := newLabel("repeat")
	Label(loop)
	body()
	DECQ(count)
	JNZ(LabelRef(loop))
}

func load(c gotypes.Component) reg.Register { return Load(c, GP64()) }

func clone(r Op) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

func at(base reg.Register, bytes int) Mem { return Mem{Base: base, Disp: bytes} }

func element(base, index reg.Register) Mem { return Mem{Base: base, Index: index, Scale: double} }

func advance(pointer reg.Register, bytes int) { ADDQ(U32(bytes), pointer) }

// rowName loads names[i].
func rowName(names reg.Register, i int) reg.Register {
	name := GP64()
	MOVLQSX(at(names, 4*i), name)
	return name
}

// block is a cursor over the rows of a dense.Block.
type block struct {
	values, names, left reg.Register
	stride, stride3     reg.Register // in bytes
}

func loadBlock(c gotypes.Component) block {
	b := block{load(c.Field("Values").Base()), load(c.Field("Rows").Base()), load(c.Field("Rows").Len()), load(c.Field("Stride")), GP64()}
	SHLQ(Imm(3), b.stride)
	LEAQ(Mem{Base: b.stride, Index: b.stride, Scale: 2}, b.stride3)
	return b
}

// row addresses one of the four rows from base.
func (b block) row(base reg.Register, i int) Mem {
	return [...]Mem{{Base: base}, {Base: base, Index: b.stride, Scale: 1}, {Base: base, Index: b.stride, Scale: 2}, {Base: base, Index: b.stride3, Scale: 1}}[i]
}

// skip moves a pointer down by 1, 2, 4, 6 or 8 rows.
func (b block) skip(pointer reg.Register, rows int) {
	if rows == 6 {
		LEAQ(Mem{Base: pointer, Index: b.stride3, Scale: 2}, pointer)
		return
	}
	LEAQ(Mem{Base: pointer, Index: b.stride, Scale: uint8(rows)}, pointer)
}

// eachTile covers the rows with tiles of the given heights, of which the last is 1.
func (b block) eachTile(heights []int, tile func(height int)) {
	for _, height := range heights {
		whileAtLeast(b.left, height, func() {
			tile(height)
			b.skip(b.values, height)
			advance(b.names, 4*height)
		})
	}
}

// eachTileFromEnd is eachTile from the last row up, for heights of 4 and 1.
func (b block) eachTileFromEnd(heights []int, tile func(height int)) {
	size := clone(b.left)
	IMULQ(b.stride, size)
	ADDQ(size, b.values)
	LEAQ(Mem{Base: b.names, Index: b.left, Scale: 4}, b.names)
	for _, height := range heights {
		whileAtLeast(b.left, height, func() {
			if SUBQ(b.stride, b.values); height == 4 {
				SUBQ(b.stride3, b.values)
			}
			SUBQ(Imm(uint64(4*height)), b.names)
			tile(height)
		})
	}
}
