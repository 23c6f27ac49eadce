package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/report"
	"github.com/restartsolve/restartsolve/internal/report/survey"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

func newInfo() *cobra.Command {
	var (
		j     job
		sense senseFlags
		out   report.Info
	)
	command := &cobra.Command{
		Use:   "info FILE",
		Short: "Describe a linear program",
		Long: `Print a model's sizes, its types of rows and bounds, the ranges of its numbers,
what presolve would remove, and warnings about its scaling.`,
		Example: "  restartsolve info model.lp",
		Args:    oneFile,
		RunE: func(command *cobra.Command, args []string) error {
			return j.run(command.Context(), args, &out, &out.Job, func(ctx context.Context) lp.Status {
				if problem, _ := sense.readLP(ctx, &j, args[0]); problem != nil {
					out.Survey = survey.Of(ctx, problem)
				}
				if ctx.Err() != nil {
					out.Survey, out.Status = nil, control.StatusOf(ctx.Err())
				}
				return out.Status
			})
		},
	}
	sense.addSenseFlags(command)
	j.addPrintFlags(command, "the numbers of rows, columns and nonzeros")
	return command
}
