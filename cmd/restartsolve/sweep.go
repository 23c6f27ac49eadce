package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/report"
	"github.com/restartsolve/restartsolve/internal/solve"
)

type sweepCommand struct {
	job
	senseFlags
	settings solve.SweepSettings
}

func newSweep() *cobra.Command {
	c := &sweepCommand{settings: solve.DefaultSweep()}
	command := &cobra.Command{
		Use:   "sweep-ratio FILE",
		Short: "Find the best ratio of the primal to the dual step",
		Long: `Find the best ratio of the primal to the dual step, as the paper does. For each
ratio, run PDHG on the model as read, without restarts. The best ratio is the
one whose last iterate has the smallest residual. The runs are in parallel.`,
		Example: `  restartsolve sweep-ratio nug08-3rd.packed
  restartsolve sweep-ratio model.mps --ratios 0.1,0.3,1 --iterations 5000`,
		Args: oneFile,
		RunE: func(command *cobra.Command, args []string) error { return c.sweep(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.Var(parsed(&c.settings.Ratios, listOf(parsePositive), "LIST", ""), "ratios",
		"comma-separated step ratios (default the powers of ten from 1e-5 to 1e5)")
	flags.Var(parsed(&c.settings.Iterations, wholeNumber(1, math.MaxInt), "N", "1000"), "iterations", "iterations for each ratio")
	c.addFlags(command, "the best ratio")
	c.addSenseFlags(command)
	return command
}

func (c *sweepCommand) sweep(ctx context.Context, path string) error {
	out := &report.Sweep{Iterations: c.settings.Iterations, Result: c.settings.Stopped("")}
	return c.run(ctx, []string{path}, out, &out.Job, func(ctx context.Context) lp.Status {
		problem, stopped := c.readLP(ctx, &c.job, path)
		if out.Result.Stopped = stopped; problem != nil {
			c.settings.Threads, c.settings.Progress = c.threads, c.progress.Count("ratios")
			out.Result = solve.Sweep(ctx, problem, c.settings)
		}
		return out.Result.Stopped
	})
}
