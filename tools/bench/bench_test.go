package main

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot/plotter"

	"github.com/restartsolve/restartsolve/internal/format/expected"
)

func TestJudgeAHighsLog(t *testing.T) {
	o := options{tolerance: 1e-8, limit: 5 * time.Second}
	const read = "LP m has 2 rows; 1 col; 2 nonzeros\n"
	for log, want := range map[string]verdict{
		"Model status        : Optimal\nObjective value     :  1.0e-07": right,
		"Model status        : Optimal\nObjective value     :  1.0e-01": wrong,
		"Model status        : Unknown\nObjective value     :  1.0e-07": right,
		"Model status        : Unknown\nObjective value     :  1.0e-01": unsolved,
		"Model status        : Unknown":                                 unsolved,
		"Model status        : Infeasible":                              wrong,
		"Model status        : Time limit reached\nObjective value : 0": unsolved,
		"": unsolved,
	} {
		got := outcome{status: statusError, objective: math.NaN(), seconds: 1}
		for line := range strings.SplitSeq(read+log, "\n") {
			got.readHighsLine(line)
		}
		timed := o.judge(got, expected.Answer{Status: "optimal", Objective: new(0.0)})
		if timed.verdict != want || (timed.seconds == 5) == (want == right) {
			t.Errorf("%q: got %#v", log, timed)
		}
	}
}

func TestParseVariants(t *testing.T) {
	got, err := parseVariants("--method interior @2.5; --tol=1e-8;", 1e-6)
	want := []variant{{[]string{"--method", "interior"}, 1e-6, 2.5}, {[]string{"--tol", "1e-8"}, 1e-8, 0}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range []string{"--paper@0", "--paper@x", "--tol"} {
		if _, err := parseVariants(bad, 1e-6); err == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}

// The stand-in for HiGHS is wrong with hipo, right with ipx, and never ends with another method.
func TestAMethodIsKilledAtTheBestRightTime(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	const script = `#!/bin/sh
case $3 in
hipo) echo 'Model status : Infeasible';;
ipx) grep -q run_crossover=off highs.options && echo 'Model status : Optimal';;
*) exec sleep 600;;
esac`
	scratch := t.TempDir()
	o := options{highs: filepath.Join(scratch, "highs"), peers: "hipo,ipx,simplex", limit: time.Minute}
	r, err := o.newRace(scratch)
	if err != nil || os.WriteFile(o.highs, []byte(script), 0o700) != nil {
		t.Fatal("no stand-in:", err)
	}
	timings, err := r.timeHighs(t.Context(), expected.Answer{Path: "m.mps", Status: "optimal"})
	if err != nil {
		t.Fatal(err)
	}
	got := row{timings: timings}
	if got.of("hipo").verdict != wrong || got.of("simplex").verdict != cut || got.of(peer).by != "ipx" || got.of(bestInterior).by != "ipx" {
		t.Errorf("got %#v", timings)
	}
}

func TestAnEarlyCutMakesTheBestALowerBound(t *testing.T) {
	if got := bestOf("", []timing{{"a", right, 3, ""}, {"b", cut, 2, ""}}); got != (timing{"", cut, 2, ""}) {
		t.Errorf("got %#v", got)
	}
}

func example() results {
	model := func(name string, k int, own, variant, best timing) row {
		own.column, variant.column, best.column = ours, "--paper", peer
		return row{name, halves[k%2], []timing{own, variant, best}}
	}
	took := func(v verdict, seconds float64) timing { return timing{verdict: v, seconds: seconds} }
	return results{
		model("a", 0, took(right, 0.9), took(cut, 1.9), took(right, 0.45)),
		model("b", 1, took(right, 3.9), took(right, 7.9), took(unsolved, 54.9)),
		model("c", 2, median([]timing{took(right, 1), took(wrong, 54.9), took(right, 2)}), took(right, 1), took(skipped, 0)),
	}
}

func TestASavedRunGivesTheTotalsAndTheProfile(t *testing.T) {
	o := options{load: filepath.Join(t.TempDir(), "run.tsv"), profile: filepath.Join(t.TempDir(), "profile.svg")}
	if err := example().save(o.load); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := o.reportSaved(&out); err == nil || err.Error() != "restartsolve is wrong on 1 of 3 models" {
		t.Errorf("got %v", err)
	}
	for _, want := range []string{
		"2 right, 1 wrong, 0 unsolved, 0 cut off; mean 1.9000 s",
		"1 cut off; mean ≥3.9000 s",
		"all 2 1.9000 5.4000 2.84 1.8735 4.9704 2.65 0.50 on a",
		"held out 1 3.9000 54.9000 14.08",
	} {
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " "), want) {
			t.Errorf("%q is not in\n%s", want, &out)
		}
	}
	if svg, err := os.ReadFile(o.profile); err != nil || !strings.Contains(string(svg), "each model: 1 right") {
		t.Errorf("the profile lacks the peer, or %v", err)
	}
}

func TestTheProfileCountsOnlyRightAnswers(t *testing.T) {
	all := example().readBy(peer)
	for column, want := range map[string]plotter.XYs{
		ours: {{X: 1, Y: 50}, {X: 2, Y: 100}, {X: 4, Y: 100}},
		peer: {{X: 1, Y: 50}, {X: 4, Y: 50}},
	} {
		if got := staircase(all.slowdowns(column), len(all), 4); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v", column, got)
		}
	}
}
