package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A solve prefetches this many bytes ahead. The hardware does not see four interleaved rows as one stream.
const streamAhead = 4096

// stream runs body on each quad of a tile's rows and of a vector. The direction is 1 if the tiles ascend, or −1.
func stream(a block, height, direction int, vector reg.Register, body func(row func(i int) Mem, vector Mem)) {
	from, ahead := clone(a.values), clone(a.values)
	eachQuad(func() {
		body(func(i int) Mem { return a.row(from, i) }, at(vector, 0))
		if height > 1 {
			PREFETCHT0(at(ahead, direction*streamAhead))
			PREFETCHT0(at(ahead, direction*streamAhead+octet))
			advance(ahead, height*quad)
		}
		advance(from, quad)
		advance(vector, quad)
	})
}

// dots subtracts each row's product with b from c, at the row's name or, if mapped, at its position.
func dots(name string, mapped bool) {
	begin(name)
	a, c := loadBlock(Dereference(Param("a"))), load(Param("c").Base())
	var position reg.Register
	if mapped {
		position = load(Param("position").Base())
	}
	a.eachTile([]int{4, 1}, func(height int) {
		sums := make([]reg.VecVirtual, height)
		for i := range sums {
			sums[i] = YMM()
			VXORPD(sums[i], sums[i], sums[i])
		}
		stream(a, height, 1, load(Param("b").Base()), func(row func(int) Mem, vector Mem) {
			b := YMM()
			VMOVUPD(vector, b)
			for i, sum := range sums {
				VFMADD231PD(row(i), b, sum)
			}
		})
		for i, total := range totals(sums) {
			index, value := rowName(a.names, i), XMM()
			if mapped {
				MOVQ(element(position, index), index)
			}
			VMOVSD(element(c, index), value)
			VSUBSD(total, value, value)
			VMOVSD(value, element(c, index))
		}
	})
	end()
}

// totals adds up the lanes of each register as (0 + 1) + (2 + 3), two registers at a time.
func totals(sums []reg.VecVirtual) (all []reg.Register) {
	for i := 0; i < len(sums); i += 2 {
		pairs, both := YMM(), XMM()
		VHADDPD(sums[min(i+1, len(sums)-1)], sums[i], pairs)
		VEXTRACTF128(Imm(1), pairs, both)
		VADDPD(pairs.AsX(), both, both)
		all = append(all, both)
		if i+1 < len(sums) {
			second := XMM()
			VUNPCKHPD(both, both, second)
			all = append(all, second)
		}
	}
	return all
}

// backward starts from the last row, so that a sweep over many panels is one descending stream.
func backward() {
	begin("backwardAVX2")
	a, x := loadBlock(Dereference(Param("a"))), load(Param("x").Base())
	a.eachTileFromEnd([]int{4, 1}, func(height int) {
		known := make([]reg.VecVirtual, height)
		for i := range known {
			known[i] = YMM()
			VBROADCASTSD(element(x, rowName(a.names, i)), known[i])
		}
		stream(a, height, -1, load(Param("own").Base()), func(row func(int) Mem, own Mem) {
			sum, value := YMM(), YMM()
			VMULPD(row(0), known[0], sum)
			for i := 1; i < height; i++ {
				VFMADD231PD(row(i), known[i], sum)
			}
			VMOVUPD(own, value)
			VSUBPD(sum, value, value)
			VMOVUPD(value, own)
		})
	})
	end()
}
