package solve

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/finish/newton"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/solve/certificate"
)

// finish takes exact proximal steps at a restart, while its budget lasts. Each brings the point nearer to every optimum,
// so the next epoch starts from the last.
func (r *run) finish(ctx context.Context, now measurement, next nextEpoch) (nextEpoch, *verdict) {
	if next.reason == "" || next.start.X != nil || !r.Uses(Finish) || !r.Finish.Affordable(r.model, r.Work) {
		return next, nil
	}
	var end *verdict
	problem := newton.Problem{Model: r.model, Executor: r.executor, Norm: r.norm, Ratio: r.Controller.Ratio}
	r.Finish.Try(ctx, problem, r.Work, now.point, func(from, to restart.Point) (usable, done bool) {
		reached := r.estimate(to)
		if !reached.Finite() {
			return false, false
		}
		next, r.NextCheck = nextEpoch{reason: restart.Finish, start: to}, 0
		if end = r.testOptimality(reached); end == nil {
			end = r.searchRay(ctx, from, certificate.Move{From: from, To: to})
		}
		return true, end != nil
	})
	return next, end
}
