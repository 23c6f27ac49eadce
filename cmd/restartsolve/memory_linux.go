package main

import (
	"runtime"
	"runtime/debug"

	"github.com/pbnjay/memory"
	"golang.org/x/sys/unix"
)

// useHugePages asks for huge pages under the first part of the heap. On a large model they halve the time of
// reading and set-up, which is mostly page faults. The runtime has no way to ask, so this marks a block and frees it.
func useHugePages() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = unix.Madvise(make([]byte, min(1<<30, memory.TotalMemory()/16)), unix.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
