// Package memory tells how much memory this process may use.
package memory

import (
	"math"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Limit is the size in bytes that the heap may reach: the least of the physical memory, the container's limit,
// what RLIMIT_AS leaves for the heap, and GOMEMLIMIT. It is math.MaxInt if none of them is known.
func Limit() int {
	return least(systemLimit(), uint64(debug.SetMemoryLimit(-1))) // a negative limit only reads
}

// Available is the number of bytes that this process may still allocate: Limit less the heap's objects.
// Garbage counts until it is collected. The call stops every goroutine for some microseconds.
func Available() int {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return max(0, Limit()-int(stats.HeapAlloc))
}

// systemLimit reads several files, so it is found once, and only when it is needed.
var systemLimit = sync.OnceValue(func() uint64 {
	physical, _ := memlimit.FromSystem() // both are 0 where they fail
	container, _ := memlimit.FromCgroup()
	return uint64(least(physical, container, addressSpace()))
})

// least ignores a limit of 0, which stands for none.
func least(limits ...uint64) int {
	smallest := uint64(math.MaxInt)
	for _, limit := range limits {
		if limit > 0 {
			smallest = min(smallest, limit)
		}
	}
	return int(smallest)
}
