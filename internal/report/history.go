package report

import (
	"slices"

	"github.com/restartsolve/restartsolve/internal/restart/gap"
	"github.com/restartsolve/restartsolve/internal/solve"
)

const mostRestartRows = 30

// history keeps the restarts that the tables show. When they grow too many it
// keeps every second one, so its memory stays bounded however long a run is.
type history[Sample solve.Sample | gap.Sample] struct {
	restarts []Sample
	seen     int
	halvings int
}

// add takes the next restart.
func (h *history[Sample]) add(restart Sample) {
	if h.seen++; h.seen%h.stride() != 0 {
		return
	}
	if h.restarts = append(h.restarts, restart); len(h.restarts) > mostRestartRows {
		for k := range len(h.restarts) / 2 {
			h.restarts[k] = h.restarts[2*k+1]
		}
		h.restarts = h.restarts[:len(h.restarts)/2]
		h.halvings++
	}
}

func (h *history[Sample]) stride() int { return 1 << h.halvings }

// with returns the rows of a table.
func (h *history[Sample]) with(final Sample) []Sample { return append(slices.Clone(h.restarts), final) }

func (h *history[Sample]) title(what string) string {
	if h.halvings == 0 {
		return what + " at each restart"
	}
	return what + " at one restart in " + count(h.stride())
}

func restartLabel(restarting bool, restarts int) string {
	if !restarting {
		return "end"
	}
	return count(restarts)
}
