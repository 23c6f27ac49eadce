package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/libsvm"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/regress"
)

// timeLiblinear gives LIBLINEAR the preprocessed data, and tightens its tolerance
// until it reaches our objective. Only that last run counts.
func (o options) timeLiblinear(ctx context.Context, set expected.Regression, scratch string) (string, error) {
	source := input.Open(ctx, set.Path, nil)
	defer source.Close()
	data, err := libsvm.Read(source, regress.Logistic)
	if err != nil {
		return "", err
	}
	problem, err := regress.NewProblem(data, regress.Logistic, set.Lambda, regress.AsInPaper())
	if err != nil {
		return "", err
	}
	samples, model := filepath.Join(scratch, "liblinear.data"), filepath.Join(scratch, "liblinear.model")
	if err := output.Write(samples, func(w io.Writer) error { return writeSamples(w, problem, data.Labels) }); err != nil {
		return "", err
	}
	excess := math.Inf(1)
	for digits := 2; digits <= 12; digits++ {
		limited, cancel := context.WithTimeout(ctx, o.limit)
		command, err := peerCommand(limited, scratch, o.liblinear, "-q", "-s", "6", "-c", fmt.Sprint(1/set.Lambda),
			"-e", fmt.Sprint(math.Pow10(-digits)), filepath.Base(samples), filepath.Base(model))
		if err != nil {
			cancel()
			return "", err
		}
		began := time.Now()
		err = command.Run()
		seconds, late := time.Since(began).Seconds(), limited.Err() != nil
		cancel()
		if late {
			return fmt.Sprintf("over %v (off by %.0e before)", o.limit, excess), ctx.Err()
		}
		if err != nil {
			return "", err
		}
		weights, err := readWeights(model)
		if err != nil {
			return "", err
		}
		if excess = problem.Objective(weights)/set.Objective - 1; excess <= sameObjective {
			return fmt.Sprintf("%.3f s at -e 1e-%d", seconds, digits), nil
		}
	}
	return fmt.Sprintf("off by %.0e at best", excess), nil
}

func writeSamples(out io.Writer, problem *regress.Problem, labels []float64) error {
	bySample := lp.Transpose(problem.Matrix())
	for i, label := range labels {
		line := fmt.Append(nil, label)
		bySample.DoColNonZero(i, func(j, _ int, value float64) { line = fmt.Appendf(line, " %d:%.12g", j+1, value) })
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return nil
}

// readWeights reads a model file. With the labels ±1, its weights are those of +1.
func readWeights(path string) (weights []float64, err error) {
	text, err := os.ReadFile(path)
	_, numbers, _ := strings.Cut(string(text), "\nw\n")
	for field := range strings.FieldsSeq(numbers) {
		weight, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return nil, err
		}
		weights = append(weights, weight)
	}
	return weights, err
}
