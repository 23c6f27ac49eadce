package memory

import (
	"math"
	"runtime"
	"runtime/debug"
	"testing"
)

func TestLeastIgnoresUnknownLimits(t *testing.T) {
	if got := least(0, 7, math.MaxUint64, 9); got != 7 {
		t.Errorf("got %d, want 7", got)
	}
	if got := least(0, math.MaxUint64); got != math.MaxInt {
		t.Errorf("got %d without a limit", got)
	}
}

func TestAvailableIsTheLimitLessTheHeap(t *testing.T) {
	const limit, size = 64 << 20, 16 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	block := make([]byte, size)
	if got := Available(); Limit() != limit || got > limit-size || got < limit-2*size {
		t.Errorf("%d bytes of %d are available beside a block of %d", got, Limit(), size)
	}
	debug.SetMemoryLimit(size / 2)
	if got := Available(); got != 0 {
		t.Errorf("%d bytes are available beyond the limit", got)
	}
	runtime.KeepAlive(block)
}
