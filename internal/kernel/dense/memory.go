package dense

import "unsafe"

// Allocate returns n zeros that start a cache line, on huge pages if they are many.
func Allocate(n int) []float64 {
	const line = 8 * Octet
	buffer := make([]float64, n+Octet)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&buffer[0])), 8*len(buffer))
	adviseHugePages(bytes)
	return buffer[untilMultiple(bytes, line)/8:][:n:n]
}

// untilMultiple is the distance from the start of bytes to an address that is a multiple of size.
func untilMultiple(bytes []byte, size uintptr) uintptr {
	return -uintptr(unsafe.Pointer(&bytes[0])) % size
}
