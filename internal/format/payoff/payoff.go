// Package payoff reads a game's matrix from Matrix Market, or from a table as people save them.
// The rules are in docs/formats.md.
package payoff

import (
	"bytes"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/game"
)

// Read tells the two formats apart by content. Errors are of type *input.Error.
func Read(source *input.Source) (*game.Game, error) {
	head := bytes.TrimSpace(source.Head())
	if len(head) >= len(marketBanner) && bytes.EqualFold(head[:len(marketBanner)], []byte(marketBanner)) {
		return input.Parse(source, input.Matrix, readMarket)
	}
	return input.Parse(source, input.Matrix, readTable)
}
