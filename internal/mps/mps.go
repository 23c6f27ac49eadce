// Package mps reads fixed MPS, free MPS and Netlib's packed MPS, and writes free MPS.
// The rules for the format's ambiguous corners are in docs/formats.md.
package mps

import (
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// Read reads one model, telling the formats apart by content. Errors are of
// type *input.Error, and warnings are left on the source.
func Read(source *input.Source) (*lp.Problem, error) {
	read := readText
	if isPacked(source.Head()) {
		read = readPacked
	}
	return input.Parse(source, input.Model, func(source *input.Source) (*lp.Problem, error) {
		model := newBuilder(source)
		if err := read(source, model); err != nil {
			return nil, err
		}
		return model.finish(), nil
	})
}
