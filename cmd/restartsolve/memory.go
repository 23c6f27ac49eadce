package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/restartsolve/restartsolve/internal/kernel/memory"
)

// Garbage may grow to the size of what is live, but at least to leastGarbage, while the two stay within roomyHeap.
// In a larger heap it may be twice the memory that a collection must scan, or leastGarbagePercent of what is live.
const (
	leastGarbage        = 10 << 20
	roomyHeap           = 256 << 20
	leastGarbagePercent = 3
)

// tuneMemory fits the collector to a heap of a few large arrays, which costs it little to mark: a small solve
// seldom waits for it, and a large one does not need twice its size. A GOGC in the environment outranks this.
func tuneMemory() {
	if os.Getenv("GOGC") == "" {
		allowGarbage(0, 0)
	}
}

// tuneCollector runs again after each collection.
func tuneCollector(struct{}) {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	allowGarbage(int64(heap[0].Value.Uint64()), int64(heap[1].Value.Uint64()))
}

func allowGarbage(live, scanned int64) {
	const smallestHeap = 4 << 20 // the runtime's
	size := max(live, smallestHeap)
	garbage := max(leastGarbage, min(size, roomyHeap-size), 2*scanned)
	debug.SetGCPercent(max(leastGarbagePercent, int(100*garbage/size)))
	runtime.AddCleanup(new(*int), tuneCollector, struct{}{})
}

// largeFile is the size from which huge pages repay the milliseconds that they cost.
const largeFile = 2 << 20

// firstHugePages is the part of the heap that gets them before the size of the model is known.
const firstHugePages = 1 << 30

var useHugePagesOnce = sync.OnceFunc(func() { useHugePages(min(firstHugePages, memory.Limit()/16)) })

// expectSetUp asks for huge pages under the rest of a solve's heap, if the matrix has used up the first.
func expectSetUp(nonzeros int) {
	const matrixBytes, furtherBytes = 16, 32 // for each nonzero
	if matrixBytes*nonzeros > firstHugePages {
		useHugePages(min(furtherBytes*nonzeros, memory.Limit()/4))
	}
}

// expectInput asks for huge pages before a large file is read. A pipe counts as large.
func expectInput(path string) {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err == nil && (info.Size() > largeFile || path == "-" && !info.Mode().IsRegular()) {
		useHugePagesOnce()
	}
}
