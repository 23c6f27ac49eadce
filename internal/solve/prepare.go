package solve

import (
	"context"
	"errors"
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/saddle"
	"github.com/restartsolve/restartsolve/internal/scale"
)

var errOverflow = errors.New("the numbers overflow")

// prepared is a problem made ready for any number of runs.
type prepared struct {
	reduced *lp.Problem
	model   *saddle.Model
	norm    float64 // ‖A‖₂ as scaled, or 1 if that is 0
}

func prepare(ctx context.Context, p *lp.Problem, settings Settings) (work prepared, err error) {
	factors := scale.None(p)
	if settings.Scaling {
		if factors, err = scale.Equilibrate(ctx, p); err != nil {
			return work, err
		}
	}
	work = prepared{reduced: p, model: saddle.NewModel(p, factors)}
	team := kernel.NewTeam(work.model.Layout, settings.Threads)
	defer team.Close()
	work.norm, err = kernel.Norm(ctx, work.model.Layout, team)
	switch {
	case math.IsInf(work.norm, 0):
		err = errOverflow
	case work.norm == 0:
		work.norm = 1
	}
	return work, err
}
