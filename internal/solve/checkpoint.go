package solve

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"slices"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/checkpoint"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// stateVersion must grow with any change to what a snapshot holds or means. Older checkpoints then resume from their point.
const stateVersion = 2

// Checkpoints let a solve be saved and resumed.
type Checkpoints struct {
	Resume   *checkpoint.File // of this problem, or nil
	Interval time.Duration
	Save     func(*checkpoint.File)
}

// afresh goes on saving, with nothing to resume from.
func (c *Checkpoints) afresh() *Checkpoints {
	if c == nil {
		return nil
	}
	return &Checkpoints{Interval: c.Interval, Save: c.Save}
}

func (t *task) saved() *checkpoint.File {
	if t.Checkpoints == nil {
		return nil
	}
	return t.Checkpoints.Resume
}

// savedRay takes no checkpoint's word for it.
func (t *task) savedRay() *lp.Ray {
	if saved := t.saved(); saved != nil && saved.Improving != nil {
		if ray := (&lp.Ray{Values: saved.Improving}); residual.CheckRay(t.original, ray).Holds() {
			return ray
		}
	}
	return nil
}

// engine tells apart the runs whose states differ.
func (t *task) engine() checkpoint.Hash {
	return sha256.Sum256(fmt.Append(nil, stateVersion, t.Method, t.Restart, t.Ratio, t.Scaling, t.Paper, t.Presolve, t.Without, t.unpresolved, t.improving != nil))
}

func (t task) savedUnpresolved() bool {
	t.unpresolved = true
	return t.saved() != nil && t.saved().Engine == t.engine()
}

// saver is what a run needs to save itself.
type saver struct {
	model, engine checkpoint.Hash
	due           time.Time
	spoilt        bool // the run has left the path that it would take without a limit
}

// snapshot is a run's exact state.
type snapshot struct {
	Memory  memory
	Vectors [][]float64
	Numbers []float64
	Counts  []int
	Masks   []kernel.BoundMask
}

func (r *run) methodState() (s saddle.State) {
	r.method.Expose(&s)
	return s
}

// saveIfDue also saves at the last test before a limit.
func (r *run) saveIfDue(limit lp.Status) {
	s := &r.saver
	if r.Checkpoints == nil || s.spoilt {
		return
	}
	s.spoilt = r.State.Iterations+r.Batch(r.State) == r.IterationLimit
	if limit == "" && !s.spoilt && time.Now().Before(s.due) {
		return
	}
	file := &checkpoint.File{Model: s.model, Iterations: r.State.Iterations, Point: r.restore(r.Best), Engine: s.engine, State: r.encode()}
	if r.improving != nil {
		file.Improving = r.improving.Values
	}
	r.Checkpoints.Save(file)
	s.due = time.Now().Add(r.Checkpoints.Interval)
}

func (r *run) encode() []byte {
	state := r.methodState()
	s := snapshot{Memory: r.memory, Vectors: state.Vectors, Masks: state.Masks}
	for _, number := range state.Numbers {
		s.Numbers = append(s.Numbers, *number)
	}
	for _, count := range state.Counts {
		s.Counts = append(s.Counts, *count)
	}
	var out bytes.Buffer
	_ = gob.NewEncoder(&out).Encode(s) // plain numbers into memory cannot fail
	return out.Bytes()
}

// resume reports whether it has loaded a checkpoint's exact state.
func (r *run) resume() bool {
	if r.Checkpoints == nil {
		return false
	}
	r.saver = saver{model: checkpoint.Fingerprint(r.original), engine: r.engine()}
	saved := r.saved()
	if saved == nil {
		return false
	}
	exact := saved.Engine == r.saver.engine && r.decode(saved.State)
	r.result.Resumed, r.before.Iterations = &Resumed{saved.Iterations, exact}, saved.Iterations
	return exact
}

func (r *run) decode(data []byte) bool {
	var s snapshot
	if gob.NewDecoder(bytes.NewReader(data)).Decode(&s) != nil || !r.fits(&s.Memory) {
		return false
	}
	r.memory = s.Memory
	r.enter(r.model.NewPoint())
	state := r.methodState()
	sameLength := func(a, b []float64) bool { return len(a) == len(b) }
	if !slices.EqualFunc(s.Vectors, state.Vectors, sameLength) ||
		len(s.Numbers) != len(state.Numbers) || len(s.Counts) != len(state.Counts) || len(s.Masks) != len(state.Masks) {
		return false
	}
	for k, vector := range s.Vectors {
		copy(state.Vectors[k], vector)
	}
	for k, number := range s.Numbers {
		*state.Numbers[k] = number
	}
	for k, count := range s.Counts {
		*state.Counts[k] = count
	}
	copy(state.Masks, s.Masks)
	r.setRatio(r.Now.Ratio)
	return true
}

// fits guards against a checkpoint from a machine whose rounding made presolve take another turn.
func (r *run) fits(m *memory) bool {
	selection := m.Leg.Selection
	return len(m.Best.X) == r.model.Columns.Len() && len(m.Best.Y) == r.model.Rows.Len() &&
		(selection.Whole() || len(selection.Columns) == r.reduced.Columns() && len(selection.Rows) == r.reduced.Rows())
}

// startingPoint is nil for the origin.
func (t *task) startingPoint() *lp.Solution {
	if saved := t.saved(); saved != nil {
		return &saved.Point
	}
	return t.Start
}
