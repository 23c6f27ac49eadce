package main

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/spf13/pflag"

	"github.com/restartsolve/restartsolve/internal/finish/conflict"
	"github.com/restartsolve/restartsolve/internal/finish/ranging"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/modelfile"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/report"
	"github.com/restartsolve/restartsolve/internal/solve"
)

// addAnalysisFlags adds the flags for a vertex, and for what follows from a basis.
func (c *solveCommand) addAnalysisFlags(flags *pflag.FlagSet) {
	flags.Var(parsed(&c.settings.Vertex, oneOf(solve.VertexAuto, solve.VertexOn, solve.VertexOff), "auto|on|off", "auto"), "vertex",
		"cross over to an exact vertex: where that is cheap, always or never")
	flags.StringVar(&c.ranging, "ranging", "", "write the sensitivity ranges to `FILE`, as CSV; - prints a table; implies --vertex on")
	flags.StringVar(&c.conflict, "conflict", "", "if the model is infeasible, write rows and bounds that conflict to `FILE`: LP if it ends in .lp, else MPS")
}

// applyRanging asks for the vertex that ranges need.
func (c *solveCommand) applyRanging() error {
	switch {
	case c.ranging == "":
		return nil
	case c.paper:
		return errors.New("--paper does not go with --ranging, which needs a vertex")
	case c.settings.Vertex == solve.VertexOff:
		return errors.New("--ranging does not go with --vertex off")
	case c.ranging == "-" && c.json:
		return errors.New("--ranging needs a file with --json: standard output carries the result")
	}
	c.settings.Vertex = solve.VertexOn
	return nil
}

// analyse follows a solve. What it cannot give is a warning, and leaves the status as it is.
func (c *solveCommand) analyse(ctx context.Context, out *report.Solve) {
	if result := &out.Result; result.Status == lp.Optimal && out.Settings.Vertex == solve.VertexOn && !result.IsVertex() {
		c.warnOf(out.File, "the optimum is not a vertex: "+out.WhyNoVertex())
	}
	if c.ranging != "" {
		c.writeRanges(ctx, out)
	}
	if c.conflict != "" {
		c.writeConflict(ctx, out)
	}
}

func (c *solveCommand) warnOf(file, text string) {
	c.progress.Clear()
	c.warn(input.Note{Position: input.Position{File: file}, Text: text})
}

func (c *solveCommand) writeRanges(ctx context.Context, out *report.Solve) {
	if !out.Result.IsVertex() {
		c.warnOf(out.File, "no ranges are written: they need an optimal vertex")
		return
	}
	var err error
	if out.Ranges, err = ranging.Of(ctx, out.Problem, out.Result.Answer.Basis); err != nil {
		c.warnOf(out.File, "no ranges are written: "+report.Stopped(err))
	} else if out.PrintRanges = c.ranging == "-"; !out.PrintRanges {
		c.fail(output.Write(c.ranging, out.WriteRanging))
	}
}

func (c *solveCommand) writeConflict(ctx context.Context, out *report.Solve) {
	switch result := out.Result; {
	case result.Status != lp.Infeasible:
		c.warnOf(out.File, "no conflict is written: the status is "+string(result.Status))
		return
	case result.Crossing != nil:
		out.Conflict = conflict.OfCrossing(out.Problem, result.Crossing)
	default:
		out.Conflict = conflict.OfRay(ctx, out.Problem, result.Ray)
	}
	if !out.Conflict.Irreducible {
		c.warnOf(out.File, "the conflict may not be minimal: "+report.Stopped(cmp.Or(ctx.Err(), errors.New("rounding has ended the search"))))
	}
	format := modelfile.MPS
	if output.FormatOf(c.conflict) == string(modelfile.LP) {
		format = modelfile.LP
	}
	c.fail(output.WriteCompressed(c.conflict, func(w io.Writer) error {
		replaced, err := format.Write(w, out.Conflict.Problem)
		if replaced.Count > 0 {
			c.warnOf(out.File, replaced.Text("in the conflict, names that the format cannot hold are replaced"))
		}
		return err
	}))
}
