package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const statusError = "error"

// outcome is what a process said, in restartsolve's words, and how long it took.
type outcome struct {
	status             string
	objective, seconds float64
	reading            float64 // seconds, of our runs
}

type solver struct {
	name  string
	reads func(path string) bool
	run   func(ctx context.Context, path string) (outcome, error)
}

// solvers has restartsolve first.
func (o options) solvers(scratch string) []solver {
	all := []solver{{"restartsolve", func(string) bool { return true }, o.solveOurs}}
	peer := func(name, method string) solver {
		return solver{
			name,
			func(path string) bool { return filepath.Ext(path) == ".mps" || filepath.Ext(path) == ".lp" },
			func(ctx context.Context, path string) (outcome, error) { return o.runHighs(ctx, method, path, scratch) },
		}
	}
	switch {
	case o.highs == "":
		return all
	case o.reading:
		return append(all, peer("highs", "pdlp"))
	}
	return append(all, peer("hipdlp", "hipdlp"), peer("pdlp", "pdlp"))
}

// deadline ends a process that ignores its time limit.
func (o options) deadline(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, 2*o.limit+5*time.Second)
}

func (o options) solveOurs(ctx context.Context, path string) (outcome, error) {
	if o.reading {
		return o.runOurs(ctx, "solve", path, "--iteration-limit", "0")
	}
	return o.runOurs(ctx, "solve", path, "--presolve", o.presolve)
}

func (o options) runOurs(ctx context.Context, args ...string) (outcome, error) {
	ctx, cancel := o.deadline(ctx)
	defer cancel()
	args = append(args, "--json", "--quiet", "--tol", fmt.Sprint(o.tolerance), "--time-limit", o.limit.String(), "--threads", strconv.Itoa(o.threads))
	began := time.Now()
	text, runErr := exec.CommandContext(ctx, o.binary, args...).Output() // most statuses have an exit code
	seconds := time.Since(began).Seconds()
	var result struct {
		Status      string
		Objective   float64
		Value       float64 // of a game
		Seconds     float64
		ReadSeconds float64 `json:"read_seconds"`
	}
	if err := json.Unmarshal(text, &result); err != nil {
		return outcome{}, fmt.Errorf("%s gave no JSON (%w): %w", o.binary, runErr, err)
	}
	if o.reading {
		seconds -= result.Seconds - result.ReadSeconds
	}
	return outcome{result.Status, result.Objective + result.Value, seconds, result.ReadSeconds}, nil
}

func (o options) runHighs(ctx context.Context, method, path, scratch string) (outcome, error) {
	ctx, cancel := o.deadline(ctx)
	defer cancel()
	optionsFile := filepath.Join(scratch, "highs.options")
	settings := fmt.Sprintf("kkt_tolerance=%g\nsolve_relaxation=true\nlog_file=%s\n", o.tolerance, filepath.Join(scratch, "highs.log"))
	if err := os.WriteFile(optionsFile, []byte(settings), 0o600); err != nil {
		return outcome{}, err
	}
	command := exec.CommandContext(ctx, o.highs, path, "--solver", method, "--presolve", o.presolve,
		"--time_limit", fmt.Sprint(o.limit.Seconds()), "--options_file", optionsFile)
	log, err := command.StdoutPipe()
	if err != nil {
		return outcome{}, err
	}
	began := time.Now()
	if err := command.Start(); err != nil {
		return outcome{}, err
	}
	got := outcome{status: statusError}
	for lines := bufio.NewScanner(log); lines.Scan(); {
		got.readHighsLine(lines.Text())
		if o.reading && got.status != statusError {
			got.seconds = time.Since(began).Seconds()
			cancel()
			break
		}
	}
	_ = command.Wait() // its log has the status
	if !o.reading {
		got.seconds = time.Since(began).Seconds()
	}
	return got, nil
}

var highsHasRead = regexp.MustCompile(`^\w+ .*has \d+ rows?; \d+ cols?`)

func (got *outcome) readHighsLine(line string) {
	label, value, _ := strings.Cut(line, ":")
	switch label, value = strings.TrimSpace(label), strings.TrimSpace(value); {
	case label == "Model status":
		got.status = strings.ToLower(value)
	case label == "Objective value":
		got.objective, _ = strconv.ParseFloat(value, 64)
	case got.status == statusError && highsHasRead.MatchString(line):
		got.status = "read"
	}
}
