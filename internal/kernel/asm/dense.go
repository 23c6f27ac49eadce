package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

const (
	panelSlices = 4
	panelShift  = 8 // an entry of a panel is 2⁸ bytes
)

func denseProduct(set instructionSet) {
	r := newRoutine(set, "denseProduct")
	Load(r.block.Field("From"), r.position)
	values, in := Load(r.block.Field("values").Base(), GP64()), r.pointer("In")
	stride := Load(r.block.Field("depth"), GP64())
	SHLQ(Imm(panelShift), stride)

	Label("panel")
	var sums [panelSlices]lanes
	for s := range sums {
		sums[s] = r.zero()
	}
	support, left := r.pointer("support"), Load(r.pass.Field("support").Len(), GP64())
	TESTQ(left, left)
	JZ(LabelRef("store"))

	Label("entry")
	k, factor := GP64(), set.newLanes()[0]
	MOVL(Mem{Base: support}, k.As32())
	VBROADCASTSD(Mem{Base: in, Index: k, Scale: 8}, factor)
	SHLQ(Imm(panelShift), k)
	for s, sum := range sums {
		for part := range sum {
			VFMADD231PD(r.part(Mem{Base: values, Index: k, Scale: 1, Disp: 8 * laneCount * s}, part), factor, sum[part])
		}
	}
	ADDQ(Imm(4), support)
	DECQ(left)
	JNZ(LabelRef("entry"))

	Label("store")
	for _, sum := range sums {
		r.store("Out", sum)
		ADDQ(Imm(laneCount), r.position)
	}
	ADDQ(stride, values)
	CMPQ(r.position, address(r.block.Field("To")))
	JLT(LabelRef("panel"))
	r.end()
}
