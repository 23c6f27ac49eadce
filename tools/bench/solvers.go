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

	"github.com/restartsolve/restartsolve/internal/format/expected"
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
	run   func(ctx context.Context, model expected.Answer) (outcome, error)
}

// solvers has restartsolve first.
func (o options) solvers(scratch string) []solver {
	anything := func(string) bool { return true }
	all := []solver{{"restartsolve", anything, o.solveOurs}}
	for technique := range strings.FieldsSeq(strings.ReplaceAll(o.without, ",", " ")) {
		all = append(all, solver{"-" + technique, anything, func(ctx context.Context, model expected.Answer) (outcome, error) {
			return o.runOurs(ctx, "solve", model.Path, "--without", technique)
		}})
	}
	if o.highs == "" {
		return all
	}
	if o.reading {
		o.peers = "pdlp"
	}
	for group := range strings.SplitSeq(o.peers, ",") {
		all = append(all, solver{
			group,
			func(path string) bool { return filepath.Ext(path) == ".mps" || filepath.Ext(path) == ".lp" },
			func(ctx context.Context, model expected.Answer) (outcome, error) {
				return o.runBestOf(ctx, strings.Split(group, "+"), model, scratch)
			},
		})
	}
	return all
}

// runBestOf gives each of HiGHS's methods only the time of the best before it.
func (o options) runBestOf(ctx context.Context, methods []string, model expected.Answer, scratch string) (best outcome, err error) {
	solved := false
	for _, method := range methods {
		got, err := o.runHighs(ctx, method, model.Path, scratch)
		if err != nil {
			return got, err
		}
		if isRight := o.judge(got, model).verdict == right; isRight && (!solved || got.seconds < best.seconds) {
			best, solved, o.limit = got, true, time.Duration(got.seconds*float64(time.Second))
		} else if !solved {
			best = got
		}
	}
	return best, nil
}

// deadline ends a process that ignores its time limit.
func (o options) deadline(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, o.limit+5*time.Second)
}

func (o options) solveOurs(ctx context.Context, model expected.Answer) (outcome, error) {
	if o.reading {
		return o.runOurs(ctx, "solve", model.Path, "--iteration-limit", "0")
	}
	return o.runOurs(ctx, "solve", model.Path, "--presolve", o.presolve)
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

// peerCommand runs another solver in the scratch folder, since HiGHS writes Highs.log wherever it runs.
// A path among the arguments must be absolute, or relative to that folder.
func peerCommand(ctx context.Context, scratch, program string, args ...string) (*exec.Cmd, error) {
	program, err := exec.LookPath(program)
	if err != nil {
		return nil, err
	}
	if program, err = filepath.Abs(program); err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, program, args...)
	command.Dir = scratch
	return command, nil
}

func (o options) runHighs(ctx context.Context, method, path, scratch string) (outcome, error) {
	ctx, cancel := o.deadline(ctx)
	defer cancel()
	path, err := filepath.Abs(path)
	if err != nil {
		return outcome{}, err
	}
	const optionsFile = "highs.options"
	settings := fmt.Sprintf("kkt_tolerance=%g\nsolve_relaxation=true\nlog_file=highs.log\n", o.tolerance)
	if err := os.WriteFile(filepath.Join(scratch, optionsFile), []byte(settings), 0o600); err != nil {
		return outcome{}, err
	}
	command, err := peerCommand(ctx, scratch, o.highs, path, "--solver", method, "--presolve", o.presolve,
		"--time_limit", fmt.Sprint(o.limit.Seconds()), "--options_file", optionsFile)
	if err != nil {
		return outcome{}, err
	}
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
