package regress

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/regress/agd"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// modelSpacing leaves the samples almost wholly to the restarts: on a model, one costs hundreds of steps.
const modelSpacing = 2000

// Settings steer a solve.
type Settings struct {
	control.Settings

	// Optimum, if it is not 0, stands in for the dual bound, and the tolerance
	// then bounds the absolute distance from it. The paper's plots show that.
	Optimum float64

	// Record, if set, gets every sample as it is taken.
	Record func(gap.Sample)
}

// UsesModels reports whether FISTA runs on quadratic models, and not on the problem itself.
// Only the adaptive rule restarts often enough to keep a model fresh.
func (s Settings) UsesModels() bool { return s.Restart.Kind == restart.Adaptive }

// Result is how a solve ended.
type Result struct {
	gap.Result
	Fit *Fit // nil if the solve ended before it had one
}

// Solve starts from zero, and stops early, with the best fit that it has, when ctx ends.
func Solve(ctx context.Context, p *Problem, settings Settings) Result {
	run := gap.Run{Settings: settings.Settings, Record: settings.Record}
	start, evaluate := make([]float64, len(p.features)), p.evaluate
	collect := func(x []float64) []float64 { return x }
	if settings.UsesModels() {
		method := &newton{problem: p, threads: settings.Threads}
		defer method.close()
		run.Method, run.Spacing, evaluate = method, modelSpacing, method.evaluate
	} else {
		function := newWhole(p, settings.Threads)
		defer function.executor.Close()
		method := agd.New(function)
		method.Regrow = !settings.Paper
		run.Method, start, collect = method, function.NewPoint().X, function.layout.Columns.Collect
	}
	run.Prove = func(point restart.Point) gap.Bounds {
		bounds := evaluate(collect(point.X)).Bounds
		if settings.Optimum != 0 {
			bounds.Lower, bounds.Unit = settings.Optimum, 1
		}
		return bounds
	}
	result := Result{Result: run.Close(ctx, restart.Point{X: start})}
	if result.Point.X != nil {
		result.Fit = p.restore(collect(result.Point.X))
	}
	return result
}
