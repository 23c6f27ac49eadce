// Package generate writes seeded models. A seed gives the same model on every machine.
package generate

import (
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/restartsolve/restartsolve/internal/mps"
)

// The sizes of a QAP. At the largest, the columns still fit an int32.
const (
	MinQAPSize = 2
	MaxQAPSize = 256
)

// QAP places n facilities at n sites, at a cost of flow times distance for each pair.
type QAP struct {
	name     string
	flow     [][]int // between facilities
	distance [][]int // between sites
}

// NewQAP draws an instance in the manner of Nugent's, from which qap15 comes: sites on a
// grid at Manhattan distances, and symmetric flows, zero for a third of the pairs and else 1 to 10.
func NewQAP(n int, seed uint64) QAP {
	random := rand.NewPCG(seed, 0) // its stream is specified, unlike that of Rand's methods
	width := 1
	for width*width < n {
		width++
	}
	q := QAP{fmt.Sprintf("qap%d-seed%d", n, seed), make([][]int, n), make([][]int, n)}
	for i := range n {
		q.flow[i], q.distance[i] = make([]int, n), make([]int, n)
		for k := range i {
			flow := max(0, int(random.Uint64()%15)-4)
			distance := i/width - k/width + max(i%width-k%width, k%width-i%width)
			q.flow[i][k], q.flow[k][i] = flow, flow
			q.distance[i][k], q.distance[k][i] = distance, distance
		}
	}
	return q
}

// pairCost is that of facility i at site j together with facility k at site l.
func (q QAP) pairCost(i, j, k, l int) int { return 2 * q.flow[i][k] * q.distance[j][l] }

// WriteRelaxation writes the Adams–Johnson relaxation. With xᵢⱼ for facility i at
// site j, and yᵢⱼₖₗ = yₖₗᵢⱼ for the product xᵢⱼxₖₗ, its rows are
//
//	Σⱼ xᵢⱼ = 1,   Σᵢ xᵢⱼ = 1,   Σₗ yᵢⱼₖₗ = xᵢⱼ for k ≠ i,   Σₖ yᵢⱼₖₗ = xᵢⱼ for l ≠ j.
func (q QAP) WriteRelaxation(out io.Writer) error {
	n := len(q.flow)
	w := mps.NewWriter(out, q.name, "cost")
	for i := range n {
		w.Row('E', facilityRow(i))
		w.Row('E', siteRow(i))
	}
	q.eachPlacement(w, func(i, j int) {
		q.eachLinkRow(i, j, func(row string) { w.Row('E', row) })
	})
	q.eachPlacement(w, func(i, j int) {
		x := fmt.Sprintf("x%d_%d", i, j)
		w.Entry(x, facilityRow(i), 1)
		w.Entry(x, siteRow(j), 1)
		q.eachLinkRow(i, j, func(row string) { w.Entry(x, row, -1) })
	})
	q.eachPlacement(w, func(i, j int) {
		for k := i + 1; k < n; k++ {
			for l := range n {
				if l != j {
					q.writeProduct(w, i, j, k, l)
				}
			}
		}
	})
	for i := range n {
		w.RHS(facilityRow(i), 1)
		w.RHS(siteRow(i), 1)
	}
	return w.Close()
}

// eachPlacement visits every facility and site, unless writing fails.
func (q QAP) eachPlacement(w *mps.Writer, visit func(i, j int)) {
	n := len(q.flow)
	for p := 0; p < n*n && w.Err() == nil; p++ {
		visit(p/n, p%n)
	}
}

// eachLinkRow visits the rows that tie xᵢⱼ to its products.
func (q QAP) eachLinkRow(i, j int, visit func(row string)) {
	for other := range q.flow {
		if other != i {
			visit(withFacilityRow(i, j, other))
		}
		if other != j {
			visit(withSiteRow(i, j, other))
		}
	}
}

func (q QAP) writeProduct(w *mps.Writer, i, j, k, l int) {
	y := fmt.Sprintf("y%d_%d_%d_%d", i, j, k, l)
	if cost := q.pairCost(i, j, k, l); cost != 0 {
		w.Entry(y, "cost", float64(cost))
	}
	w.Entry(y, withFacilityRow(i, j, k), 1)
	w.Entry(y, withSiteRow(i, j, l), 1)
	w.Entry(y, withFacilityRow(k, l, i), 1)
	w.Entry(y, withSiteRow(k, l, j), 1)
}

func facilityRow(i int) string           { return fmt.Sprintf("facility%d", i) }
func siteRow(j int) string               { return fmt.Sprintf("site%d", j) }
func withFacilityRow(i, j, k int) string { return fmt.Sprintf("f%d_%d_%d", i, j, k) }
func withSiteRow(i, j, l int) string     { return fmt.Sprintf("s%d_%d_%d", i, j, l) }
