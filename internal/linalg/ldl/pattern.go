package ldl

import "fmt"

// Pattern is the lower triangle of a symmetric matrix by columns, in the caller's numbering.
// Each column holds its diagonal first; the other rows are in any order, and may repeat, which adds their values.
type Pattern struct {
	Start []int // column j is Index[Start[j]:Start[j+1]]
	Index []int32
}

func (p Pattern) check(n int) error {
	if n == 0 && len(p.Start) == 0 {
		return nil
	}
	if len(p.Start) != n+1 {
		return fmt.Errorf("the pattern has %d columns, and the order %d", len(p.Start)-1, n)
	}
	for j := range n {
		from, to := p.Start[j], p.Start[j+1]
		if from < 0 || to <= from || to > len(p.Index) || int(p.Index[from]) != j {
			return fmt.Errorf("column %d of the pattern does not start with its diagonal", j)
		}
		for _, i := range p.Index[from+1 : to] {
			if i < 0 || int(i) >= n || int(i) == j {
				return fmt.Errorf("column %d of the pattern has row %d, which is its diagonal again or outside its %d rows", j, i, n)
			}
		}
	}
	return nil
}

func checkOrder(order []int32) error {
	seen := make([]bool, len(order))
	for k, j := range order {
		if j < 0 || int(j) >= len(order) || seen[j] {
			return fmt.Errorf("the order is not a permutation: pivot %d is column %d", k, j)
		}
		seen[j] = true
	}
	return nil
}

// permuted is the lower triangle in pivot order, both ways.
type permuted struct {
	byRow, byColumn lists[int32]
	source          []int // the place in the caller's values of each item of byRow
}

func permute(p Pattern, order []int32) *permuted {
	n := len(order)
	rank := make([]int32, n)
	for k, j := range order {
		rank[j] = int32(k)
	}
	rowSizes, columnSizes := make([]int, n+2), make([]int, n+2)
	for j, b := range rank {
		for _, i := range p.Index[p.Start[j]:p.Start[j+1]] {
			rowSizes[max(rank[i], b)+2]++
			columnSizes[min(rank[i], b)+2]++
		}
	}
	a := &permuted{byRow: newLists[int32](rowSizes), byColumn: newLists[int32](columnSizes)}
	a.source = make([]int, len(a.byRow.items))
	for j, b := range rank {
		for q := p.Start[j]; q < p.Start[j+1]; q++ {
			row, column := max(rank[p.Index[q]], b), min(rank[p.Index[q]], b)
			a.source[a.byRow.add(row, column)] = q
			a.byColumn.add(column, row)
		}
	}
	return a
}
