package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/input"
)

type verdict string

const (
	right    verdict = "right"
	wrong    verdict = "WRONG"
	unsolved verdict = "unsolved"
	skipped  verdict = "-" // the solver does not read the format
)

// timing is one solver on one model. A run that is not right counts as the time limit.
type timing struct {
	verdict verdict
	seconds float64
}

func (o options) judge(got outcome, want expected.Answer) timing {
	switch {
	case o.reading && got.status != statusError:
		return timing{right, got.seconds}
	case want.Agrees(got.status, got.objective, o.tolerance):
		return timing{right, min(got.seconds, o.limit.Seconds())}
	case slices.Contains([]string{"optimal", "infeasible", "unbounded"}, got.status):
		return timing{wrong, o.limit.Seconds()}
	}
	return timing{unsolved, o.limit.Seconds()}
}

// timeModel runs the solvers in turn, so that a noisy moment hits them alike.
func (o options) timeModel(ctx context.Context, solvers []solver, model expected.Answer, scratch string) ([]timing, error) {
	path, err := expand(ctx, model.Path, scratch)
	if err != nil {
		return nil, err
	}
	defer os.Remove(path)
	model.Path = path
	runs := make([][]timing, len(solvers))
	for range o.runs {
		for k, s := range solvers {
			result := timing{verdict: skipped}
			if s.reads(path) {
				got, err := s.run(ctx, model)
				if err := cmp.Or(ctx.Err(), err); err != nil {
					return nil, err
				}
				result = o.judge(got, model)
			}
			runs[k] = append(runs[k], result)
		}
	}
	medians := make([]timing, len(solvers))
	for k := range runs {
		medians[k] = median(runs[k])
	}
	return medians, nil
}

// median never hides a wrong answer.
func median(runs []timing) timing {
	if k := slices.IndexFunc(runs, func(t timing) bool { return t.verdict == wrong }); k >= 0 {
		return runs[k]
	}
	slices.SortFunc(runs, func(a, b timing) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2]
}

// expand writes the model uncompressed, since HiGHS reads only gzip. Every solver gets this same file.
func expand(ctx context.Context, path, scratch string) (string, error) {
	name := filepath.Base(path)
	for _, suffix := range []string{".gz", ".bz2", ".xz", ".zst"} {
		name = strings.TrimSuffix(name, suffix)
	}
	if filepath.Dir(path) == scratch {
		return path, nil
	}
	file, err := os.Create(filepath.Join(scratch, name))
	if err != nil {
		return "", err
	}
	source, out := input.Open(ctx, path, nil), bufio.NewWriter(file)
	defer source.Close()
	for source.Scan() {
		_, _ = out.Write(source.Line()) // Flush reports a failure
		_ = out.WriteByte('\n')
	}
	return file.Name(), errors.Join(source.Err(), out.Flush(), file.Close())
}
