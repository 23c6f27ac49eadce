// Package order finds fill-reducing orderings for sparse symmetric factorisations, and counts what they cost.
package order

import (
	"context"
	"math"
	"slices"
)

// Graph is the pattern of a symmetric matrix, without its diagonal and without repeats.
// The neighbours of v are Index[Start[v]:Start[v+1]], in any order. This package never modifies one.
type Graph struct {
	Start []int
	Index []int32
}

func (g Graph) size() int                  { return max(len(g.Start)-1, 0) }
func (g Graph) degree(v int32) int         { return g.Start[v+1] - g.Start[v] }
func (g Graph) neighbours(v int32) []int32 { return g.Index[g.Start[v]:g.Start[v+1]] }

// none stands for no node.
const none = -1

// filled returns n copies of value.
func filled(n int, value int32) []int32 { return slices.Repeat([]int32{value}, n) }

// tooLarge reports whether g and the room to eliminate it would overflow 32-bit offsets.
func (g Graph) tooLarge() bool { return len(g.Index)+2*g.size() > math.MaxInt32/3*2 }

// meter counts work, in units of about a nanosecond, against a budget.
type meter struct {
	ctx        context.Context
	work, most int
	nextPoll   int
}

// exhausted reports whether the budget is spent or the context has ended.
func (m *meter) exhausted() bool {
	const pollEvery = 100_000
	if m.work >= m.nextPoll {
		if m.ctx.Err() != nil {
			return true
		}
		m.nextPoll = m.work + pollEvery
	}
	return m.work > m.most
}
