//go:build !noasm

#include "textflag.h"

// func gather(base unsafe.Pointer, size uintptr, index []int)
TEXT ·gather(SB), NOSPLIT, $0-40
	MOVQ  base+0(FP), AX
	MOVQ  size+8(FP), BX
	MOVQ  index_base+16(FP), SI
	MOVQ  index_len+24(FP), CX
	TESTQ CX, CX
	JZ    done

next:
	MOVQ       -8(SI)(CX*8), DX
	IMULQ      BX, DX
	PREFETCHT0 (AX)(DX*1)
	DECQ       CX
	JNZ        next

done:
	RET
