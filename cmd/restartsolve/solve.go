package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/report"
	"github.com/restartsolve/restartsolve/internal/solve"
)

type solveCommand struct {
	job
	senseFlags
	resumeFlags
	settings solve.Settings
	paper    bool
	expect   string
	leftOut  []string // on several ranks
}

func newSolve() *cobra.Command {
	c := &solveCommand{settings: solve.DefaultSettings()}
	command := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Solve a linear program",
		Long: `Solve a linear program. FILE is in the LP format, MPS (fixed, free or packed) or
AMPL's .nl, plain or compressed with gzip, bzip2, xz or zstd. The name - is
standard input.
Several files give one table, or JSON Lines. The time limit applies to each.

Every verdict is checked against the model as read. At a limit or on Ctrl-C, the
report and the solution file have the best point so far.

Exit codes: 0 optimal, 1 bad input or failed write, 2 wrong usage, 3 infeasible,
4 unbounded, 5 time or iteration limit, 6 numerical error, 8 not as expected,
130 interrupted.`,
		Example: `  restartsolve solve qap15.mps.gz --tol 1e-8
  restartsolve solve nug08-3rd.packed --paper --trace trace.csv
  restartsolve solve model.lp --ranging - --conflict conflict.lp
  restartsolve solve model.mps --time-limit 1.5m --json
  restartsolve solve --expect models/expected.tsv --junit report.xml`,
		RunE: func(command *cobra.Command, args []string) error {
			if err := cmp.Or(c.checkInterior(command.Flags()), c.applyRanging(), c.applyPaper(command.Flags()), c.applyRanks()); err != nil {
				return err
			}
			return c.solveAll(command.Context(), args)
		},
	}
	flags, s := command.Flags(), &c.settings
	c.addRunFlags(command, &s.Settings, "relative tolerance", "the status and the objective")
	flags.StringVar(&c.solution, "solution", "", "write the answer to `FILE`: JSON if it ends in .json, else in HiGHS's layout")
	c.addAnalysisFlags(flags)
	c.addResumeFlags(flags)
	c.addBatchFlags(flags)
	c.addSenseFlags(command)
	addMethodFlags(command, &s.Method, &s.Restart)
	flags.Var(parsed(&s.Ratio, parseRatio, "RATIO", "auto"), "ratio",
		"step ratio, primal over dual: auto, sweep or a number")
	flags.Var(parsed(&s.Scaling, parseSwitch, "on|off", "on"), "scaling", "scale rows and columns")
	flags.Var(parsed(&s.Presolve, parseSwitch, "on|off", "on"), "presolve", "fold symmetries and remove rows and columns before solving")
	flags.Var(parsed(&s.Without, listOf(oneOf(solve.Folding, solve.Reductions, solve.WorkingSet, solve.Finish)), "LIST", ""), "without",
		"comma-separated techniques to turn off: folding, reductions, working-set, finish")
	flags.BoolVar(&c.paper, "paper", false,
		"run as in the paper: averaged PDHG, its restart test at every iteration, a swept step ratio, no presolve or scaling; --tol also bounds the absolute residual")
	return command
}

func parseRatio(text string) (solve.Ratio, error) {
	if mode := solve.RatioMode(text); mode == solve.AutoRatio || mode == solve.SweptRatio {
		return solve.Ratio{Mode: mode}, nil
	}
	value, err := parsePositive(text)
	if err != nil {
		return solve.Ratio{}, errors.New("expected auto, sweep or a positive number")
	}
	return solve.Ratio{Mode: solve.FixedRatio, Value: value}, nil
}

// checkInterior refuses the flags that would contradict --method interior, or that it would ignore.
func (c *solveCommand) checkInterior(flags *pflag.FlagSet) error {
	if c.settings.Method != solve.Interior {
		return nil
	}
	if slices.Contains(c.settings.Without, solve.Finish) {
		return errors.New("--method interior does not go with --without finish")
	}
	for _, name := range []string{"paper", "restart", "ratio"} {
		if flags.Changed(name) {
			return fmt.Errorf("--method interior does not go with --%s", name)
		}
	}
	return nil
}

// applyPaper lets --paper be combined with the variations that the paper itself runs, and no others.
func (c *solveCommand) applyPaper(flags *pflag.FlagSet) error {
	if !c.paper {
		return nil
	}
	given := c.settings
	c.settings = given.AsInPaper()
	for _, conflict := range []struct {
		flag    string
		differs bool
	}{
		{"method", given.Method != c.settings.Method},
		{"ratio", given.Ratio.Mode == solve.AutoRatio},
		{"scaling", given.Scaling},
		{"presolve", given.Presolve},
		{"vertex", given.Vertex == solve.VertexOn},
	} {
		if flag := flags.Lookup(conflict.flag); flag.Changed && conflict.differs {
			return fmt.Errorf("--paper does not go with --%s %s", flag.Name, flag.Value)
		}
	}
	return nil
}

func (c *solveCommand) solve(ctx context.Context, out *report.Solve) lp.Status {
	defer c.writeSolution(out)
	if out.Ranks = world.Size(); world != nil {
		out.Problem, out.Result.Status = c.readShare(ctx, out.File)
	} else {
		out.Problem, out.Result.Status = c.readLP(ctx, &c.job, out.File)
	}
	if out.Problem != nil {
		expectSetUp(out.Problem.Nonzeros())
		out.Result.Status = c.readWarmStart(ctx, out)
		c.openCheckpoint(out)
	}
	if c.hasFailed() || out.Result.Status != "" {
		return out.Result.Status
	}
	c.traced(func(trace *report.Trace) {
		settings := &out.Settings
		settings.Threads, settings.SweepProgress = c.threads, c.progress.Count("ratios")
		settings.CrossoverProgress = c.progress.Count("pushes of crossover")
		settings.CountActiveSet = !c.json && !c.quiet
		settings.Record = func(sample solve.Sample) {
			out.Add(sample)
			c.progress.SampleLP(sample)
			trace.AddLP(sample)
		}
		out.Result = solve.Solve(ctx, out.Problem, *settings)
	})
	if out.Result.Status != "" {
		c.analyse(ctx, out)
	}
	return out.Result.Status
}
