package output_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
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

func TestCheckAndWriteAgreeOnLongNames(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, fits := range map[string]bool{strings.Repeat("解", 83): true, strings.Repeat("a", 300): false} {
		checkErr, writeErr := output.Check(name), output.Write(name, text("new", nil))
		if (checkErr == nil) != fits || (writeErr == nil) != fits {
			t.Errorf("a name of %d bytes: %v, %v", len(name), checkErr, writeErr)
		}
	}
}

func TestAFailedRenameDoesNotNameTheDraft(t *testing.T) {
	t.Chdir(t.TempDir())
	err := output.Write("out", func(io.Writer) error { return os.Mkdir("out", 0o700) })
	if err == nil || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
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

func TestAChainOfDanglingLinksIsFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	// "inner/.." is the folder "deep", which cleaning the path would miss.
	if err := errors.Join(os.MkdirAll("deep/inner", 0o700), os.Symlink("deep/inner", "inner"),
		os.Symlink("inner/../second", "first"), os.Symlink("target", "deep/second")); err != nil {
		t.Skip(err)
	}
	if !output.Collide("first", "deep/target") || output.Collide("first", "target") {
		t.Error("the link's end is mistaken")
	}
	for _, write := range []func(string, func(io.Writer) error) error{output.Write, output.Stream, output.Write} {
		err := write("first", text("new", nil))
		got, _ := os.ReadFile("deep/target")
		if _, linkErr := os.Readlink("first"); err != nil || linkErr != nil || string(got) != "new" {
			t.Errorf("%v, %v, %q", err, linkErr, got)
		}
	}
}

func TestALoopOfLinksIsNotReplaced(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(link, link); err != nil {
		t.Skip(err)
	}
	if err := output.Write(link, text("new", nil)); !errors.Is(err, syscall.ELOOP) {
		t.Errorf("got %v", err)
	}
}

func TestOnlyDraftsAreRemoved(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile(".out.0123abcd.tmp", nil, 0o600), os.WriteFile(".out.my-notes.tmp", nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	output.RemoveDrafts("out")
	if files, _ := os.ReadDir("."); len(files) != 1 || files[0].Name() != ".out.my-notes.tmp" {
		t.Errorf("left %v", files)
	}
}
