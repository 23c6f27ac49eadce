package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/restartsolve/restartsolve/internal/format/modelfile"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/report"
)

// senseFlags read an LP, and may overrule its sense.
type senseFlags struct {
	maximize, minimize bool
}

func (s *senseFlags) addSenseFlags(command *cobra.Command) {
	command.Flags().BoolVar(&s.maximize, "maximize", false, "maximize, overriding the file's objective sense")
	command.Flags().BoolVar(&s.minimize, "minimize", false, "minimize, overriding the file's objective sense")
	command.MarkFlagsMutuallyExclusive("maximize", "minimize")
}

func (s *senseFlags) readLP(ctx context.Context, j *job, path string) (*lp.Problem, lp.Status) {
	problem, stopped := read(ctx, j, path, modelfile.Read)
	switch {
	case problem == nil:
		return nil, stopped
	case s.maximize:
		problem.Sense = lp.Maximize
	case s.minimize:
		problem.Sense = lp.Minimize
	}
	j.report.Model = report.ShapeOf(problem.Name, problem.A)
	return problem, ""
}
