package pdhg

import (
	"slices"

	"github.com/restartsolve/restartsolve/internal/kernel"
)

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

// Snapshot is a copy of a method's State.
type Snapshot struct {
	Vectors [][]float64
	Numbers []float64
	Counts  []int
	Masks   []kernel.BoundMask
}

// Save returns a snapshot that shares the method's vectors, and so is valid until its next step.
func Save(m Stateful) Snapshot {
	var state State
	m.Expose(&state)
	s := Snapshot{Vectors: state.Vectors, Masks: state.Masks}
	for _, number := range state.Numbers {
		s.Numbers = append(s.Numbers, *number)
	}
	for _, count := range state.Counts {
		s.Counts = append(s.Counts, *count)
	}
	return s
}

// Load copies a snapshot into a method. It reports false, and changes nothing, if their shapes differ.
func Load(m Stateful, s Snapshot) bool {
	var state State
	m.Expose(&state)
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
	return true
}
