package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/libsvm"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/regress"
	"github.com/restartsolve/restartsolve/internal/report"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

// regressionFlags turn a file of samples into a problem.
type regressionFlags struct {
	loss   regress.Loss
	lambda float64
	steps  regress.Preprocessing
}

func (r *regressionFlags) addRegressionFlags(command *cobra.Command) {
	*r = regressionFlags{regress.Logistic, 1, regress.AsInPaper()}
	flags := command.Flags()
	flags.Var(parsed(&r.loss, oneOf(regress.Logistic, regress.Squared), "NAME", "logistic"), "loss", "logistic (two classes) or squared (LASSO)")
	flags.Var(parsed(&r.lambda, parsePositive, "NUMBER", "1"), "lambda", "the weight of the L1 penalty")
	flags.Var(parsed(&r.steps.DropEmpty, parseSwitch, "on|off", "on"), "drop-empty", "remove features that are zero in every sample")
	flags.Var(parsed(&r.steps.Intercept, parseSwitch, "on|off", "on"), "intercept", "add a column of ones, penalized like the others")
	flags.Var(parsed(&r.steps.Normalize, parseSwitch, "on|off", "on"), "normalize", "scale each column to length 1")
}

func (r *regressionFlags) readRegression(ctx context.Context, j *job, path string) (_ *regress.Problem, classes []string, _ lp.Status) {
	data, stopped := read(ctx, j, path, func(source *input.Source) (*regress.Data, error) { return libsvm.Read(source, r.loss) })
	if data == nil {
		return nil, nil, stopped
	}
	problem, err := regress.NewProblem(data, r.loss, r.lambda, r.steps)
	if err != nil {
		j.fail(fmt.Errorf("%s: %w", path, err))
		return nil, nil, ""
	}
	j.report.Model = report.ShapeOf("", problem.Matrix())
	return problem, data.Classes, ""
}

type regressCommand struct {
	job
	regressionFlags
	out report.Regression
}

func newRegress() *cobra.Command {
	c := &regressCommand{}
	s := &c.out.Settings
	s.Settings = control.Default()
	command := &cobra.Command{
		Use:   "regress FILE",
		Short: "Fit LASSO or L1-regularized logistic regression",
		Long: `Minimize the sum of the samples' losses plus lambda times the L1 norm of the
weights. FILE is in the LIBSVM format, plain or compressed. Of two class labels,
the larger is the positive one. The duality gap certifies the result.`,
		Example: `  restartsolve regress duke.bz2 --loss logistic --lambda 0.01
  restartsolve regress housing --loss squared --solution weights.json`,
		Args: oneFile,
		RunE: func(command *cobra.Command, args []string) error {
			if s.Paper {
				s.Settings = s.AsInPaper()
			}
			return c.run(command.Context(), args, &c.out, &c.out.Job, func(ctx context.Context) lp.Status { return c.solve(ctx, args[0]) })
		},
	}
	c.addRegressionFlags(command)
	c.addRunFlags(command, &s.Settings, "tolerance on the relative duality gap", "the status and the objective")
	flags := command.Flags()
	flags.StringVar(&c.solution, "solution", "", "write the weights, in the data's units, to `FILE`: JSON if it ends in .json")
	flags.Var(parsed(&s.Restart, restart.ParseDescentRule, "RULE", "adaptive"), "restart",
		"restart rule: adaptive, distance (the paper's test alone), function, fixed:N or none")
	flags.BoolVar(&s.Paper, "paper", false, "run as in the paper: FISTA without working sets, with a step size that never grows")
	return command
}

func (c *regressCommand) solve(ctx context.Context, path string) lp.Status {
	out := &c.out
	out.Loss, out.Lambda = c.loss, c.lambda
	var problem *regress.Problem
	if problem, out.Classes, out.Result.Status = c.readRegression(ctx, &c.job, path); problem != nil {
		c.traced(func(trace *report.Trace) {
			out.Settings.Threads, out.Settings.Record = c.threads, c.recordGaps(&out.GapLog, trace)
			out.Result = regress.Solve(ctx, problem, out.Settings)
		})
	}
	switch {
	case c.solution == "" || out.Result.Fit == nil:
	case hasExtension(c.solution, ".json"):
		c.fail(output.Write(c.solution, out.WriteWeightsJSON))
	default:
		c.fail(output.Write(c.solution, out.WriteWeightsText))
	}
	return out.Result.Status
}
