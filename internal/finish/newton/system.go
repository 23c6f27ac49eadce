package newton

import (
	"context"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/restartsolve/restartsolve/internal/finish/newton/ldl"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
)

// What things cost, in the units of kernel.Layout.Work.
const (
	kinkCost           = 200
	orderingCost       = 40  // an entry visited
	entryCost          = 70  // of the system, or of its factor
	multiplicationCost = 2.5 // in the factorisation
)

// The factor may have this many entries for each unit of the model's work, and freeEntries more.
const (
	mostFill    = 1
	freeEntries = 4 << 20
)

// system is Newton's, on the columns J that are between their bounds. E marks the rows whose slacks are:
//
//	⎡ 1/σ + τE   A_J  ⎤ ⎡Δy⎤   ⎡−F⎤
//	⎣   A_Jᵀ    −1/τ  ⎦ ⎣Δx⎦ = ⎣ 0⎦
//
// In this form a dense column does no harm.
type system struct {
	a       *sparse.CSC // scaled, and in the kernel's order
	active  []int32     // J
	matrix  ldl.Matrix
	factor  ldl.Factor
	right   []float64
	next    []int32
	ordered []int32 // the rows, and the columns counted on from them, in the last order that was sought

	orderCost, freshCost, wasted int // of that order, of the factorisation right after it, and of later ones beyond that
}

func newSystem(m *saddle.Model) *system { return &system{a: m.Matrix()} }

// solve sets the stepper's increase. It fails if that is beyond the budget.
func (s *system) solve(ctx context.Context, n *stepper, steps pdhg.Steps) bool {
	s.assemble(n, steps)
	fresh := s.ordered == nil || s.wasted > s.orderCost
	cost, ok := s.analyse(ctx, n, fresh)
	if !fresh && (!ok || cost-s.freshCost > s.orderCost) {
		cost, ok = s.analyse(ctx, n, true)
	}
	if !ok || cost > n.affordable {
		n.needed = leastSystems * max(cost, 2*n.affordable)
		return false
	}
	if !s.factor.Compute(ctx, &s.matrix) {
		return false
	}
	n.budget -= cost
	rows, _ := s.a.Dims()
	s.right = append(s.right[:0], make([]float64, rows+len(s.active))...)
	for i := range rows {
		s.right[i] = -n.gradient[i]
	}
	s.factor.Solve(s.right)
	copy(n.increase, s.right[:rows])
	return true
}

// analyse returns the cost of the factorisation, under a fresh order or the last.
func (s *system) analyse(ctx context.Context, n *stepper, fresh bool) (cost int, ok bool) {
	var order []int32
	if fresh {
		var work int
		order, work = ldl.Order(ctx, &s.matrix, 2*n.affordable/orderingCost)
		s.orderCost = orderingCost * (work + len(s.matrix.Index))
		if n.budget -= s.orderCost; order == nil {
			return 0, false
		}
		s.remember(order)
	} else {
		order = s.recall()
	}
	entries, multiplications, ok := s.factor.Analyse(&s.matrix, order, min(freeEntries+mostFill*n.model.Work(), n.affordable/entryCost))
	n.budget -= entryCost * (entries + len(s.matrix.Index) + 2*len(order)) / 2
	cost = entryCost*entries/2 + int(min(multiplicationCost*multiplications, 1e15))
	if s.wasted += max(0, cost-s.freshCost); fresh {
		s.freshCost, s.wasted = cost, 0
	}
	return cost, ok
}

func (s *system) remember(order []int32) {
	rows, _ := s.a.Dims()
	s.ordered = slices.Clone(order)
	for k, index := range order {
		if int(index) >= rows {
			s.ordered[k] = int32(rows) + s.active[int(index)-rows]
		}
	}
}

// recall is the last order, with the columns that have come since at its end. They cost a row of L each.
func (s *system) recall() []int32 {
	rows, columns := s.a.Dims()
	s.next = append(s.next[:0], make([]int32, columns)...)
	indexOf := s.next // counted from 1
	for k, j := range s.active {
		indexOf[j] = int32(rows+k) + 1
	}
	order := make([]int32, 0, rows+len(s.active))
	take := func(j int32) {
		if indexOf[j] > 0 {
			order, indexOf[j] = append(order, indexOf[j]-1), 0
		}
	}
	for _, index := range s.ordered {
		if int(index) < rows {
			order = append(order, index)
		} else {
			take(index - int32(rows))
		}
	}
	for _, j := range s.active {
		take(j)
	}
	return order
}

func (s *system) assemble(n *stepper, steps pdhg.Steps) {
	rows, columns := s.a.Dims()
	a, m := s.a.RawMatrix(), &s.matrix
	s.active, s.next = s.active[:0], append(s.next[:0], make([]int32, rows)...)
	for j := range columns {
		if n.x.between(j) {
			s.active = append(s.active, int32(j))
			for _, i := range a.Ind[a.Indptr[j]:a.Indptr[j+1]] {
				s.next[i]++
			}
		}
	}
	m.Start, m.Diagonal = append(m.Start[:0], 0), m.Diagonal[:0]
	for i, length := range s.next {
		diagonal := 1 / steps.Dual
		if n.s.between(i) {
			diagonal += steps.Primal
		}
		s.next[i] = m.Start[i]
		m.Start, m.Diagonal = append(m.Start, m.Start[i]+length), append(m.Diagonal, diagonal)
	}
	half := int(m.Start[rows])
	m.Index, m.Values = slices.Grow(m.Index[:0], 2*half)[:half], slices.Grow(m.Values[:0], 2*half)[:half]
	for k, j := range s.active {
		for at := a.Indptr[j]; at < a.Indptr[j+1]; at++ {
			i, value := a.Ind[at], a.Data[at]
			m.Index[s.next[i]], m.Values[s.next[i]] = int32(rows+k), value
			m.Index, m.Values = append(m.Index, int32(i)), append(m.Values, value)
			s.next[i]++
		}
		m.Start, m.Diagonal = append(m.Start, int32(len(m.Index))), append(m.Diagonal, -1/steps.Primal)
	}
}
