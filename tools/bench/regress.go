package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/regress"
)

// sameObjective is the relative distance within which two objectives count as the same.
const sameObjective = 1e-7

// generateDataSets writes data with the samples, features, loss and λ of the paper's two large sets.
func generateDataSets(scratch string) ([]expected.Regression, error) {
	sets := []expected.Regression{
		{Path: filepath.Join(scratch, "like-rcv1"), Loss: "logistic", Lambda: 0.1},
		{Path: filepath.Join(scratch, "like-E2006"), Loss: "squared", Lambda: 1},
	}
	for k, documents := range []generate.Documents{
		{Samples: 20_242, Features: 47_236, Draws: 100, Classes: true},
		{Samples: 16_087, Features: 150_360, Draws: 2000},
	} {
		if err := output.Write(sets[k].Path, func(w io.Writer) error { return documents.Write(w, 1) }); err != nil {
			return nil, err
		}
	}
	return sets, nil
}

func (o options) timeRegressions(ctx context.Context, out io.Writer, folders []string, scratch string) error {
	var sets []expected.Regression
	for _, folder := range folders {
		listed, err := expected.ReadRegressions(folder)
		if err != nil {
			return err
		}
		sets = append(sets, listed...)
	}
	generated, err := generateDataSets(scratch)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%-16s%-10s%18s%9s%9s  %s\n", "data", "loss", "objective", "seconds", "reading", "LIBLINEAR")
	for _, set := range append(sets, generated...) {
		if err := o.timeRegression(ctx, out, set, scratch); err != nil {
			return fmt.Errorf("%s: %w", set.Path, err)
		}
	}
	return nil
}

func (o options) timeRegression(ctx context.Context, out io.Writer, set expected.Regression, scratch string) error {
	path, err := expand(ctx, set.Path, scratch)
	if err != nil {
		return err
	}
	got, err := o.runOurs(ctx, "regress", path, "--loss", set.Loss, "--lambda", fmt.Sprint(set.Lambda))
	switch {
	case err != nil:
		return err
	case got.status != "optimal":
		return fmt.Errorf("the status is %s", got.status)
	case set.Objective != 0 && math.Abs(got.objective/set.Objective-1) > sameObjective:
		return fmt.Errorf("the objective is %v, not %v", got.objective, set.Objective)
	}
	peer := "-"
	if o.liblinear != "" && set.Loss == string(regress.Logistic) {
		set.Path, set.Objective = path, got.objective
		if peer, err = o.timeLiblinear(ctx, set, scratch); err != nil {
			return err
		}
	}
	fmt.Fprintf(out, "%-16s%-10s%18.11g%9.3f%9.3f  %s\n", filepath.Base(path), set.Loss, got.objective, got.seconds, got.reading, peer)
	return nil
}
