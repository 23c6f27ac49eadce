package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/restartsolve/restartsolve/internal/format/checkpoint"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/format/solfile"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/report"
	"github.com/restartsolve/restartsolve/internal/solve"
)

// resumeFlags let a solve begin where another ended.
type resumeFlags struct {
	warmStart string
	interval  time.Duration
}

func (c *solveCommand) addResumeFlags(flags *pflag.FlagSet) {
	c.interval = 10 * time.Second
	flags.StringVar(&c.warmStart, "warm-start", "", "start from the solution in `FILE`, matched by name")
	flags.StringVar(&c.checkpoint, "checkpoint", "", "save the solver's state to `FILE`, and resume from it if it exists")
	flags.Var(parsed(&c.interval, parseDuration, "TIME", "10s"), "checkpoint-interval", "time between two checkpoints")
}

// readWarmStart returns the status if ctx ends.
func (c *solveCommand) readWarmStart(ctx context.Context, out *report.Solve) lp.Status {
	if c.warmStart == "" {
		return ""
	}
	file, stopped := readSolution(ctx, &c.job, c.warmStart, out.Problem)
	if file == nil {
		return stopped
	}
	columns, rows := solfile.Match(file.Columns, out.Problem.ColumnNames), solfile.Match(file.Rows, out.Problem.RowNames)
	if repeated := slices.Concat(columns.Repeated, rows.Repeated); len(repeated) > 0 {
		c.fail(fmt.Errorf("%s: the name %.60q appears twice", c.warmStart, repeated[0]))
	}
	out.Settings.Start = &lp.Solution{X: solfile.OrZero(columns.Values), Y: solfile.OrZero(rows.Duals)}
	out.Settings.StartBasis = solfile.StartBasis(out.Problem, columns, rows)
	out.WarmStart = report.NewWarmStart(out.Problem, file, columns, rows)
	if mismatch := out.WarmStart.Mismatch(); mismatch != "" {
		c.warnOf(c.warmStart, mismatch)
	}
	return ""
}

// openCheckpoint refuses a file that it cannot resume from, since a save would destroy it.
func (c *solveCommand) openCheckpoint(out *report.Solve) {
	if c.checkpoint == "" {
		return
	}
	saving := &solve.Checkpoints{Interval: c.interval}
	var data []byte
	var err error
	if world.IsRoot() {
		data, err = os.ReadFile(c.checkpoint)
	}
	if world.Any(errors.Is(err, fs.ErrNotExist)) {
		err = nil
	} else if err = world.FirstError(err); err == nil {
		saving.Resume, err = checkpoint.Decode(data, out.Problem)
	}
	if err != nil {
		c.fail(fmt.Errorf("%s: %w", c.checkpoint, err))
		return
	}
	if out.Settings.Checkpoints = saving; !world.IsRoot() {
		saving.Save = func(*checkpoint.File) {}
		return
	}
	output.RemoveDrafts(c.checkpoint)
	saving.Save = func(file *checkpoint.File) {
		err := output.Write(c.checkpoint, func(w io.Writer) error {
			_, err := w.Write(file.Encode())
			return err
		})
		if out.Failure == nil { // the solve goes on, and one failure is enough to tell
			c.fail(err)
		}
	}
}

// writeSolution writes --solution, unless that would replace the warm start by a file with neither a point nor a verdict.
func (c *solveCommand) writeSolution(out *report.Solve) {
	outcome := out.Outcome()
	switch {
	case c.solution == "" || outcome.Status == "":
	case outcome.Answer == nil && !outcome.Status.HasNoOptimum() && world.Any(isSameFile(c.warmStart, c.solution)):
	case hasExtension(c.solution, ".json"):
		c.fail(writeTogether(c.solution, outcome.WriteJSON))
	default:
		c.fail(writeTogether(c.solution, outcome.WriteText))
	}
}
