// Package output writes files whole or not at all.
package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Check reports now what would make Write fail later, and leaves nothing behind.
func Check(path string) error {
	target, existing := resolve(path)
	switch {
	case existing != nil && existing.IsDir():
		return failed(path, syscall.EISDIR)
	case existing != nil && !existing.Mode().IsRegular():
		return nil // opening a pipe would block, or end its reader
	case existing != nil && existing.Mode().Perm()&0o222 == 0:
		return failed(path, fs.ErrPermission)
	}
	draft, err := createDraft(target)
	if err != nil {
		return failed(path, err)
	}
	return failed(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// Write writes a draft beside the file, and renames it once it is safely on the disk.
// A device or a pipe is written directly.
func Write(path string, write func(io.Writer) error) error {
	target, existing := resolve(path)
	if existing != nil && !existing.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return failed(path, err)
		}
		return failed(path, errors.Join(fill(file, write), file.Close()))
	}
	draft, err := createDraft(target)
	if err != nil {
		return failed(path, err)
	}
	defer os.Remove(draft.Name())
	if existing != nil {
		_ = draft.Chmod(existing.Mode().Perm()) // some file systems have no modes
	}
	if err = fill(draft, write); err == nil {
		err = draft.Sync()
	}
	if err := errors.Join(err, draft.Close()); err != nil {
		return failed(path, err)
	}
	return failed(path, os.Rename(draft.Name(), target))
}

// RemoveDrafts removes what a killed process has left of its writes to a path, as far as it can.
func RemoveDrafts(path string) {
	target, _ := resolve(path)
	files, _ := os.ReadDir(filepath.Dir(target))
	for _, file := range files {
		if rest, found := strings.CutPrefix(file.Name(), draftPrefix(target)); found && len(rest) == len("01234567.tmp") && strings.HasSuffix(rest, ".tmp") {
			_ = os.Remove(filepath.Join(filepath.Dir(target), file.Name()))
		}
	}
}

func draftPrefix(target string) string { return fmt.Sprintf(".%.100s.", filepath.Base(target)) }

// resolve follows links, so that the file is replaced and not the link. existing is nil for a new file.
func resolve(path string) (target string, existing fs.FileInfo) {
	existing, _ = os.Stat(path)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target, existing
	}
	return path, existing
}

func createDraft(target string) (*os.File, error) {
	name := fmt.Sprintf("%s%08x.tmp", draftPrefix(target), rand.Uint32())
	return os.OpenFile(filepath.Join(filepath.Dir(target), name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func fill(file io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 64<<10)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// failed names the user's path, and not the draft's.
func failed(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
