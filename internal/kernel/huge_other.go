//go:build !linux

package kernel

func allocate[T int32 | float32 | float64](n int) []T { return make([]T, n) }
