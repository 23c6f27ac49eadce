package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// mostLinks is Linux's limit on a chain of links.
const mostLinks = 40

// destination is what a path names, once its links are followed.
type destination struct {
	path     string
	existing fs.FileInfo // nil for a new file

	// openStream is nil for a regular file, which is replaced. A stream is only ever added to.
	openStream func() (*os.File, error)
}

// resolve follows links one by one. So it finds the file that a dangling link names, and it stops at
// a descriptor such as /dev/stdout, whose link leads on to a file that the shell has opened and still uses.
func resolve(path string) (destination, error) {
	for range mostLinks {
		folder, name := filepath.Split(path) // unlike Dir and Join, this leaves "link/.." alone
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return destination{}, err
		}
		if path = filepath.Join(folder, name); isDescriptor(path) {
			return descriptorAt(path)
		}
		target, err := os.Readlink(path)
		switch {
		case err != nil:
			return fileAt(path)
		case filepath.IsAbs(target):
			path = target
		default:
			path = folder + string(filepath.Separator) + target
		}
	}
	return destination{}, syscall.ELOOP
}

// fileAt examines a path that is not a link.
func fileAt(path string) (destination, error) {
	existing, err := os.Stat(path)
	d := destination{path: path, existing: existing}
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil: // such as a name that is too long, which the draft's shorter one would not show
		return d, err
	case existing.IsDir():
		return d, syscall.EISDIR
	case !existing.Mode().IsRegular():
		d.openStream = appendTo(path)
	case isOpenAs(os.Stdout, existing):
		d.openStream = share(os.Stdout, path)
	case isOpenAs(os.Stderr, existing):
		d.openStream = share(os.Stderr, path)
	case existing.Mode().Perm()&0o222 == 0:
		return d, fs.ErrPermission
	}
	return d, nil
}

func isOpenAs(file *os.File, info fs.FileInfo) bool {
	open, err := file.Stat()
	return err == nil && os.SameFile(open, info)
}

func appendTo(path string) func() (*os.File, error) {
	return func() (*os.File, error) { return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0) }
}

// IsStream reports whether a path names a device, a pipe, an open descriptor, or the file behind standard output or error.
func IsStream(path string) bool {
	d, err := resolve(path)
	return err == nil && d.openStream != nil
}

// Collide reports whether a write to one path would replace what is written to the other, which need not exist yet.
func Collide(first, second string) bool {
	a, errA := resolve(first)
	b, errB := resolve(second)
	switch {
	case errA != nil || errB != nil || a.openStream != nil && b.openStream != nil:
		return false
	case a.existing != nil || b.existing != nil:
		return os.SameFile(a.existing, b.existing)
	}
	folderA, _ := os.Stat(filepath.Dir(a.path))
	folderB, _ := os.Stat(filepath.Dir(b.path))
	return os.SameFile(folderA, folderB) && filepath.Base(a.path) == filepath.Base(b.path)
}
