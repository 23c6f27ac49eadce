package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/modelfile"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks/mpi"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/solve"
)

// Under mpirun, every rank runs the whole command in step with the others, reports and files too. Only the root's output goes anywhere.

// world is the ranks of this job, or nil.
var world *ranks.Group

// mutedStderr is the standard error of a rank other than the root, for the one failure that it cannot tell the root of.
var mutedStderr *os.File

// onRanks runs a command that may be one rank of a solve. All ranks end with the root's exit code.
func onRanks(args []string, command func() int) int {
	if len(args) == 0 || args[0] != "solve" {
		return command()
	}
	group, leave, err := mpi.Join()
	defer leave()
	if world = group; !world.IsRoot() {
		var nowhere *os.File
		nowhere, err = os.OpenFile(os.DevNull, os.O_WRONLY, 0)
		mutedStderr, os.Stdout, os.Stderr = os.Stderr, nowhere, nowhere
	}
	if err = world.FirstError(err); err != nil {
		complain(err)
		return exitFailure
	}
	if world != nil {
		shareCores()
	}
	return ranks.AllGather(world, []int{command()})[0][0]
}

// shareCores divides the cores among the ranks that may run on the same ones.
func shareCores() {
	host, _ := os.Hostname()                      // without either, the ranks count as neighbours
	status, _ := os.ReadFile("/proc/self/status") // on Linux
	_, cores, _ := strings.Cut(string(status), "Cpus_allowed_list:")
	cores, _, _ = strings.Cut(cores, "\n")
	place := []byte(host + cores)
	neighbours := slices.DeleteFunc(ranks.AllGather(world, place), func(theirs []byte) bool { return !bytes.Equal(theirs, place) })
	runtime.GOMAXPROCS(max(1, runtime.GOMAXPROCS(0)/len(neighbours)))
}

// applyRanks leaves out what needs the whole model.
func (c *solveCommand) applyRanks() error {
	if world == nil {
		return nil
	}
	if c.settings.Method == solve.Interior {
		return errors.New("--method interior needs the whole model, and so a single rank")
	}
	for _, asked := range []struct {
		is   bool
		name string
	}{
		{c.settings.Presolve, "presolve"}, {c.settings.Uses(solve.Finish), "the finish"},
		{c.settings.Vertex != solve.VertexOff, "crossover"}, {c.ranging != "", "--ranging"}, {c.conflict != "", "--conflict"},
	} {
		if asked.is {
			c.leftOut = append(c.leftOut, asked.name)
		}
	}
	c.settings, c.ranging, c.conflict = c.settings.OnRanks(), "", ""
	if !world.IsRoot() {
		c.trace, c.plot, c.junit = "", "", ""
	}
	return nil
}

// readShare is readLP for a rank.
func (c *solveCommand) readShare(ctx context.Context, path string) (*lp.Problem, lp.Status) {
	editEpitaph(func(e *epitaph) { e.File = path })
	problem, warnings, err := modelfile.ReadShare(ranks.Local(ctx), world, path, os.Stdin, c.threads)
	if stopped, ok := c.noteRead(ctx, warnings, err); !ok {
		return nil, stopped
	}
	if len(c.leftOut) > 0 {
		c.warnOf(path, fmt.Sprintf("left out on %d ranks: %s", world.Size(), strings.Join(c.leftOut, ", ")))
	}
	problem.BecomeShare(world)
	debug.FreeOSMemory() // the rows of the whole model, before the layout needs the room
	return c.adopt(&c.job, problem), ""
}

// writeTogether is output.Write for what the ranks write in step.
func writeTogether(path string, write func(io.Writer) error) (err error) {
	written := false
	if world.IsRoot() {
		err = output.Write(path, func(w io.Writer) error {
			written = true
			return write(w)
		})
	}
	if world != nil && !written {
		err = cmp.Or(err, write(io.Discard))
	}
	return err
}
