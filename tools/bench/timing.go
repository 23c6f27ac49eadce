package main

import (
	"cmp"
	"slices"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/expected"
)

type verdict string

const (
	right    verdict = "right"
	wrong    verdict = "WRONG"
	unsolved verdict = "unsolved"
	cut      verdict = "cut" // stopped before the limit, so its time is a lower bound
	skipped  verdict = "-"   // the solver does not read the format
)

// timing is one column on one model. A run that is wrong or unsolved counts as the time limit.
type timing struct {
	column  string
	verdict verdict
	seconds float64
	by      string // the winner, in a column that is the best of several
}

// allowed is the time after which a run is killed.
func (o options) allowed() time.Duration { return min(o.limit, cmp.Or(o.cutOff, o.limit)) }

func (o options) judge(got outcome, want expected.Answer) timing {
	switch {
	case got.seconds >= o.allowed().Seconds() && o.allowed() < o.limit:
		return timing{verdict: cut, seconds: o.allowed().Seconds()}
	case got.seconds >= o.limit.Seconds():
	case o.isRight(got, want):
		return timing{verdict: right, seconds: got.seconds}
	case slices.Contains([]string{"optimal", "infeasible", "unbounded", statusCrashed}, got.status):
		return timing{verdict: wrong, seconds: o.limit.Seconds()}
	}
	return timing{verdict: unsolved, seconds: o.limit.Seconds()}
}

func (o options) isRight(got outcome, want expected.Answer) bool {
	switch {
	case o.reading:
		return got.status != statusError && got.status != statusCrashed
	case got.status == highsUnknown:
		return want.Objective != nil && want.Agrees("optimal", got.objective, o.tolerance)
	case got.status == highsEither:
		return slices.Contains([]string{"infeasible", "unbounded", "infeasible_or_unbounded"}, want.Status)
	}
	return want.Agrees(got.status, got.objective, o.tolerance)
}

// bestOf is the quickest right run. It is only a lower bound if another run was cut off sooner than that.
func bestOf(column string, runs []timing) timing {
	order := []verdict{right, cut, unsolved, wrong, skipped}
	best := slices.MinFunc(runs, func(a, b timing) int {
		return cmp.Or(cmp.Compare(a.seconds, b.seconds), slices.Index(order, a.verdict)-slices.Index(order, b.verdict))
	})
	if best.verdict == right {
		best.by = best.column
	}
	best.column = column
	return best
}

// median never hides a wrong answer.
func median(runs []timing) timing {
	if k := slices.IndexFunc(runs, func(t timing) bool { return t.verdict == wrong }); k >= 0 {
		return runs[k]
	}
	slices.SortFunc(runs, func(a, b timing) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2]
}
