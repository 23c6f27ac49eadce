package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// timeScale pipes each generated model, named as KIND:SIZE, into a solve.
func (o options) timeScale(ctx context.Context, out io.Writer, models []string, scratch string) error {
	const layout = "%-20v%12v%10v%10v%12v%12v%12v%12v  %v\n"
	fmt.Fprintf(out, layout, "model", "nonzeros", "read s", "set-up s", "iterations", "ms each", "in all s", "peak B/nz", "status")
	trace := filepath.Join(scratch, "trace.csv")
	for _, model := range models {
		kind, size, _ := strings.Cut(model, ":")
		generator := exec.CommandContext(ctx, o.binary, "generate", kind, "--size", size)
		solver := exec.CommandContext(ctx, o.binary, "solve", "-", "--json", "--quiet", "--trace", trace,
			"--tol", fmt.Sprint(o.tolerance), "--time-limit", o.limit.String(), "--threads", strconv.Itoa(o.threads))
		var err error
		if solver.Stdin, err = generator.StdoutPipe(); err != nil {
			return err
		}
		if err := generator.Start(); err != nil {
			return err
		}
		text, _ := solver.Output() // the JSON has the status
		_, _ = generator.Process.Kill(), generator.Wait()
		var r struct {
			Status      string
			Iterations  int
			Seconds     float64
			ReadSeconds float64 `json:"read_seconds"`
			Model       struct{ Nonzeros int }
		}
		ready, err := firstSample(trace)
		if err != nil || json.Unmarshal(text, &r) != nil {
			return fmt.Errorf("%s was not solved: %s", model, text)
		}
		figure := func(v float64) string { return fmt.Sprintf("%.4g", v) }
		fmt.Fprintf(out, layout, model, r.Model.Nonzeros, figure(r.ReadSeconds), figure(ready-r.ReadSeconds), r.Iterations,
			figure(1000*(r.Seconds-ready)/float64(r.Iterations)), figure(r.Seconds), peakBytes(solver.ProcessState)/int64(max(1, r.Model.Nonzeros)), r.Status)
	}
	return nil
}

// firstSample is the time of a trace's first row, at which the set-up is over.
func firstSample(trace string) (seconds float64, err error) {
	file, err := os.Open(trace)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		return 0, io.ErrUnexpectedEOF
	}
	return strconv.ParseFloat(rows[1][3], 64)
}
