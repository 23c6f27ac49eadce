//go:build mpi

package main

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/output"
)

var kills = flag.Int("kills", 3, "how often TestAKilledRankEndsTheJob kills one")

// These let Open MPI run as root and on more ranks than cores, add no message of its own, and stay on this machine. MPICH needs none.
var launcherSettings = []string{
	"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1", "OMPI_MCA_orte_execute_quiet=1",
	"OMPI_MCA_rmaps_base_oversubscribe=1", "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
	"OMPI_MCA_pml=ob1", "OMPI_MCA_btl_tcp_if_include=lo", "OMPI_MCA_oob_tcp_if_include=lo",
	"OMPI_MCA_odls_base_sigkill_timeout=0",
}

// A job that takes this long hangs.
const hang = 2 * time.Minute

func TestScriptsOnRanks(t *testing.T) {
	for _, size := range []string{"1", "2", "4"} {
		t.Run(size, func(t *testing.T) {
			testscript.Run(t, testscript.Params{
				Dir: filepath.Join("testdata", "ranks"), Deadline: time.Now().Add(hang),
				Setup: func(env *testscript.Env) error {
					env.Vars = append(env.Vars, launcherSettings...)
					env.Setenv("N", size)
					env.Setenv("BAKERY", filepath.Join(fixture.Root(), "testdata", "mps", "bakery.mps"))
					env.Setenv("CASES", filepath.Join(fixture.Root(), "testdata", "cases"))
					return nil
				},
				Condition: func(name string) (bool, error) { return name == "several" && size != "1", nil },
				Cmds: map[string]func(*testscript.TestScript, bool, []string){
					"exits": exits,
					"ranks": func(script *testscript.TestScript, _ bool, args []string) { // ranks CODE ARGS... is exits under mpirun
						requireExit(script, args[0], "mpirun", append([]string{"-n", size, "restartsolve"}, args[1:]...))
					},
				},
			})
		})
	}
}

// launched is a solve on several ranks, in a folder with a model.
type launched struct {
	*exec.Cmd
	out strings.Builder
}

func newFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	if err := output.Write(filepath.Join(folder, "model.mps"), generate.NewQAP(9, 1).WriteRelaxation); err != nil {
		t.Fatal(err)
	}
	return folder
}

// launch returns once the job has saved a checkpoint, with the process of one rank.
func launch(t *testing.T, folder string, size, rank int, tolerance string) (*launched, *os.Process) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	t.Cleanup(cancel)
	script := `echo $$ > pid.${OMPI_COMM_WORLD_RANK:-$PMI_RANK}; exec restartsolve solve model.mps -q --checkpoint state --checkpoint-interval 0 --solution answer.json --tol ` + tolerance
	job := &launched{Cmd: exec.CommandContext(ctx, "mpirun", "-n", strconv.Itoa(size), "sh", "-c", script)}
	job.Dir, job.Env, job.Stdout, job.Stderr = folder, append(os.Environ(), launcherSettings...), &job.out, &job.out
	if err := job.Start(); err != nil {
		t.Fatal(err)
	}
	for ; ctx.Err() == nil; time.Sleep(time.Millisecond) {
		text, _ := os.ReadFile(filepath.Join(folder, "pid."+strconv.Itoa(rank)))
		pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
		if _, missing := os.Stat(filepath.Join(folder, "state")); err == nil && missing == nil {
			process, _ := os.FindProcess(pid) // which cannot fail on Unix
			return job, process
		}
	}
	t.Fatalf("no checkpoint: %v", job.Wait())
	return nil, nil
}

func (l *launched) exitCode(t *testing.T) int {
	t.Helper()
	if err := l.Wait(); !l.ProcessState.Exited() {
		t.Fatalf("the job hangs: %v", err)
	}
	return l.ProcessState.ExitCode()
}

// endless is a tolerance that no run reaches soon.
const endless = "1e-300"

func TestAKilledRankEndsTheJobAndOtherRanksResume(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range *kills {
		folder, size := newFolder(t), 2+random.IntN(3)
		job, rank := launch(t, folder, size, random.IntN(size), endless)
		time.Sleep(time.Duration(random.IntN(200)) * time.Millisecond)
		killed := time.Now()
		if err := rank.Kill(); err != nil || job.exitCode(t) == 0 {
			t.Fatalf("%v: %s", err, &job.out)
		}
		t.Logf("%d ranks ended %.1f s after the kill", size, time.Since(killed).Seconds())
		if job, _ = launch(t, folder, 1+random.IntN(4), 0, "1e-6"); job.exitCode(t) != 0 || !strings.Contains(job.out.String(), "optimal") {
			t.Fatalf("the resumed job says %s", &job.out)
		}
	}
}

func TestASignalEndsAllRanksWithAnAnswer(t *testing.T) {
	for name, send := range map[string]func(launcher, rank *os.Process) error{
		"to one rank":     func(_, rank *os.Process) error { return rank.Signal(syscall.SIGTERM) },
		"to the launcher": func(launcher, _ *os.Process) error { return launcher.Signal(syscall.SIGUSR1) },
	} {
		folder := newFolder(t)
		job, rank := launch(t, folder, 3, 2, endless)
		err := send(job.Process, rank)
		code := job.exitCode(t)
		answer, unread := os.ReadFile(filepath.Join(folder, "answer.json"))
		if errors.Join(err, unread) != nil || code != 130 || !strings.Contains(string(answer), `"status":"interrupted"`) {
			t.Errorf("%s: exit code %d (%v): %s", name, code, errors.Join(err, unread), &job.out)
		}
	}
}
