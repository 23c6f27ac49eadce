package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// From this depth a tile takes long enough to hide the fetch of its part of the target.
const prefetchDepth = 16

// vector is one register's worth of a strip.
type vector struct{ offset, bytes int }

func (v vector) register() reg.VecVirtual {
	if v.bytes == octet {
		return ZMM()
	}
	return YMM()
}

// vectors covers the bytes from one to another with registers of a size, and a last quad.
func vectors(from, to, size int) (all []vector) {
	for ; from < to; from += size {
		all = append(all, vector{from, min(size, to-from)})
	}
	return all
}

// multiplyAVX512 keeps 8 rows of a whole strip in 24 registers.
func multiplyAVX512() {
	multiply("multiplyAVX512", func(p gotypes.Component, bytes int) {
		sweep(p, []int{8, 4, 2, 1}, vectors(0, bytes, octet))
	})
}

// multiplyAVX2 keeps 6 rows of an octet in 12 registers, and sweeps the rows for each octet.
func multiplyAVX2() {
	multiply("multiplyAVX2", func(p gotypes.Component, bytes int) {
		for from := 0; from < bytes; from += octet {
			sweep(p, []int{6, 2, 1}, vectors(from, min(from+octet, bytes), quad))
		}
	})
}

// multiply has a body for each number of quads.
func multiply(name string, body func(p gotypes.Component, bytes int)) {
	begin(name)
	p := Dereference(Param("p"))
	quads := load(p.Field("quads"))
	for count := strip / quad; count > 1; count-- {
		fewer := newLabel("fewer")
		CMPQ(quads, Imm(uint64(count)))
		JNE(LabelRef(fewer))
		body(p, count*quad)
		end()
		Label(fewer)
	}
	body(p, quad)
	end()
}

// tile is the sums of some rows by some vectors.
type tile struct {
	p       gotypes.Component
	a       block
	vectors []vector
	sums    [][]reg.VecVirtual
}

func sweep(p gotypes.Component, heights []int, vectors []vector) {
	t := tile{p: p, a: loadBlock(p.Field("a")), vectors: vectors}
	c := load(p.Field("c").Base())
	t.a.eachTile(heights, func(height int) {
		t.sums = make([][]reg.VecVirtual, height)
		if height == heights[0] {
			t.prefetch(c)
		}
		t.accumulate()
		spill, done := newLabel("spill"), newLabel("stored")
		t.eachTarget(c, spill, func(sum reg.VecVirtual, v vector, target Mem) {
			value := v.register()
			VMOVUPD(target, value)
			VSUBPD(sum, value, value)
			VMOVUPD(value, target)
		})
		JMP(LabelRef(done))
		Label(spill)
		for i, sums := range t.sums {
			for k, v := range vectors {
				VMOVUPD(sums[k], at(c, i*strip+v.offset))
			}
		}
		advance(c, height*strip)
		Label(done)
	})
}

func (t *tile) prefetch(c reg.Register) {
	for i := range t.sums {
		t.sums[i] = make([]reg.VecVirtual, len(t.vectors))
	}
	skip := newLabel("shallow")
	CMPQ(load(t.p.Field("a").Field("Width")), Imm(prefetchDepth))
	JLT(LabelRef(skip))
	t.eachTarget(c, skip, func(_ reg.VecVirtual, v vector, target Mem) {
		if v.offset%octet == 0 {
			PREFETCHT0(target)
		}
	})
	Label(skip)
}

// eachTarget visits the place of each sum in the target, or jumps to a label if the product is spilled.
func (t *tile) eachTarget(c reg.Register, spill string, visit func(sum reg.VecVirtual, v vector, target Mem)) {
	position := load(t.p.Field("position").Base())
	TESTQ(position, position)
	JZ(LabelRef(spill))
	columns := map[int]reg.Register{}
	for _, v := range t.vectors {
		if v.offset%octet == 0 {
			column := load(t.p.Field("at").Index(v.offset / octet))
			LEAQ(element(c, column), column)
			columns[v.offset/octet] = column
		}
	}
	for i, sums := range t.sums {
		row := rowName(t.a.names, i)
		MOVQ(element(position, row), row)
		for k, v := range t.vectors {
			visit(sums[k], v, element(columns[v.offset/octet], row).Offset(v.offset%octet))
		}
	}
}

// accumulate runs down the depth. Each step prefetches a line of the next tile's rows.
func (t *tile) accumulate() {
	for i := range t.sums {
		t.sums[i] = nil
		for _, v := range t.vectors {
			sum := v.register()
			VXORPD(sum, sum, sum)
			t.sums[i] = append(t.sums[i], sum)
		}
	}
	height := len(t.sums)
	bases := []reg.Register{clone(t.a.values)} // one for every four rows
	var ahead reg.Register
	if height > 4 {
		bases, ahead = append(bases, clone(t.a.values)), clone(t.a.values)
		t.a.skip(bases[1], 4)
		t.a.skip(ahead, height)
	}
	b := load(t.p.Field("b").Base())
	repeat(load(t.p.Field("a").Field("Width")), func() {
		t.step(bases, b)
		if ahead != nil {
			PREFETCHT0(at(ahead, 0))
			advance(ahead, height*double)
		}
		for _, base := range bases {
			advance(base, double)
		}
		advance(b, strip)
	})
}

// step adds the outer product of a column of a and a row of b.
func (t *tile) step(bases []reg.Register, b reg.Register) {
	var right []reg.VecVirtual
	for k, v := range t.vectors {
		right = append(right, v.register())
		VMOVUPD(at(b, v.offset), right[k])
	}
	for i, sums := range t.sums {
		left := t.vectors[0].register()
		VBROADCASTSD(t.a.row(bases[i/4], i%4), left)
		for k, v := range t.vectors {
			if v.bytes == quad {
				VFMADD231PD(left.AsY(), right[k], sums[k])
			} else {
				VFMADD231PD(left, right[k], sums[k])
			}
		}
	}
}
