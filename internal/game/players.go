package game

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/pdhg"
)

// players is the pdhg.Projector of a game. The layout holds −A, since a Space subtracts yᵀAx.
type players struct {
	column, row player
}

func (p *players) Primal(h pdhg.HalfStep) float64 { return p.column.move(h, h.Step) }
func (p *players) Dual(h pdhg.HalfStep) float64   { return p.row.move(h, -h.Step) }
func (p *players) ActiveSetChanges() int          { return p.column.changes + p.row.changes }

// projection replaces a vector by the nearest point of a simplex.
type projection interface {
	project(v []float64)
}

type player struct {
	side     *kernel.Side
	executor kernel.Executor
	product  []float64
	simplex  projection

	unused  []bool // the strategies with probability 0
	changes int
}

func newPlayer(side *kernel.Side, executor kernel.Executor, onto projection) player {
	return player{side: side, executor: executor, product: side.NewVector(), simplex: onto, unused: make([]bool, len(side.Order))}
}

// multiply returns the side's product without its padding.
func (p *player) multiply(other []float64) []float64 {
	p.executor.Multiply(p.side, p.product, other)
	return p.product[:len(p.side.Order)]
}

func (p *player) move(h pdhg.HalfStep, signedStep float64) (moved float64) {
	next := p.multiply(h.Other)
	n := len(next)
	p.simplex.project(floats.AddScaledTo(next, h.From[:n], signedStep, next))
	if h.Reflected != nil {
		floats.AddScaled(floats.SubTo(h.Reflected[:n], next, h.From[:n]), 1, next)
	}
	if h.Mean != nil {
		moved = p.observe(next, h.Mean[:n], h.Anchor[:n], h.Keep)
	}
	copy(h.Next, next)
	return moved
}

// observe updates the mean and the active set, and returns ‖mean − anchor‖.
func (p *player) observe(next, mean, anchor []float64, keep float64) float64 {
	var squares float64
	for k, probability := range next {
		mean[k] = probability + keep*(mean[k]-probability)
		squares += (mean[k] - anchor[k]) * (mean[k] - anchor[k])
		if unused := probability == 0; unused != p.unused[k] {
			p.unused[k] = unused
			p.changes++
		}
	}
	return math.Sqrt(squares)
}
