// Package output writes files whole or not at all. It follows links, and adds to a stream without replacing what is behind it.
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
)

// Check reports now what would make Write fail later, and leaves nothing behind.
func Check(path string) error {
	d, err := resolve(path)
	if err != nil || d.openStream != nil { // opening a pipe would block, or end its reader
		return failed(path, err)
	}
	draft, err := createDraft(d.path)
	if err != nil {
		return failed(path, err)
	}
	return failed(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// Write writes a draft beside the file, and renames it once it is safely on the disk. A stream is written directly.
func Write(path string, write func(io.Writer) error) error {
	d, err := resolve(path)
	switch {
	case err != nil:
		return failed(path, err)
	case d.openStream != nil:
		return Stream(path, func(file io.Writer) error { return fill(file, write) })
	}
	draft, err := createDraft(d.path)
	if err != nil {
		return failed(path, err)
	}
	defer os.Remove(draft.Name())
	if d.existing != nil {
		_ = draft.Chmod(d.existing.Mode().Perm()) // some file systems have no modes
	}
	if err = fill(draft, write); err == nil {
		err = draft.Sync()
	}
	if err := errors.Join(err, draft.Close()); err != nil {
		return failed(path, err)
	}
	return failed(path, os.Rename(draft.Name(), d.path))
}

// Stream is Write with no draft and no buffer, for a file that others may read as it grows.
func Stream(path string, write func(io.Writer) error) error {
	d, err := resolve(path)
	if err != nil {
		return failed(path, err)
	}
	open := d.openStream
	if open == nil {
		open = func() (*os.File, error) { return os.Create(d.path) }
	}
	file, err := open()
	if err != nil {
		return failed(path, err)
	}
	return failed(path, errors.Join(write(file), file.Close()))
}

// RemoveDrafts removes what a killed process has left of its writes to a path, as far as it can.
func RemoveDrafts(path string) {
	d, err := resolve(path)
	if err != nil {
		return
	}
	files, _ := os.ReadDir(filepath.Dir(d.path))
	for _, file := range files {
		if rest, found := strings.CutPrefix(file.Name(), draftPrefix(d.path)); found && isDraftSuffix(rest) {
			_ = os.Remove(filepath.Join(filepath.Dir(d.path), file.Name()))
		}
	}
}

// draftPrefix cuts the name by bytes, as file systems limit it, and drops a character that the cut has split.
func draftPrefix(target string) string {
	const mostBytes = 100
	name := filepath.Base(target)
	if len(name) > mostBytes {
		name = strings.ToValidUTF8(name[:mostBytes], "")
	}
	return "." + name + "."
}

func isDraftSuffix(text string) bool {
	return len(text) == len("01234567.tmp") && strings.TrimLeft(text, "0123456789abcdef") == ".tmp"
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
	} else if rename, ok := errors.AsType[*os.LinkError](err); ok {
		err = rename.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
