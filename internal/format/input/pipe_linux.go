package input

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets the writer of a pipe run a chunk ahead. With the usual 64 KiB, it and the parser mostly take turns.
func widenPipe(r io.Reader) {
	file, isFile := r.(*os.File)
	if !isFile {
		return
	}
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, windowSize) }) // it fails on all but a pipe
	}
}
