package solve

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

// solve runs the loop, after the rest of a finish that is under way.
func (r *run) solve(ctx context.Context) *verdict {
	defer r.orderAhead(ctx)()
	if r.Finish.Running {
		next, end := r.runFinish(ctx)
		if end != nil {
			return end
		}
		r.restart(ctx, next)
	}
	return r.loop(ctx)
}

// loop is restarted PDHG on an LP. It returns how the run ends.
func (r *run) loop(ctx context.Context) *verdict {
	for {
		if limit := r.step(ctx); limit != nil {
			return limit
		}
		now := r.measure()
		if end := r.stop(now); end != nil {
			return end
		}
		if end := r.certificate(ctx, now); end != nil {
			return end
		}
		next := r.nextEpoch(now)
		r.record(now, next)
		r.adaptRatio(now, next)
		next, end := r.finish(ctx, now, next)
		if end != nil {
			return end
		}
		r.restart(ctx, next)
	}
}

// verdict ends a run.
type verdict struct {
	status  lp.Status
	trouble lp.Trouble       // the cause of a numerical error
	optimum *residual.Report // the check that backs lp.Optimal
	ray     *lp.Ray
}

func numericalError(cause lp.Trouble) *verdict {
	return &verdict{status: lp.NumericalError, trouble: cause}
}
