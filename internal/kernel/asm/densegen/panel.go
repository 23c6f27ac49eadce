package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a dense.move, in bytes.
const (
	movePick = 0
	moveKeep = quad
	moveFrom = 2 * quad
	moveTo   = moveFrom + double
	moveSize = moveTo + double
)

// eachQuad runs body for each quad in the width of the parameter a.
func eachQuad(body func()) {
	quads := load(Dereference(Param("a")).Field("Width"))
	SHRQ(Imm(2), quads)
	repeat(quads, body)
}

func pack() {
	begin("packAVX2")
	a := loadBlock(Dereference(Param("a")))
	lanes, packed := load(Param("lanes").Base()), load(Param("packed").Base())
	repeat(load(Param("lanes").Len()), func() {
		from, d, to := clone(a.values), load(Param("d").Base()), clone(at(lanes, 0))
		LEAQ(element(packed, to), to)
		eachQuad(func() {
			v, upper := YMM(), XMM()
			VMOVUPD(at(from, 0), v)
			PREFETCHT0(Mem{Base: from, Index: a.stride, Scale: 4})
			VMULPD(at(d, 0), v, v)
			VEXTRACTF128(Imm(1), v, upper)
			for k, half := range []reg.Register{v.AsX(), upper} {
				VMOVSD(half, at(to, 2*k*strip))
				VMOVHPD(half, at(to, (2*k+1)*strip))
			}
			advance(from, quad)
			advance(d, quad)
			advance(to, 4*strip)
		})
		a.skip(a.values, 1)
		advance(lanes, double)
	})
	end()
}

func scatter() {
	begin("scatterAVX2")
	names, left, spilled := load(Param("rows").Base()), load(Param("rows").Len()), load(Param("spilled").Base())
	for _, height := range []int{4, 1} {
		whileAtLeast(left, height, func() {
			c, position := load(Param("c").Base()), load(Param("position").Base())
			rows := make([]reg.Register, height)
			for i := range rows {
				rows[i] = rowName(names, i)
				MOVQ(element(position, rows[i]), rows[i])
				LEAQ(element(c, rows[i]), rows[i])
			}
			scatterRows(rows, spilled)
			advance(names, 4*height)
			advance(spilled, height*strip)
		})
	}
	end()
}

func scatterRows(rows []reg.Register, spilled reg.Register) {
	move := load(Param("moves").Base())
	repeat(load(Param("moves").Len()), func() {
		pick, keep := YMM(), YMM()
		VMOVUPD(at(move, movePick), pick)
		VMOVUPD(at(move, moveKeep), keep)
		from, to := clone(at(move, moveFrom)), clone(at(move, moveTo))
		for i, row := range rows {
			sum, value := YMM(), YMM()
			VPERMPS(element(spilled, from).Offset(i*strip), pick, sum)
			VANDPD(keep, sum, sum)
			VMOVUPD(element(row, to), value)
			VSUBPD(sum, value, value)
			VMOVUPD(value, element(row, to))
		}
		advance(move, moveSize)
	})
}

// divide substitutes within the registers that hold a row, on four rows at once to hide the latency.
func divide() {
	begin("divideAVX2")
	source := Dereference(Param("a"))
	a, t := loadBlock(source), load(Param("t"))
	CMPQ(load(source.Field("Width")), Imm(4))
	JEQ(LabelRef("quad"))
	a.eachTile([]int{4, 1}, func(height int) { divideTile(a, t, height, 2) })
	end()
	Label("quad")
	a.eachTile([]int{4, 1}, func(height int) { divideTile(a, t, height, 1) })
	end()
}

func divideTile(a block, t reg.Register, height, quads int) {
	rows := make([][]reg.VecVirtual, height)
	for i := range rows {
		for q := range quads {
			rows[i] = append(rows[i], YMM())
			VMOVUPD(a.row(a.values, i).Offset(q*quad), rows[i][q])
		}
	}
	for k := range 4*quads - 1 {
		for _, row := range rows {
			x := YMM()
			VPERMPD(Imm(uint64(k%4*0x55)), row[k/4], x)
			for q := (k + 1) / 4; q < quads; q++ {
				VFNMADD231PD(at(t, k*octet+q*quad), x, row[q])
			}
		}
	}
	const inverse = 8 * octet // its offset in a dense.Triangle
	for i, row := range rows {
		for q, v := range row {
			VMULPD(at(t, inverse+q*quad), v, v)
			VMOVUPD(v, a.row(a.values, i).Offset(q*quad))
		}
	}
}
