package generate

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/mps"
)

// CoverEntries is the number of elements in each set.
const CoverEntries = 8

// The number of elements to cover. There are twice as many sets.
const (
	MinElements = 2 * CoverEntries
	MaxElements = 1_000_000_000
)

// WriteCover writes the relaxation of a set-covering problem, min cᵀx subject to Ax ≥ 1 and x ≥ 0, with costs from 1 to 100.
// Set j has element j/2, so that a cover exists, and others at random. So no order of the rows and columns has any locality.
func WriteCover(out io.Writer, n int, seed uint64) error {
	random := rand.NewPCG(seed, 0)
	w := mps.NewWriter(out, fmt.Sprintf("cover%d-seed%d", n, seed), "cost")
	row := func(element int) string { return "e" + strconv.Itoa(element) }
	for element := 0; element < n && w.Err() == nil; element++ {
		w.Row('G', row(element))
	}
	var elements []int
	for set := 0; set < 2*n && w.Err() == nil; set++ {
		for elements = append(elements[:0], set/2); len(elements) < CoverEntries; {
			if element := int(random.Uint64() % uint64(n)); !slices.Contains(elements, element) {
				elements = append(elements, element)
			}
		}
		column := "s" + strconv.Itoa(set)
		w.Entry(column, "cost", float64(1+random.Uint64()%100))
		for _, element := range elements {
			w.Entry(column, row(element), 1)
		}
	}
	for element := 0; element < n && w.Err() == nil; element++ {
		w.RHS(row(element), 1)
	}
	return w.Close()
}
