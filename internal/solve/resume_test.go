package solve

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/checkpoint"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
)

// saves solves with a checkpoint at every test, and returns them as read back from their bytes.
func saves(t *testing.T, p *lp.Problem, settings Settings, from *checkpoint.File) (result Result, files []*checkpoint.File) {
	t.Helper()
	settings.Checkpoints = &Checkpoints{Resume: from, Save: func(f *checkpoint.File) {
		read, err := checkpoint.Decode(f.Encode(), p)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, read)
	}}
	result = Solve(t.Context(), p, settings)
	return result, files
}

func TestEveryResumeGivesTheSameBits(t *testing.T) {
	infeasible, _ := fixture.PlantInfeasible(4, 30, 40, 5)
	unbounded, _ := fixture.PlantUnbounded(3, 30, 40, 5)
	for k, p := range []*lp.Problem{fixture.Plant(4, 30, 40, 5).Problem, infeasible, unbounded, transport(t), illConditioned(t)} {
		for _, name := range []string{"default", "unpresolved", "pdhg", "extragradient", "distance", "swept"} {
			if k > 2 && name != "default" {
				continue // those are for the working set and the finish
			}
			want := Solve(t.Context(), p, variants[name])
			_, files := saves(t, p, variants[name], nil)
			if name == "unpresolved" && len(files) < 3 {
				t.Fatalf("model %d has only %d checkpoints", k, len(files))
			}
			for n := 0; n < len(files); n += 1 + len(files)/12 {
				got, _ := saves(t, p, variants[name], files[n])
				exact := got.Resumed != nil && got.Resumed.Exact
				if got.Resumed = nil; !exact || !reflect.DeepEqual(got, want) {
					t.Fatalf("model %d, %s, from iteration %d (exact: %v):\n%+v, want\n%+v", k, name, files[n].Iterations, exact, got.Final, want.Final)
				}
			}
		}
	}
}

func TestResumeAfterAnIterationLimit(t *testing.T) {
	p := fixture.Plant(4, 30, 40, 5).Problem
	want := Solve(t.Context(), p, variants["default"])
	for _, limit := range []int{0, 39, 40, 80, 121} {
		_, files := saves(t, p, with(func(s *Settings) { s.IterationLimit = limit }), nil)
		if got, _ := saves(t, p, variants["default"], files[len(files)-1]); !reflect.DeepEqual(got.Answer, want.Answer) {
			t.Errorf("after a limit of %d: %+v, want %+v", limit, got.Final, want.Final)
		}
	}
}

func TestOtherSettingsResumeFromThePoint(t *testing.T) {
	p := fixture.Plant(4, 30, 40, 5).Problem
	_, files := saves(t, p, variants["default"], nil)
	last := files[len(files)-1]
	other := with(func(s *Settings) { s.Method = pdhg.Averaged })
	cold := Solve(t.Context(), p, other)
	got, _ := saves(t, p, other, last)
	if got.Status != lp.Optimal || *got.Resumed != (Resumed{last.Iterations, false}) || got.Final.Iterations-last.Iterations > cold.Final.Iterations/2 {
		t.Errorf("%s after %d iterations from %+v; a cold start takes %d", got.Status, got.Final.Iterations, got.Resumed, cold.Final.Iterations)
	}
}

// The file was written by the first release with checkpoints, and must never be written again.
func TestAReleasedCheckpointResumes(t *testing.T) {
	folder := filepath.Join(fixture.Root(), "testdata")
	p := fixture.Read(t, filepath.Join(folder, "mps", "bakery.mps"))
	data, err := os.ReadFile(filepath.Join(folder, "released", "bakery-1.checkpoint"))
	if err != nil {
		t.Fatal(err)
	}
	file, err := checkpoint.Decode(data, p)
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := saves(t, p, variants["default"], file); got.Status != lp.Optimal || got.Resumed.Iterations != 80 || !near(got.Final.Objective, 840, 1e-6) {
		t.Errorf("%s at %v, from %+v", got.Status, got.Final.Objective, got.Resumed)
	}
}

func TestWarmStartFromTheAnswerNeedsNoIteration(t *testing.T) {
	for seed := range uint64(20) {
		p := fixture.Plant(seed, 30, 40, 5).Problem
		cold := Solve(t.Context(), p, variants["default"])
		if warm := Solve(t.Context(), p, with(func(s *Settings) { s.Start = &cold.Answer.Solution })); warm.Status != lp.Optimal || warm.Final.Iterations != 0 {
			t.Errorf("seed %d: %s after %d iterations", seed, warm.Status, warm.Final.Iterations)
		}
	}
}
