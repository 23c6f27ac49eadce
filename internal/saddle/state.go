package saddle

import "github.com/restartsolve/restartsolve/internal/kernel"

// State points to all that a method carries from one batch to the next.
// A checkpoint saves through it, and a resumed run loads through it.
type State struct {
	Vectors [][]float64
	Numbers []*float64
	Counts  []*int
	Masks   []kernel.BoundMask
}

// Stateful adds its own part to a State.
type Stateful interface {
	Expose(*State)
}

// Expose implements Stateful.
func (e *Epoch) Expose(s *State) {
	s.Vectors = append(s.Vectors, e.Anchor.X, e.Anchor.Y, e.Out.X, e.Out.Y)
	s.Numbers = append(s.Numbers, &e.moved.Primal, &e.moved.Dual)
	s.Counts = append(s.Counts, &e.T)
	if projector, ok := e.Projector.(Stateful); ok {
		projector.Expose(s)
	}
}

// Expose implements Stateful.
func (a *Averaging) Expose(s *State) {
	a.Epoch.Expose(s)
	s.Numbers = append(s.Numbers, &a.firstError)
}

func (b *box) Expose(s *State) { s.Counts, s.Masks = append(s.Counts, &b.changes), b.atBound }
