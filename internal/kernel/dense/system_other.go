//go:build !linux

package dense

func adviseHugePages([]byte) {}

// Yield offers this core to another thread, on systems where that is cheap.
func Yield() {}
