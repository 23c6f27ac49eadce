package report

import (
	"math"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/solve"
)

func TestHistoryThinsEvenly(t *testing.T) {
	for restarts, want := range map[int][2]int{30: {30, 1}, 31: {15, 2}, 1_000_000: {30, 32768}} {
		var h history[solve.Sample]
		for k := range restarts {
			h.add(solve.Sample{Restarts: k + 1, Restarting: true})
		}
		if got := [2]int{len(h.restarts), h.stride()}; got != want {
			t.Errorf("%d restarts: got rows and stride %v, want %v", restarts, got, want)
		}
		for k, sample := range h.restarts {
			if sample.Restarts != (k+1)*h.stride() {
				t.Errorf("%d restarts: row %d is restart %d", restarts, k, sample.Restarts)
			}
		}
	}
}

func TestTextIsSafeAndFitsEightyColumns(t *testing.T) {
	p := fixture.Plant(3, 5, 6, 3).Problem
	hostile := "\x1b[2J\xff\u202e" + strings.Repeat("long", 50)
	p.Name, p.ColumnNames[0], p.RowNames[0] = hostile, hostile, hostile
	out := Solve{Job: Job{Model: ShapeOf(p.Name, p.A)}, Problem: p, Settings: solve.DefaultSettings()}
	out.Result = solve.Solve(t.Context(), p, out.Settings)
	final := &out.Result.Final
	final.Iterations, final.Restarts, final.ActiveSetChanges = 99_999_999, 1234, 99_999_999
	final.Objective, final.DualObjective = -math.Pi*1e15, -math.Pi*1e15
	final.ActiveSet.AtLower, final.ActiveSet.AtUpper, final.ActiveSet.Between = 9_999_999, 9_999_999, 9_999_999

	var text strings.Builder
	if err := out.WriteText(&text); err != nil || !strings.Contains(text.String(), "longlong") {
		t.Fatal(err, text.String())
	}
	for line := range strings.SplitSeq(text.String(), "\n") {
		if utf8.RuneCountInString(line) > 80 || !utf8.ValidString(line) || strings.ContainsAny(line, "\x1b\u202e") {
			t.Errorf("%q", line)
		}
	}
}

func TestProgress(t *testing.T) {
	show := func(width int, moments ...float64) string {
		var text strings.Builder
		var now time.Duration
		p := NewProgress(&text, width, func() time.Duration { return now })
		for k, seconds := range moments {
			now = time.Duration(seconds * float64(time.Second))
			p.Sample(curve.Mark{Iterations: 1000 * k}, 0)
		}
		p.Clear()
		return text.String()
	}
	wantLog := "5.0 s  iteration 1,000  objective 0  residual 0\n10.0 s  iteration 3,000  objective 0  residual 0\n"
	if got := show(0, 1, 5, 9, 10, 19); got != wantLog {
		t.Errorf("a log got %q", got)
	}
	wantLive := "\r\x1b[K0.2 s  iteration 1,000\r\x1b[K0.4 s  iteration 3,000\r\x1b[K"
	if got := show(23, 0.01, 0.2, 0.25, 0.4); got != wantLive {
		t.Errorf("a narrow terminal got %q", got)
	}
}
