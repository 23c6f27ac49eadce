// Package game solves zero-sum matrix games: the row player picks y to
// maximise yᵀAx, and the column player picks x to minimise it.
package game

import (
	"math"
	"slices"
	"strconv"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// Game has at least one row and one column, and finite payoffs.
type Game struct {
	Name                  string
	Payoff                *sparse.CSC
	RowNames, ColumnNames []string // nil where the strategies have no names
}

// Strategies are the probabilities with which the players choose.
type Strategies struct {
	Row, Column []float64
}

// Bounds are what each player secures, whatever the other does. The game's value lies between them.
// They come from the payoffs as read, and share no code with the tuned kernels.
func (g *Game) Bounds(s Strategies) gap.Bounds {
	againstColumn, againstRow := make([]float64, len(s.Row)), make([]float64, len(s.Column))
	g.Payoff.MulVecTo(againstColumn, false, s.Column)
	g.Payoff.MulVecTo(againstRow, true, s.Row)
	return boundsOf(floats.Max(againstColumn), floats.Min(againstRow), g.largestPayoff())
}

func (g *Game) largestPayoff() float64 { return floats.Norm(g.Payoff.RawMatrix().Data, math.Inf(1)) }

// boundsOf makes the tolerance absolute for payoffs of up to a million. It shrinks with
// payoffs below 1, which any strategy would pass, and grows with those that would drown it in rounding.
func boundsOf(upper, lower, largest float64) gap.Bounds {
	return gap.Bounds{Upper: upper, Lower: lower, Unit: max(min(1, largest), largest/1e6), Size: largest}
}

// Value is within half the gap of the game's.
func Value(b gap.Bounds) float64 { return b.Upper/2 + b.Lower/2 }

// AsLP is the column player's problem: minimise v subject to Ax ≤ v, Σx = 1 and x ≥ 0.
func (g *Game) AsLP() *lp.Problem {
	m, n := g.Payoff.Dims()
	inf := math.Inf(1)
	p := &lp.Problem{
		Name:        g.Name,
		Cost:        append(make([]float64, n), 1),
		ColumnLower: append(make([]float64, n), -inf), ColumnUpper: slices.Repeat([]float64{inf}, n+1),
		RowLower: append(slices.Repeat([]float64{-inf}, m), 1), RowUpper: append(make([]float64, m), 1),
		ColumnNames: append(numbered("x", n), "value"), RowNames: append(numbered("row", m), "total"),
	}
	var a lp.Columns
	for j := range n {
		g.Payoff.DoColNonZero(j, func(i, _ int, value float64) { a.Add(i, value) })
		a.Add(m, 1)
		a.End()
	}
	for i := range m {
		a.Add(i, -1)
	}
	a.End()
	p.A = a.Matrix(m + 1)
	return p
}

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for k := range names {
		names[k] = prefix + strconv.Itoa(k+1)
	}
	return names
}
