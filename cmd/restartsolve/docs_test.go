package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/restartsolve/restartsolve/internal/fixture"
)

// TestTheManualsExamplesRun runs the sh blocks of each page in order, in a folder that has the test data.
// TestMain has put restartsolve on the path.
func TestTheManualsExamplesRun(t *testing.T) {
	fixture.SkipIfShort(t)
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	pages, _ := filepath.Glob(filepath.Join(fixture.Root(), "docs", "*.md")) // the pattern is sound
	blocks := 0
	for _, page := range append(pages, filepath.Join(fixture.Root(), "README.md")) {
		text, err := os.ReadFile(page)
		folder := t.TempDir()
		if err != nil || os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(filepath.Join(fixture.Root(), "testdata"))) != nil {
			t.Fatal("cannot set up", page, err)
		}
		for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
			command := exec.CommandContext(t.Context(), "sh", "-ec", block[1])
			command.Dir, command.Env = folder, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
			if out, err := command.CombinedOutput(); err != nil {
				t.Errorf("%s: %v in\n%s\n%s", filepath.Base(page), err, block[1], out)
			}
			blocks++
		}
	}
	if blocks == 0 {
		t.Error("no page has an example")
	}
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(fixture.Root(), "docs", "*.md"))
	var manual strings.Builder
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		manual.Write(text)
	}
	for commands := newRoot(nil).Commands(); len(commands) > 0; commands = append(commands[1:], commands[0].Commands()...) {
		commands[0].Flags().VisitAll(func(flag *pflag.Flag) {
			if !commands[0].Hidden && !strings.Contains(manual.String(), "--"+flag.Name) {
				t.Errorf("%s --%s", commands[0].Name(), flag.Name)
			}
		})
	}
}
