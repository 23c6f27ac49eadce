package ldl

import (
	"context"
	"math"
	"slices"
)

// node is a variable of the quotient graph or, once it is eliminated, an element: the clique that it left.
type node struct {
	variables, elements []int32
	size                int32 // variables that it stands for; 0 once it is gone, or an element
	degree              int32 // of an element, the size of its clique, or −1 once it is absorbed
	mark, outside       int32 // outside is the part of an element that is not in the clique numbered mark
	hash                int32

	previous, next int32 // in the list of its degree
	follower, last int32 // the chain of the variables that it stands for
}

type graph struct {
	nodes    []node
	byDegree []int32
	byHash   []int32
	least    int32
	clique   int32 // counts the marks
	order    []int32
	work     int
}

// Order finds an order with little fill, by approximate minimum degree (Amestoy, Davis and Duff, 1996).
// It gives up, with nil, once it has visited mostWork entries or ctx has ended.
func Order(ctx context.Context, a *Matrix, mostWork int) (order []int32, work int) {
	n := int32(len(a.Diagonal))
	g := graph{nodes: make([]node, n), byDegree: slices.Repeat([]int32{-1}, int(n)+1), byHash: slices.Repeat([]int32{-1}, int(n))}
	var dense []int32 // dense rows, which are ordered last
	lists, room := slices.Clone(a.Index), make([]int32, 4*n)
	for k := range n {
		from, to := a.Start[k], a.Start[k+1]
		if float64(to-from) > 16+10*math.Sqrt(float64(n)) {
			dense = append(dense, k)
			continue
		}
		g.nodes[k] = node{variables: lists[from:to:to], elements: room[4*k : 4*k : 4*k+4], size: 1, follower: -1, last: k}
		g.enlist(k, to-from)
	}
	for len(g.order)+len(dense) < int(n) {
		for g.byDegree[g.least] < 0 {
			g.least++
		}
		if g.eliminate(g.byDegree[g.least]); g.work > mostWork || ctx.Err() != nil {
			return nil, g.work
		}
	}
	return append(g.order, dense...), g.work
}

func (g *graph) enlist(k, degree int32) {
	v := &g.nodes[k]
	v.degree, v.previous, v.next = degree, -1, g.byDegree[degree]
	if v.next >= 0 {
		g.nodes[v.next].previous = k
	}
	g.byDegree[degree], g.least = k, min(g.least, degree)
}

func (g *graph) delist(v *node) {
	if v.next >= 0 {
		g.nodes[v.next].previous = v.previous
	}
	if v.previous >= 0 {
		g.nodes[v.previous].next = v.next
	} else {
		g.byDegree[v.degree] = v.next
	}
}

func (g *graph) emit(k int32) {
	for g.nodes[k].size = 0; k >= 0; k = g.nodes[k].follower {
		g.order = append(g.order, k)
	}
}

func (g *graph) eliminate(p int32) {
	pivot := &g.nodes[p]
	g.delist(pivot)
	g.emit(p)
	clique := g.gather(pivot)
	g.measureElements(clique)
	for _, k := range clique {
		g.prune(k, p)
	}
	for _, k := range clique {
		g.mergeTwins(g.nodes[k].hash)
	}
	pivot.variables, pivot.elements, pivot.degree = slices.DeleteFunc(clique, func(k int32) bool { return g.nodes[k].size == 0 }), nil, 0
	for _, k := range pivot.variables {
		pivot.degree += g.nodes[k].size
	}
	for _, k := range pivot.variables {
		v := &g.nodes[k]
		g.enlist(k, min(v.degree+pivot.degree, int32(len(g.nodes)-len(g.order)))-v.size)
	}
}

// gather marks and returns the pivot's neighbours, and absorbs its elements.
func (g *graph) gather(pivot *node) (clique []int32) {
	g.clique++
	add := func(variables []int32) {
		g.work += len(variables)
		for _, k := range variables {
			if v := &g.nodes[k]; v.size > 0 && v.mark != g.clique {
				v.mark, clique = g.clique, append(clique, k)
				g.delist(v)
			}
		}
	}
	clique = pivot.variables[:0]
	add(pivot.variables)
	for _, e := range pivot.elements {
		add(g.nodes[e].variables)
		g.nodes[e].variables, g.nodes[e].degree = nil, -1
	}
	return clique
}

func (g *graph) measureElements(clique []int32) {
	for _, k := range clique {
		v := &g.nodes[k]
		for _, e := range v.elements {
			element := &g.nodes[e]
			if element.mark != g.clique {
				element.mark, element.outside = g.clique, element.degree
			}
			element.outside -= v.size
		}
	}
}

// prune drops what the pivot's clique covers from a variable's lists, and bounds its degree outside that clique.
func (g *graph) prune(k, pivot int32) {
	v := &g.nodes[k]
	g.work += 4 + 2*len(v.elements) + len(v.variables)
	var degree, hash int
	elements, variables := v.elements[:0], v.variables[:0]
	for _, e := range v.elements {
		if element := &g.nodes[e]; element.outside > 0 {
			elements, degree, hash = append(elements, e), degree+int(element.outside), hash+int(e)
		} else {
			element.variables, element.degree = nil, -1
		}
	}
	for _, other := range v.variables {
		if w := &g.nodes[other]; w.size > 0 && w.mark != g.clique {
			variables, degree, hash = append(variables, other), degree+int(w.size), hash+int(other)
		}
	}
	if degree == 0 { // it adds no fill
		g.emit(k)
		return
	}
	elements = append(elements, pivot)
	v.elements, v.variables = elements, variables
	v.degree, v.hash = int32(min(int(v.degree), degree)), int32(hash%len(g.nodes))
	v.next, g.byHash[v.hash] = g.byHash[v.hash], k
}

// mergeTwins makes one variable of those in a bucket that have the same neighbours.
func (g *graph) mergeTwins(hash int32) {
	for k := g.byHash[hash]; k >= 0; k = g.nodes[k].next {
		v := &g.nodes[k]
		for other := v.next; other >= 0 && v.size > 0; other = g.nodes[other].next {
			g.work++
			if w := &g.nodes[other]; w.size > 0 && slices.Equal(v.elements, w.elements) && slices.Equal(v.variables, w.variables) {
				g.nodes[v.last].follower, v.last = other, w.last
				v.size, w.size = v.size+w.size, 0
			}
		}
	}
	g.byHash[hash] = -1
}
