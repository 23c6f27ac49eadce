//go:build !linux

package memory

// addressSpace is 0, for no limit: Windows has no RLIMIT_AS, and macOS seldom enforces it.
func addressSpace() uint64 { return 0 }
