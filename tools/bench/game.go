package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/mps"
)

// timeGame times a seeded normal game, and HiGHS's solvers on the same game as an LP.
// Ours runs first, and the value that its gap certifies is the right answer for the others.
func (o options) timeGame(ctx context.Context, out io.Writer, scratch string) error {
	const seed = 1
	table, model := filepath.Join(scratch, "game.csv"), filepath.Join(scratch, "game.mps")
	if err := output.Write(table, func(w io.Writer) error { return generate.Normal.WriteGame(w, o.game, seed) }); err != nil {
		return err
	}
	if err := output.Write(model, func(w io.Writer) error { return mps.Write(w, generate.Normal.Game(o.game, seed).AsLP()) }); err != nil {
		return err
	}
	ours, err := o.runOurs(ctx, "game", table)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%-14s%10.2f s  %s, value %.9f\n", "restartsolve", ours.seconds, ours.status, ours.objective)
	for _, method := range []string{"ipm", "simplex", "hipdlp", "pdlp"} {
		if o.highs == "" {
			break
		}
		got, err := o.runHighs(ctx, method, model, scratch)
		if err != nil {
			return err
		}
		verdict := o.judge(got, expected.Answer{Status: ours.status, Objective: &ours.objective}).verdict
		fmt.Fprintf(out, "%-14s%10.2f s  %s, %.1f times ours\n", method, got.seconds, verdict, got.seconds/ours.seconds)
	}
	return nil
}
