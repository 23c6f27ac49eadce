package compare

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/game"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/regress"
	"github.com/restartsolve/restartsolve/internal/regress/agd"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
	"github.com/restartsolve/restartsolve/internal/solve"
)

func defaults(tolerance float64, iterations int, periods ...int) Settings {
	return Settings{Settings: control.Settings{Tolerance: tolerance, IterationLimit: iterations}, Periods: periods}
}

// ForLP has the paper's grid for LPs.
func ForLP() Settings { return defaults(1e-6, 400_000, 64, 256, 1024, 4096, 16384, 65536) }

// ForGames has the paper's grid for games.
func ForGames() Settings { return defaults(1e-8, 40_000, 8, 32, 128, 512, 2048) }

// ForRegression has the paper's grid for regression.
func ForRegression() Settings { return defaults(1e-8, 50_000, 128, 256, 512, 1024, 2048) }

// ForHardExample has the paper's grid for its hard example.
func ForHardExample() Settings { return defaults(1e-8, 40_000, 128, 256, 512, 1024, 2048, 4096, 8192) }

// LP measures the paper's absolute residual. A ratio of 0 stands for the winner of the sweep.
func LP(ctx context.Context, p *lp.Problem, s Settings, name pdhg.Name, ratio float64) Result {
	if ratio == 0 {
		settings := solve.DefaultSweep()
		settings.Threads = s.Threads
		sweep := solve.Sweep(ctx, p, settings)
		if ratio = sweep.BestRatio; sweep.Stopped != "" {
			return Result{Stopped: sweep.Stopped}
		}
	}
	result := s.single(ctx, s.rules(), func(settings control.Settings, run *Run) {
		full := solve.Settings{Settings: settings, Method: name, Ratio: solve.Ratio{Mode: solve.FixedRatio, Value: ratio}}
		full.Record = func(sample solve.Sample) { run.Curve.Add(curve.OfLP(full, sample)) }
		solved := solve.Solve(ctx, p, full)
		run.finish(gap.Result{
			Status: solved.Status, LastActiveSetChange: solved.LastActiveSetChange,
			Final: gap.Sample{Iterations: solved.Final.Iterations, Restarts: solved.Final.Restarts},
		})
	})
	result.Ratio = ratio
	return result
}

func gameRunner(ctx context.Context, g *game.Game, name pdhg.Name) runner {
	return func(settings control.Settings, run *Run) {
		run.finish(game.Solve(ctx, g, game.Settings{Settings: settings, Method: name, Record: run.record}).Result)
	}
}

// Game measures the saddle-point gap.
func Game(ctx context.Context, g *game.Game, s Settings, name pdhg.Name) Result {
	return s.single(ctx, s.rules(), gameRunner(ctx, g, name))
}

// Draw describes seeded games. The paper's has 50 of size 100.
type Draw struct {
	Games, Size int
	Seed        uint64 // of the first
}

// SeededGames has an experiment for each of the paper's two families.
func SeededGames(ctx context.Context, draw Draw, s Settings, name pdhg.Name) Result {
	families := []generate.Family{generate.Normal, generate.Uniform}
	var problems []runner
	for _, family := range families {
		for k := range uint64(draw.Games) {
			problems = append(problems, func(settings control.Settings, run *Run) {
				gameRunner(ctx, family.Game(draw.Size, draw.Seed+k), name)(settings, run)
			})
		}
	}
	runs, stopped := s.runAll(ctx, s.rules(), problems...)
	result := Result{Stopped: stopped}
	for k, family := range families {
		result.Experiments = append(result.Experiments, Experiment{string(family), summarise(runs[k*draw.Games:][:draw.Games])})
	}
	return result
}

// optimumTolerance is as near as the duality gap of most data can be closed.
const optimumTolerance = 1e-13

// Regression measures the distance of the objective from the optimum, which the default method finds first.
func Regression(ctx context.Context, p *regress.Problem, s Settings) Result {
	exact := regress.Settings{Settings: control.Default()}
	exact.Tolerance, exact.Threads = optimumTolerance, s.Threads
	solved := regress.Solve(ctx, p, exact)
	if solved.Status != lp.Optimal && solved.Trouble != lp.OutOfDigits {
		return Result{Stopped: solved.Status}
	}
	optimum := solved.Final.Upper
	result := s.single(ctx, s.rules(restart.Function), func(settings control.Settings, run *Run) {
		run.finish(regress.Solve(ctx, p, regress.Settings{Settings: settings, Optimum: optimum, Record: run.record}).Result)
	})
	result.Optimum = &optimum
	return result
}

// HardExample measures the objective, whose least value is 0.
func HardExample(ctx context.Context, s Settings) Result {
	var f agd.HardExample
	return s.single(ctx, s.rules(restart.Function), func(settings control.Settings, run *Run) {
		descent := gap.Run{
			Settings: settings, Method: agd.New(f), Record: run.record, Spacing: 1, // the objective swings by decades
			Prove: func(p restart.Point) gap.Bounds {
				return gap.Bounds{Upper: f.Value(agd.Point{X: p.X}), Unit: 1}
			},
		}
		run.finish(descent.Close(ctx, restart.Point{X: f.Start()}))
	})
}
