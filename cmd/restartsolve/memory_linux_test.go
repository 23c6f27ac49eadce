//go:build !race

// The race detector maps terabytes, so it cannot run under these limits.

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
)

// limited is restartsolve under a ulimit, on two cores, since every thread costs memory.
func limited(t *testing.T, limit string, args ...string) *exec.Cmd {
	t.Helper()
	command := exec.CommandContext(t.Context(), "sh", append([]string{"-c", "ulimit " + limit + ` && exec restartsolve "$@"`, "sh"}, args...)...)
	command.Env = append(os.Environ(), "GOMAXPROCS=2", "MALLOC_ARENA_MAX=1")
	return command
}

func TestAModelThatDoesNotFitIsAnError(t *testing.T) {
	const wide = "%%MatrixMarket matrix coordinate real general\n1000000 1000000 2\n1 1 1\n2 2 -1\n" // each vector takes 8 MB
	for limit, want := range map[string]string{"-d 200000": "(ulimit -d) is 195 MiB", "-m 60000": "(ulimit -m) is 58 MiB"} {
		var stderr strings.Builder
		command := limited(t, limit, "game", "-", "--json", "--time-limit", "20")
		command.Stdin, command.Stderr = strings.NewReader(wide), &stderr
		stdout, _ := command.Output()
		var object struct {
			Status, Error string
			Seconds       float64
		}
		err := json.Unmarshal(stdout, &object)
		if err != nil || command.ProcessState.ExitCode() != exitFailure || object.Status != "error" || object.Seconds <= 0 ||
			!strings.HasSuffix(object.Error, want) || stderr.String() != "restartsolve: -: "+object.Error+"\n" {
			t.Errorf("ulimit %s: %v, %v, %.300s, %.300s", limit, command.ProcessState, err, stdout, &stderr)
		}
	}
}

func TestAWorkerKeepsItsStreamsAndExitCode(t *testing.T) {
	model, err := os.ReadFile(filepath.Join(fixture.Root(), "testdata", "mps", "bakery.mps"))
	link := filepath.Join(t.TempDir(), "errors")
	if err != nil || os.Symlink("/proc/self/fd/2", link) != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	command := limited(t, "-v 2000000", "solve", "-", "-q", "--expect", "0", "--trace", link)
	command.Stdin, command.Stderr = strings.NewReader(string(model)), &stderr
	stdout, _ := command.Output()
	if command.ProcessState.ExitCode() != exitUnexpected || !strings.HasPrefix(string(stdout), "optimal ") ||
		!strings.Contains(stderr.String(), "iteration,restart,") || !strings.Contains(stderr.String(), "restartsolve: -: ") {
		t.Errorf("%v, %s, %s", command.ProcessState, stdout, &stderr)
	}
}

// childOf finds the only child of a process.
func childOf(t *testing.T, parent int) int {
	t.Helper()
	files, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, file := range files {
		if status, _ := os.ReadFile(file); strings.Contains(string(status), fmt.Sprintf("\nPPid:\t%d\n", parent)) {
			if child, err := strconv.Atoi(filepath.Base(filepath.Dir(file))); err == nil {
				return child
			}
		}
	}
	t.Fatalf("process %d has no child", parent)
	return 0
}

func TestAnInterruptReachesTheWorkerOnce(t *testing.T) {
	for name, target := range map[string]func(supervisor int) int{
		"the supervisor":    func(supervisor int) int { return supervisor },
		"the process group": func(supervisor int) int { return -supervisor },
		"the worker":        func(supervisor int) int { return childOf(t, supervisor) },
	} {
		command := limited(t, "-v 2000000", "generate", "transport", "--size", "2000")
		command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		stdout, _ := command.StdoutPipe()
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		_, _ = io.CopyN(io.Discard, stdout, 4<<20) // the worker runs, and waits for its reader
		_ = syscall.Kill(target(command.Process.Pid), syscall.SIGINT)
		_, _ = io.Copy(io.Discard, stdout)
		if _ = command.Wait(); command.ProcessState.ExitCode() != 130 {
			t.Errorf("a signal to %s: %v", name, command.ProcessState)
		}
	}
}

func TestACrashIsToldFromAnOutput(t *testing.T) {
	const crash = "fatal error: runtime: out of memory\n\nruntime stack:\n"
	for output, want := range map[string]string{"": "", "0,1\n64,": "0,1\n64,\n", "runtime 5\n": "runtime 5\n"} {
		var relayed strings.Builder
		if got := relayUntilCrash(strings.NewReader(output+crash), &relayed); got != crash || relayed.String() != want {
			t.Errorf("after %q: relayed %q, and kept %q", output, &relayed, got)
		}
	}
}
