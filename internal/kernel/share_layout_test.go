package kernel

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/fixture/together"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
)

func TestSharesMultiplyAsTheWholeMatrix(t *testing.T) {
	for _, size := range []int{1, 2, 5} {
		checkShares(t, fixture.Plant(1, 7, 4, 2).Problem, size)
		checkShares(t, fixture.Plant(2, 5000, 9000, 6).Problem, size)
	}
}

func TestStreamedSharesMultiplyAsTheWholeMatrix(t *testing.T) {
	streamAll(t)
	const n = 140_000 // a share's halo is beyond the reach of 16 bits
	p := fixture.Plant(3, n, n, 1).Problem
	p.A = web(n, n, func(i, _ int) float64 { return float64(1+i%90) / 7 })
	checkShares(t, p, 2)
}

func TestSharesWorkWhileTheHaloTravels(t *testing.T) {
	const n = 40_000
	p := fixture.Plant(3, n, n, 1).Problem
	var a lp.Columns
	for j := range n { // a diagonal, and every third column reaches into the other half
		a.Add(j, 1)
		if j%3 == 0 {
			a.Add((j+n/2)%n, 2)
		}
		a.End()
	}
	p.A = a.Matrix(n)
	checkShares(t, p, 2)
	together.Run(2, func(g *ranks.Group) {
		part := fixture.ShareOf(g, p)
		none := scale.None(part)
		l := NewShareLayout(part.A, none.Row, none.Column, part.Share, 0)
		for _, side := range []*Side{l.Rows, l.Columns} {
			interior := 0
			for _, b := range side.halo.interior.blocks {
				interior += b.To - b.From
			}
			if 2*interior < len(side.Order) || interior >= len(side.Order) {
				t.Errorf("rank %d works on %d of %d before the halo arrives", g.Rank(), interior, len(side.Order))
			}
		}
	})
}

// checkShares compares each rank's part of Ax and Aᵀy with the library's, and wants the operands as they were.
func checkShares(t *testing.T, p *lp.Problem, size int) {
	t.Helper()
	x, y := make([]float64, p.Columns()), make([]float64, p.Rows())
	for _, v := range [][]float64{x, y} {
		for k := range v {
			v[k] = math.Sin(float64(k + len(v)))
		}
	}
	ax, aty := make([]float64, p.Rows()), make([]float64, p.Columns())
	p.A.MulVecTo(ax, false, x)
	p.A.MulVecTo(aty, true, y)
	together.Run(size, func(g *ranks.Group) {
		part := fixture.ShareOf(g, p)
		none := scale.None(part)
		l := NewShareLayout(part.A, none.Row, none.Column, part.Share, 0)
		team := NewTeam(l, 1)
		defer team.Close()
		place := func(side *Side, whole []float64) []float64 {
			axis := map[*Side]ranks.Axis{l.Rows: part.RowAxis(), l.Columns: part.ColumnAxis()}[side]
			return side.Arrange(func(k int) float64 { return whole[axis.Number(k)] })
		}
		check := func(name string, from, to *Side, in, want []float64) {
			operand, out := place(from, in), to.NewVector()
			team.Multiply(to, out, operand)
			if !floats.EqualApprox(out, place(to, want), 1e-9) || !floats.Equal(operand, place(from, in)) {
				t.Errorf("%d rows, rank %d of %d: %s or its operand differs", p.Rows(), g.Rank(), size, name)
			}
		}
		check("Ax", l.Columns, l.Rows, x, ax)
		check("Aᵀy", l.Rows, l.Columns, y, aty)
	})
}
