package regress

import (
	"math"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/regress/agd"
)

const (
	// leastCurvature keeps a column whose samples are all far from the boundary from vanishing.
	leastCurvature = 1e-10

	// The Hessian is formed if that costs no more than this many products with its factor.
	gramBudget = 100
)

// quadratic is the second-order model of the problem around a centre, on some of the
// columns, as an agd.Function. Its variable d is the move from the centre, scaled so that
// the Hessian H = BᵀB has a unit diagonal, and its image is Hd:
//
//	gᵀd + ½·dᵀHd + Σⱼ penaltyⱼ·|centreⱼ + dⱼ|
type quadratic struct {
	columns                   []int // of the problem, at each position
	scale, g, centre, penalty []float64

	layout   *kernel.Layout // of H or, where between is set, of B
	executor kernel.Executor
	between  []float64
}

func newQuadratic(p *Problem, at *evaluation, columns []int, threads int) *quadratic {
	factor, lengths := p.hessianFactor(at, columns)
	q := &quadratic{}
	if gramIsCheap(factor) {
		q.layout = kernel.NewDenseLayout(gram(factor), 1)
	} else {
		q.layout = kernel.NewProductLayout(factor, 1)
		q.between = q.layout.Rows.NewVector()
	}
	side := q.layout.Columns
	for _, k := range side.Order {
		q.columns = append(q.columns, columns[k])
	}
	q.scale = side.Arrange(func(k int) float64 { return 1 / lengths[k] })
	q.g = side.Arrange(func(k int) float64 { return at.gradient[columns[k]] / lengths[k] })
	q.centre = side.Arrange(func(k int) float64 { return at.x[columns[k]] * lengths[k] })
	q.penalty = side.Arrange(func(k int) float64 { return p.lambda / lengths[k] })
	q.executor = kernel.NewTeam(q.layout, threads)
	return q
}

// hessianFactor returns B: the columns weighted by √curvature, and divided by the lengths that this gives them.
func (p *Problem) hessianFactor(at *evaluation, columns []int) (factor *sparse.CSC, lengths []float64) {
	roots := make([]float64, len(at.slopes))
	for i, slope := range at.slopes {
		roots[i] = math.Sqrt(max(p.loss.curvature(slope), leastCurvature))
	}
	start := make([]int, len(columns)+1)
	for k, j := range columns {
		samples, _ := p.column(j)
		start[k+1] = start[k] + len(samples)
	}
	index, entries := make([]int, start[len(columns)]), make([]float64, start[len(columns)])
	for k, j := range columns {
		samples, values := p.column(j)
		weighted := entries[start[k]:start[k+1]]
		copy(index[start[k]:], samples)
		for n, i := range samples {
			weighted[n] = roots[i] * values[n]
		}
		lengths = append(lengths, floats.Norm(weighted, 2))
		floats.Scale(1/lengths[k], weighted)
	}
	return sparse.NewCSC(len(roots), len(columns), start, index, entries), lengths
}

func gramIsCheap(factor *sparse.CSC) bool {
	rows, columns := factor.Dims()
	lengths := make([]int, rows)
	pairs := 0
	for _, i := range factor.RawMatrix().Ind {
		lengths[i]++
		pairs += lengths[i]
	}
	return columns*columns <= 2*factor.NNZ() && pairs <= gramBudget*factor.NNZ()
}

// gram is BᵀB, summed row by row over one triangle.
func gram(factor *sparse.CSC) *sparse.CSC {
	rows, n := factor.Dims()
	byRows, upper := lp.Transpose(factor).RawMatrix(), make([]float64, n*n)
	for i := range rows {
		index, values := byRows.Ind[byRows.Indptr[i]:byRows.Indptr[i+1]], byRows.Data[byRows.Indptr[i]:]
		for a, j := range index {
			row, value := upper[j*n:][:n], values[a]
			for b := a; b < len(index); b++ {
				row[index[b]] += value * values[b]
			}
		}
	}
	var matrix lp.Columns
	for j := range n {
		for k := range n {
			matrix.Add(k, upper[min(j, k)*n+max(j, k)])
		}
		matrix.End()
	}
	return matrix.Matrix(n)
}

func (q *quadratic) NewPoint() agd.Point {
	return agd.Point{X: q.layout.Columns.NewVector(), Image: q.layout.Columns.NewVector()}
}

func (q *quadratic) Map(p agd.Point) {
	in := p.X
	if q.between != nil {
		q.executor.Multiply(q.layout.Rows, q.between, p.X)
		in = q.between
	}
	q.executor.Multiply(q.layout.Columns, p.Image, in)
}

func (q *quadratic) Value(p agd.Point) (sum float64) {
	for k, d := range p.X {
		sum += d*(q.g[k]+p.Image[k]/2) + q.penalty[k]*math.Abs(q.centre[k]+d)
	}
	return sum
}

func (q *quadratic) Gradient(out []float64, at agd.Point) { floats.AddTo(out, q.g, at.Image) }

func (*quadratic) Divergence(to, from agd.Point) (sum float64) {
	for k, d := range to.X {
		sum += (d - from.X[k]) * (to.Image[k] - from.Image[k])
	}
	return sum / 2
}

// Prox never adds the centre to d, which would round away a small move.
func (q *quadratic) Prox(d []float64, step float64) {
	for k, centre := range q.centre {
		d[k] = min(max(-centre, d[k]-step*q.penalty[k]), d[k]+step*q.penalty[k])
	}
}

// apply moves the model's columns of x to the centre plus d. A weight that the model sets to zero is exactly zero.
func (q *quadratic) apply(x, centre, d []float64) {
	for k, j := range q.columns {
		if x[j] = centre[j] + d[k]*q.scale[k]; d[k] == -q.centre[k] {
			x[j] = 0
		}
	}
}
