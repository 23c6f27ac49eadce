package dense

import "golang.org/x/sys/unix"

func adviseHugePages(bytes []byte) {
	const hugePage = 2 << 20
	if len(bytes) >= 2*hugePage {
		_ = unix.Madvise(bytes[untilMultiple(bytes, hugePage):], unix.MADV_HUGEPAGE) // it is only advice
	}
}

// Yield offers this core to another thread that is waiting for it.
func Yield() { _, _, _ = unix.RawSyscall(unix.SYS_SCHED_YIELD, 0, 0, 0) }
