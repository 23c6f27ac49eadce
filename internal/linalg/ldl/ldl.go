// Package ldl factors sparse quasi-definite matrices as L·D·Lᵀ.
package ldl

import (
	"context"
	"errors"
	"math"
)

// Pattern is the lower triangle of a symmetric matrix by columns. Each column holds its diagonal first.
type Pattern struct {
	Start []int
	Index []int32
}

// Symbolic is the structure of a factor.
type Symbolic struct {
	pattern       Pattern
	order         []int32
	upper         [][][2]int // by permuted column: row, position in the values
	parent, start []int
	flops         float64
}

// Analyse does the symbolic work for an order.
func Analyse(ctx context.Context, p Pattern, order []int32) (*Symbolic, error) {
	n := len(order)
	s := &Symbolic{pattern: p, order: order, upper: make([][][2]int, n), parent: make([]int, n), start: make([]int, n+1)}
	rank, seen := make([]int, n), make([]int, n)
	for k, j := range order {
		rank[j] = k
	}
	for j := range n {
		for q := p.Start[j]; q < p.Start[j+1]; q++ {
			a, b := rank[j], rank[p.Index[q]]
			s.upper[max(a, b)] = append(s.upper[max(a, b)], [2]int{min(a, b), q})
		}
	}
	for k := range n {
		s.parent[k], seen[k] = -1, k
		for _, e := range s.upper[k] {
			for i := e[0]; seen[i] != k; i = s.parent[i] {
				if s.parent[i] < 0 {
					s.parent[i] = k
				}
				s.start[i+1]++
				seen[i] = k
			}
		}
	}
	for k := range n {
		s.flops += float64(s.start[k+1] * s.start[k+1])
		s.start[k+1] += s.start[k]
	}
	return s, ctx.Err()
}

// Entries is the size of the factor.
func (s *Symbolic) Entries() int { return s.start[len(s.order)] + len(s.order) }

// Flops is the work of a Compute.
func (s *Symbolic) Flops() float64 { return s.flops }

// Bytes is what a Factor allocates.
func (s *Symbolic) Bytes(int) int { return 12*s.Entries() + 56*len(s.order) }

// Factor is a numeric factor.
type Factor struct {
	*Symbolic
	signs            []int8
	rows             []int32
	l, d, y, r       []float64
	end, seen, stack []int
}

// NewFactor takes the sign that the pivot of each column must have, in the caller's numbering.
func NewFactor(s *Symbolic, signs []int8, _ int) *Factor {
	n := len(s.order)
	return &Factor{s, signs, make([]int32, s.start[n]), make([]float64, s.start[n]), make([]float64, n), make([]float64, n), make([]float64, n), make([]int, n), make([]int, n), make([]int, n)}
}

// Compute factors the matrix.
func (f *Factor) Compute(ctx context.Context, values []float64) (replaced int, err error) {
	n := len(f.order)
	clear(f.y)
	for k := range n {
		top := n
		f.seen[k], f.end[k] = k, f.start[k]
		for _, e := range f.upper[k] {
			f.y[e[0]] += values[e[1]]
			depth := 0
			for i := e[0]; f.seen[i] != k; i = f.parent[i] {
				f.stack[depth], f.seen[i] = i, k
				depth++
			}
			top -= depth
			copy(f.stack[top:], f.stack[:depth])
		}
		d, terms := f.y[k], math.Abs(f.y[k])
		f.y[k] = 0
		for _, i := range f.stack[top:] {
			y := f.y[i]
			f.y[i] = 0
			for q := f.start[i]; q < f.end[i]; q++ {
				f.y[f.rows[q]] -= f.l[q] * y
			}
			l := y / f.d[i]
			d -= l * y
			terms += math.Abs(l * y)
			f.rows[f.end[i]], f.l[f.end[i]] = int32(k), l
			f.end[i]++
		}
		if d-d != 0 {
			return replaced, errors.New("the factor overflowed")
		}
		if sign := float64(f.signs[f.order[k]]); d*sign <= 1e-14*terms {
			d = sign * 1e128
			replaced++
		}
		f.d[k] = d
	}
	return replaced, ctx.Err()
}

// Solve overwrites b with the solution.
func (f *Factor) Solve(b []float64) {
	for k, j := range f.order {
		f.y[k] = b[j]
	}
	for k := range f.order {
		for q := f.start[k]; q < f.start[k+1]; q++ {
			f.y[f.rows[q]] -= f.l[q] * f.y[k]
		}
	}
	for k := len(f.order) - 1; k >= 0; k-- {
		x := f.y[k] / f.d[k]
		for q := f.start[k]; q < f.start[k+1]; q++ {
			x -= f.l[q] * f.y[f.rows[q]]
		}
		f.y[k], b[f.order[k]] = x, x
	}
}

// Refine solves with refinement, and returns ‖b − A·x‖∞.
func (f *Factor) Refine(values, b, x []float64) (residual float64) {
	clear(x)
	copy(f.r, b)
	for range 3 {
		f.Solve(f.r)
		for j, dx := range f.r {
			x[j] += dx
		}
		copy(f.r, b)
		for j := range x {
			for q := f.pattern.Start[j]; q < f.pattern.Start[j+1]; q++ {
				i := int(f.pattern.Index[q])
				f.r[i] -= values[q] * x[j]
				if i != j {
					f.r[j] -= values[q] * x[i]
				}
			}
		}
	}
	for _, r := range f.r {
		residual = max(residual, math.Abs(r))
	}
	return residual
}

// Close releases the factor.
func (f *Factor) Close() { f.l, f.rows = nil, nil }
