package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachSlice emits the loop over a block: a slice's product with the input, then body.
// There is one loop for values in double precision, and one for those in single.
func (r *routine) eachSlice(input string, body func(product lanes)) {
	Load(r.block.Field("From"), r.position)
	c := cursor{
		widths: Load(r.block.Field("widths").Base(), GP64()), index: Load(r.block.Field("index").Base(), GP64()),
		values: Load(r.block.Field("values").Base(), GP64()), vector: r.pointer(input), sums: AllocLocal(8 * laneCount),
	}
	TESTQ(c.values, c.values)
	JZ(LabelRef("singles"))
	r.sliceLoop("double", c, body)
	JMP(LabelRef("done"))

	Label("singles")
	Load(r.block.Field("singles").Base(), c.values)
	c.single = true
	r.sliceLoop("single", c, body)
	Label("done")
}

// cursor walks a block.
type cursor struct {
	widths, index, values, vector reg.Register
	single                        bool
	sums                          Mem // room for the lanes of a spread slice
}

func (r *routine) sliceLoop(name string, c cursor, body func(product lanes)) {
	Label(name + "_slice")
	CMPL(Mem{Base: c.widths}, Imm(0))
	JLT(LabelRef(name + "_spread"))
	product := r.multiply(name, c)

	Label(name + "_update")
	body(product)
	ADDQ(Imm(laneCount), r.position)
	CMPQ(r.position, address(r.block.Field("To")))
	JLT(LabelRef(name + "_slice"))
	JMP(LabelRef(name + "_end"))

	Label(name + "_spread")
	ADDQ(Imm(4), c.widths)
	lane := GP64()
	XORQ(lane, lane)
	Label(name + "_row")
	VMOVSD(r.sum(r.multiply(name+"_row", c)), c.sums.Idx(lane, 8))
	INCQ(lane)
	CMPQ(lane, Imm(laneCount))
	JLT(LabelRef(name + "_row"))
	for k := range product {
		VMOVUPD(r.part(c.sums, k), product[k])
	}
	JMP(LabelRef(name + "_update"))
	Label(name + "_end")
}

// multiply takes one width, and sums that many entries in each lane.
func (r *routine) multiply(name string, c cursor) lanes {
	product, left := r.zero(), GP32()
	MOVL(Mem{Base: c.widths}, left)
	ADDQ(Imm(4), c.widths)
	TESTL(left, left)
	JZ(LabelRef(name + "_summed"))

	Label(name + "_entry")
	r.prefetch(name, c)
	size := uint64(8)
	for k, gathered := range r.set.gather(c.vector, c.index) {
		var values Op = r.part(Mem{Base: c.values}, k)
		if c.single {
			size, values = 4, r.set.newLanes()[0]
			VCVTPS2PD(Mem{Base: c.values, Disp: k * int(gathered.Size()) / 2}, values)
		}
		VFMADD231PD(values, gathered, product[k])
	}
	ADDQ(Imm(4*laneCount), c.index)
	ADDQ(Imm(size*laneCount), c.values)
	DECL(left)
	JNZ(LabelRef(name + "_entry"))
	Label(name + "_summed")
	return product
}

// prefetch asks for the matrix, and in a far block for what it gathers.
func (r *routine) prefetch(name string, c cursor) {
	PREFETCHT0(Mem{Base: c.index, Disp: 4 * laneCount * (streamAhead + gatherAhead)})
	PREFETCHT0(Mem{Base: c.values, Disp: 8 * laneCount * streamAhead})
	CMPB(address(r.block.Field("far")), Imm(0))
	JEQ(LabelRef(name + "_fetched"))
	for k := range laneCount {
		ahead := GP64()
		MOVL(Mem{Base: c.index, Disp: 4 * (laneCount*gatherAhead + k)}, ahead.As32())
		PREFETCHT0(Mem{Base: c.vector, Index: ahead, Scale: 8})
	}
	Label(name + "_fetched")
}
