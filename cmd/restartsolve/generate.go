package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/lp"
)

type generateCommand struct {
	size    int
	seed    uint64
	payoffs generate.Family
}

// generator writes one kind of model.
type generator struct {
	least, usual, most int // sizes
	write              func(c *generateCommand, out io.Writer) error
}

var generators = map[string]generator{
	"qap": {generate.MinQAPSize, 8, generate.MaxQAPSize, func(c *generateCommand, out io.Writer) error {
		return generate.NewQAP(c.size, c.seed).WriteRelaxation(out)
	}},
	"transport": {1, 100, generate.MaxTransportSize, func(c *generateCommand, out io.Writer) error {
		return generate.WriteTransport(out, c.size, c.seed)
	}},
	"pagerank": {generate.MinPages, 10_000, generate.MaxPages, func(c *generateCommand, out io.Writer) error {
		return generate.WritePageRank(out, c.size, c.seed)
	}},
	"cover": {generate.MinElements, 10_000, generate.MaxElements, func(c *generateCommand, out io.Writer) error {
		return generate.WriteCover(out, c.size, c.seed)
	}},
	"game": {1, 100, generate.MaxGameSize, func(c *generateCommand, out io.Writer) error {
		return c.payoffs.WriteGame(out, c.size, c.seed)
	}},
}

func newGenerate() *cobra.Command {
	c := &generateCommand{seed: 1, payoffs: generate.Normal}
	kinds := slices.Sorted(maps.Keys(generators))
	command := &cobra.Command{
		Use:   "generate " + strings.Join(kinds, "|"),
		Short: "Write a seeded model to standard output",
		Long: `Write a seeded model to standard output: an LP as free MPS, a game as CSV.

qap        the Adams-Johnson relaxation of a quadratic assignment problem with
           --size facilities (8). Size 15 has the shape of Mittelmann's qap15.
transport  routes from --size plants to as many markets (100): 2n^2 nonzeros.
pagerank   the ranks of --size pages (10000): 17n nonzeros, and an optimum of n.
cover      --size elements (10000) in twice as many random sets: 16n nonzeros.
game       a square matrix game of one of the paper's two families (100).`,
		Example: `  restartsolve generate qap --size 12 --seed 7 > qap12.mps
  restartsolve generate game --family uniform > game.csv`,
		ValidArgs: kinds,
		Args: func(command *cobra.Command, args []string) error {
			switch {
			case len(args) != 1 || !slices.Contains(kinds, args[0]):
				return fmt.Errorf("expected the kind of model: one of %v", kinds)
			case args[0] != "game" && command.Flags().Changed("family"):
				return errors.New("--family is for games")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			return c.run(command.Context(), generators[args[0]])
		},
	}
	flags := command.Flags()
	flags.Var(parsed(&c.size, wholeNumber(1, math.MaxInt), "N", ""), "size", "the size of the model, as above")
	flags.Uint64Var(&c.seed, "seed", c.seed, "the seed, a whole `NUMBER`")
	flags.Var(parsed(&c.payoffs, oneOf(generate.Normal, generate.Uniform), "NAME", "normal"), "family",
		"a game's payoffs: standard normal, or uniform on [-1, -1/2]")
	return command
}

func (c *generateCommand) run(ctx context.Context, g generator) error {
	if c.size = cmp.Or(c.size, g.usual); c.size < g.least || c.size > g.most {
		return fmt.Errorf("expected a --size from %d to %d", g.least, g.most)
	}
	err := g.write(c, interruptible{ctx, os.Stdout})
	if ctx.Err() != nil {
		return exitFor(lp.Interrupted)
	}
	return failure(err)
}

// interruptible fails to write once its context has ended.
type interruptible struct {
	ctx context.Context
	out io.Writer
}

func (w interruptible) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.out.Write(p)
}
