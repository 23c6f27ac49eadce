package solve

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/checkpoint"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/solve/certificate"
	"github.com/restartsolve/restartsolve/internal/solve/workingset"
)

// stateVersion must grow with any change to what a snapshot holds or means. Older checkpoints then resume from their point.
const stateVersion = 3

// Checkpoints let a solve be saved and resumed.
type Checkpoints struct {
	Resume   *checkpoint.File // of this problem, or nil
	Interval time.Duration
	Save     func(*checkpoint.File)
}

// resume turns the first attempt of a solve into the one that a checkpoint has saved, if there is one.
// Nothing else looks at that file.
func (a attempt) resume() (attempt, *Resumed) {
	if a.Checkpoints == nil || a.Checkpoints.Resume == nil {
		return a, nil
	}
	saved := a.Checkpoints.Resume
	if ray := (&lp.Ray{Values: saved.Improving}); ray.Values != nil && residual.CheckRay(a.original, ray).Holds() {
		a = a.seekingFeasiblePoint(ray)
	}
	a.Start, a.before.Iterations = &saved.Point, saved.Iterations
	for _, unpresolved := range []bool{false, true} {
		same := a
		if same.unpresolved, same.snapshot = unpresolved, saved.State; same.fingerprint() == saved.Solver {
			a = same
		}
	}
	return a, &Resumed{Iterations: saved.Iterations}
}

// fingerprint hashes the settings that a snapshot depends on.
func (a *attempt) fingerprint() checkpoint.Hash {
	return sha256.Sum256(fmt.Append(nil, stateVersion, a.Method, a.Restart, a.Ratio, a.Scaling, a.Paper, a.Presolve, a.Without, a.unpresolved, a.improving != nil))
}

// snapshot is a run's exact state.
type snapshot struct {
	Loop       state
	WorkingSet workingset.State
	Detector   certificate.State
	Method     pdhg.Snapshot
}

func (r *run) encode() []byte {
	var out bytes.Buffer
	// Plain numbers into memory cannot fail.
	_ = gob.NewEncoder(&out).Encode(snapshot{r.state, r.workingSet.State, r.detector.State, pdhg.Save(r.method)})
	return out.Bytes()
}

// load takes up a snapshot. It refuses one of another size: on another machine, rounding can change what presolve removes.
func (r *run) load(data []byte) bool {
	var s snapshot
	if data == nil || gob.NewDecoder(bytes.NewReader(data)).Decode(&s) != nil {
		return false
	}
	set, best := workingset.New(r.model, r.executor, r.norm), s.Loop.Best
	if len(best.X) != r.model.Columns.Len() || len(best.Y) != r.model.Rows.Len() || !set.Load(s.WorkingSet) {
		return false
	}
	method := r.Method.New(set.Space(r.executor, set.NewPoint()), r.Restart.Kind)
	if !pdhg.Load(method, s.Method) {
		return false
	}
	r.state, r.workingSet, r.detector.State, r.method = s.Loop, set, s.Detector, method
	r.setSteps()
	return true
}

// saver writes the checkpoints of a run. Its zero value writes none.
type saver struct {
	*Checkpoints
	model, solver checkpoint.Hash
	due           time.Time
	invalid       bool // the run has left the path that it would take without a limit
}

func newSaver(a attempt) saver {
	if a.Checkpoints == nil {
		return saver{}
	}
	return saver{Checkpoints: a.Checkpoints, model: checkpoint.Fingerprint(a.original), solver: a.fingerprint()}
}

// uninterrupted shields short work from ctx while checkpoints are on. Cutting it off would make a resumed run differ.
func (s *saver) uninterrupted(ctx context.Context) context.Context {
	if s.Checkpoints == nil {
		return ctx
	}
	return context.WithoutCancel(ctx)
}

// noteInterruption stops further checkpoints if ctx may have cut off long work.
func (s *saver) noteInterruption(ctx context.Context) { s.invalid = s.invalid || ctx.Err() != nil }

// saveIfDue saves at the interval, at a limit, and before a batch that the iteration limit will shorten.
func (s *saver) saveIfDue(r *run, limit lp.Status) {
	if s.Checkpoints == nil || s.invalid {
		return
	}
	s.invalid = r.Restarts.Iterations+r.Batch(r.Restarts) == r.IterationLimit
	if limit == "" && !s.invalid && time.Now().Before(s.due) {
		return
	}
	file := &checkpoint.File{Model: s.model, Iterations: r.Restarts.Iterations, Point: r.restore(r.Best), Solver: s.solver, State: r.encode()}
	if r.improving != nil {
		file.Improving = r.improving.Values
	}
	s.Save(file)
	s.due = time.Now().Add(s.Interval)
}
