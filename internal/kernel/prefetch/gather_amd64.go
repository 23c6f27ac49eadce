//go:build !noasm

package prefetch

import "unsafe"

// gather asks for the cache line at base + size·i, for each i in index.
//
//go:noescape
func gather(base unsafe.Pointer, size uintptr, index []int)
