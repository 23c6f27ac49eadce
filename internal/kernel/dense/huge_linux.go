package dense

import "golang.org/x/sys/unix"

func adviseHugePages(bytes []byte) {
	const hugePage = 2 << 20
	if len(bytes) >= 2*hugePage {
		_ = unix.Madvise(bytes[untilMultiple(bytes, hugePage):], unix.MADV_HUGEPAGE) // it is only advice
	}
}
