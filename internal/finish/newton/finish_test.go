package newton_test

import (
	"testing"

	"github.com/restartsolve/restartsolve/internal/finish/newton"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

func TestStepsReachAPlantedOptimum(t *testing.T) {
	p := fixture.Plant(4, 30, 40, 5).Problem
	model := saddle.NewModel(p, scale.Balance(p))
	team := kernel.NewTeam(model.Layout, 1)
	defer team.Close()
	var finish newton.Finish
	const pdhgWork = 1e8
	if finish.Affordable(model, 100*model.Work()) || !finish.Affordable(model, pdhgWork) {
		t.Error("the finish should be affordable after a long run, and not after 100 iterations")
	}
	var report residual.Report
	problem := newton.Problem{Model: model, Executor: team, Norm: 1, Ratio: 1}
	finish.Try(t.Context(), problem, pdhgWork, model.Origin(), func(_, to restart.Point) (usable, done bool) {
		report = residual.Check(p, model.Restore(to))
		return true, report.Optimal(1e-8)
	})
	if !report.Optimal(1e-8) || finish.Steps > 20 || finish.Work <= 0 {
		t.Errorf("%+v after %+v", report.Errors, finish)
	}
}
