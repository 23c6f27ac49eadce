package memory

import (
	"fmt"
	"os"
	"runtime"
	"syscall"
)

// addressSpace is what RLIMIT_AS leaves for the heap, or 0 if there is no such limit.
// The runtime reserves about a gigabyte of addresses for its own tables, and those count against it.
func addressSpace() uint64 {
	const unlimited = ^uint64(0)
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == unlimited {
		return 0
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return limit.Cur - min(limit.Cur, mappedBytes()) + stats.HeapSys
}

// mappedBytes is the size of the address space in use, or 0 if that is unknown.
func mappedBytes() uint64 {
	var pages uint64
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(text), &pages)
	}
	return pages * uint64(os.Getpagesize())
}
