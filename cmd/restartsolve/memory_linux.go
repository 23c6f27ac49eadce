package main

import (
	"reflect"
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// useHugePages asks for huge pages under the next so many bytes of the heap. On a large model they save a quarter of
// reading and set-up, in page faults. The runtime has no way to ask, so this marks a block and frees it.
func useHugePages(bytes int) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	block := make([]byte, bytes)
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE) // it is only advice
	// Another core takes the first faults. The bare address lets the block be freed, and the call changes no data.
	address, length := reflect.ValueOf(block).Pointer(), uintptr(min(len(block), 24<<20))
	go func() { _, _, _ = unix.Syscall(unix.SYS_MADVISE, address, length, unix.MADV_POPULATE_WRITE) }()
	runtime.GC()
}
