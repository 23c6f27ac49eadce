package main

import (
	"strings"
	"testing"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/expected"
)

func TestJudgeAHighsLog(t *testing.T) {
	o := options{tolerance: 1e-8, limit: 5 * time.Second}
	want := expected.Answer{Status: "optimal", Objective: new(214.0)}
	const read = "LP m has 2 rows; 1 col; 2 nonzeros\n"
	for log, timed := range map[string]timing{
		read + "Model status        : Optimal\nObjective value     :  2.1400000100e+02": {right, 1},
		read + "Model status        : Optimal\nObjective value     :  2.1410000000e+02": {wrong, 5},
		read + "Model status        : Infeasible":                                       {wrong, 5},
		read + "Model status        : Time limit reached\nObjective value : 214":        {unsolved, 5},
		read: {unsolved, 5},
	} {
		got := outcome{status: statusError, seconds: 1}
		for line := range strings.SplitSeq(log, "\n") {
			got.readHighsLine(line)
		}
		if o.judge(got, want) != timed {
			t.Errorf("%q: got %+v", log, got)
		}
	}
}

func TestTotals(t *testing.T) {
	var out strings.Builder
	table := newTable(&out, []solver{{name: "ours"}, {name: "peer"}})
	table.add("a", []timing{{right, 0.9}, {right, 1.9}})
	table.add("b", []timing{{right, 3.9}, {unsolved, 31.9}})
	table.add("c", []timing{median([]timing{{right, 1}, {wrong, 31.9}, {right, 2}}), {skipped, 0}})
	err := table.finish()
	for _, want := range []string{
		"2 right, 1 wrong, 0 unsolved; mean 1.900 s\n",
		"1 right, 0 wrong, 1 unsolved; mean 7.900 s, 4.2 times ours\n",
	} {
		if err == nil || !strings.Contains(out.String(), want) {
			t.Errorf("want an error and %q, got %v and\n%s", want, err, &out)
		}
	}
}
