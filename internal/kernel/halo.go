package kernel

import "github.com/restartsolve/restartsolve/internal/kernel/ranks"

// On several ranks, sides and vectors have only the rank's own rows or columns. The blocks that need another rank's
// values multiply the halo in place of their operand. That is one more vector, of which each rank fills a part.
//
//   - For Aᵀy, it has the duals of all the rows that those columns touch.
//   - For Ax, it has each rank's partial sums of those rows, which have an entry of 1 for each.
//
// So the passes are the same as in one process. The other blocks run, and the rank fills its own part, while the rest travels.

// Multiplying is a Pass that takes a product.
type Multiplying interface {
	Pass

	// Operand points to the vector that it multiplies.
	Operand() *[]float64
}

// Operand implements Multiplying.
func (p *Product) Operand() *[]float64 { return &p.In }

// Operand implements Multiplying.
func (p *HalpernPrimal) Operand() *[]float64 { return &p.Y }

// Operand implements Multiplying.
func (p *HalpernDual) Operand() *[]float64 { return &p.X }

// Operand implements Multiplying.
func (p *PrimalStep) Operand() *[]float64 { return &p.Y }

// Operand implements Multiplying.
func (p *DualStep) Operand() *[]float64 { return &p.X }

// halo is what a side needs for its product on several ranks.
type halo struct {
	interior *Side // the blocks that multiply the operand
	boundary *Side // those that multiply values

	values   []float64
	own      *Side           // its product with the operand is the start of values
	arrivals []ranks.Message // the rest of them
	links    []link
}

// link sends another rank its part of the halo, which is the product of a side with the operand.
type link struct {
	side    *Side
	product []float64
	message []ranks.Message // one, of the product without its padding
}

// exchange runs a pass that multiplies. Each message leaves while the next is made.
func (t *Team) exchange(h *halo, pass Multiplying, summing bool) (total Sums) {
	operand := *pass.Operand()
	multiply := func(side *Side, out []float64) {
		t.partial = Product{In: operand, Out: out}
		t.lead(side, &t.partial, false)
	}
	t.group.Post(nil, h.arrivals)
	for _, l := range h.links {
		multiply(l.side, l.product)
		t.group.Post(l.message, nil)
	}
	total.add(t.lead(h.interior, pass, summing))
	multiply(h.own, h.values)
	t.group.WaitForArrivals()

	*pass.Operand() = h.values
	total.add(t.lead(h.boundary, pass, summing))
	*pass.Operand() = operand
	t.group.Wait()
	return total
}
