package output_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/restartsolve/restartsolve/internal/format/output"
)

func text(s string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, writeErr := io.WriteString(w, s)
		return errors.Join(writeErr, err)
	}
}

func TestAFailedWriteLeavesTheOldFileAndNoDraft(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	if err := errors.Join(output.Check(path), output.Write(path, text("old", nil))); err != nil {
		t.Fatal(err)
	}
	err := output.Write(path, text("new", io.ErrShortWrite))
	got, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(folder); !errors.Is(err, io.ErrShortWrite) || string(got) != "old" || len(files) != 1 {
		t.Errorf("%v, %q, %v", err, got, files)
	}
	if output.Check(folder) == nil || output.Check(filepath.Join(folder, "missing", "out")) == nil {
		t.Error("an unwritable path passed")
	}
}

func TestALinkIsFollowed(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	err := output.Write(link, text("new", nil))
	if got, _ := os.ReadFile(target); err != nil || string(got) != "new" {
		t.Errorf("%v, %q", err, got)
	}
}
