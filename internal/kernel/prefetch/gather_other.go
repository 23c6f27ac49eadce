//go:build !amd64 || noasm

package prefetch

import "unsafe"

// gather does nothing, since Go has no way to ask.
func gather(unsafe.Pointer, uintptr, []int) {}
