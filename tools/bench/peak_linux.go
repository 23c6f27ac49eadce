package main

import (
	"os"
	"syscall"
)

// peakBytes is the most resident memory that a process had.
func peakBytes(process *os.ProcessState) int64 {
	return process.SysUsage().(*syscall.Rusage).Maxrss << 10
}
