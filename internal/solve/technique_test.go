package solve

import (
	"io"
	"testing"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
)

func transport(t *testing.T) *lp.Problem {
	t.Helper()
	return fixture.Generated(t, func(w io.Writer) error { return generate.WriteTransport(w, 40, 1) })
}

// illConditioned takes plain iterations a long time.
func illConditioned(t *testing.T) *lp.Problem {
	t.Helper()
	return fixture.Parse(t, `ROWS
 N z
 E a
 E b
 E c
COLUMNS
 x z 1 a 1
 x b 1 c 1
 y z 2 a 1
 y b 1.0001 c 0.9998
 v z 3 a 1
 v b 0.9997 c 1.0001
 w z 1 a 1
 w b 1.0002 c 1.0003
RHS
 a 4 b 4
 c 4.0002
ENDATA`)
}

// begun returns a run that is ready for its loop. change may tamper with what was prepared.
func begun(t *testing.T, p *lp.Problem, settings Settings, change func(*prepared)) *run {
	t.Helper()
	work, err := prepare(t.Context(), p, settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	change(&work)
	r := newRun(attempt{Settings: settings, original: p}.posed(), work)
	t.Cleanup(r.executor.Close)
	r.begin(t.Context(), nil)
	return r
}

// workOf counts the work of the iterations and of the finish.
func workOf(t *testing.T, p *lp.Problem, without ...Technique) (Result, int) {
	t.Helper()
	r := begun(t, p, with(func(s *Settings) { s.Without, s.IterationLimit = without, 20_000 }), func(*prepared) {})
	result := r.conclude(r.loop(t.Context()))
	return result, r.Work + r.HandOver.Spent + r.Finish.Work
}

func TestTechniquesSaveWorkAndKeepTheAnswer(t *testing.T) {
	for technique, p := range map[Technique]*lp.Problem{WorkingSet: transport(t), Finish: illConditioned(t)} {
		others := map[Technique][]Technique{WorkingSet: {Finish}}[technique] // which would end the run before a working set pays
		on, little := workOf(t, p, others...)
		off, much := workOf(t, p, append(others, technique)...)
		if on.Status != lp.Optimal || !backed(p, on, 1e-8) || 3*little > 2*much {
			t.Errorf("%s: %s at %v for %d; without it %s at %v for %d", technique, on.Status, on.Final.Objective, little, off.Status, off.Final.Objective, much)
		}
	}
}
