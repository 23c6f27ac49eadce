// Command bench times whole restartsolve processes on folders of models, checks
// each answer against the folder's expected.tsv, and can time HiGHS beside them.
//
//	bench [flags] FOLDER|FILE...
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/expected"
)

type options struct {
	binary, highs  string
	liblinear      string
	game           int
	regress, scale bool
	peers, without string
	tolerance      float64
	limit          time.Duration
	presolve       string
	threads, runs  int
	reading        bool
}

func main() {
	var o options
	flag.StringVar(&o.binary, "binary", "bin/restartsolve", "the restartsolve to time")
	flag.StringVar(&o.highs, "highs", "", "a highs binary to time beside it")
	flag.Float64Var(&o.tolerance, "tol", 1e-8, "tolerance")
	flag.DurationVar(&o.limit, "limit", time.Minute, "time limit of each run")
	flag.StringVar(&o.presolve, "presolve", "on", "on or off, for every solver")
	flag.IntVar(&o.threads, "threads", 0, "threads of restartsolve; 0 is automatic")
	flag.IntVar(&o.runs, "runs", 1, "runs of each solver, taken in turn; the median counts")
	flag.BoolVar(&o.reading, "reading", false, "time only from the start of the process until the model is read")
	flag.IntVar(&o.game, "game", 0, "time a seeded game of this size instead")
	flag.BoolVar(&o.regress, "regress", false, "the folders hold regressions; generated ones are added")
	flag.StringVar(&o.liblinear, "liblinear", "", "LIBLINEAR's train, to time beside the regressions")
	flag.BoolVar(&o.scale, "scale", false, "the arguments are generated models, such as pagerank:60000")
	flag.StringVar(&o.peers, "peers", "hipdlp+pdlp", "the solvers of HiGHS to run, with commas between; a+b is the better of the two")
	flag.StringVar(&o.without, "without", "", "techniques to turn off one at a time, beside the default")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, o, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, o options, paths []string) error {
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	switch {
	case o.game > 0:
		return o.timeGame(ctx, os.Stdout, scratch)
	case o.regress:
		return o.timeRegressions(ctx, os.Stdout, paths, scratch)
	case o.scale:
		return o.timeScale(ctx, os.Stdout, paths, scratch)
	case len(paths) == 0 || o.runs < 1:
		return errors.New("expected a folder or a file, and at least one run")
	}
	return o.timeModels(ctx, paths, scratch)
}

func (o options) timeModels(ctx context.Context, paths []string, scratch string) error {
	models, err := listModels(paths)
	if err != nil {
		return err
	}
	solvers := o.solvers(scratch)
	table := newTable(os.Stdout, solvers)
	for _, model := range models {
		timings, err := o.timeModel(ctx, solvers, model, scratch)
		if err != nil {
			return fmt.Errorf("%s: %w", model.Path, err)
		}
		table.add(filepath.Base(model.Path), timings)
	}
	return table.finish()
}

func listModels(paths []string) (models []expected.Answer, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		folder := path
		if !info.IsDir() {
			folder = filepath.Dir(path)
		}
		answers, err := expected.Read(folder)
		if err != nil {
			return nil, err
		}
		answers = slices.DeleteFunc(answers, func(a expected.Answer) bool { return !info.IsDir() && a.Path != filepath.Clean(path) })
		if len(answers) == 0 {
			return nil, fmt.Errorf("expected.tsv lists nothing for %s", path)
		}
		models = append(models, answers...)
	}
	return models, nil
}
