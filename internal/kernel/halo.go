package kernel

import "github.com/restartsolve/restartsolve/internal/kernel/ranks"

// On several ranks, a side has only the rank's own rows or columns, and each vector ends in a halo: places that
// other ranks fill for the length of one product. They are zero otherwise, so a sum over a vector counts nothing twice.
//
//   - For Aᵀy, the halo of y takes the duals of the rows that this rank has copies of.
//   - For Ax, each rank multiplies those copies, and sends the sums to their owners. They arrive in the halo of x,
//     where the row has an entry of 1 for each.
//
// So the passes are the same as in one process. The blocks that do not read the halo run while its values travel.

// Multiplying is a Pass that takes a product.
type Multiplying interface {
	Pass

	// Operand is the vector that it multiplies.
	Operand() []float64
}

// Operand implements Multiplying.
func (p *Product) Operand() []float64 { return p.In }

// Operand implements Multiplying.
func (p *HalpernPrimal) Operand() []float64 { return p.Y }

// Operand implements Multiplying.
func (p *HalpernDual) Operand() []float64 { return p.X }

// Operand implements Multiplying.
func (p *PrimalStep) Operand() []float64 { return p.Y }

// Operand implements Multiplying.
func (p *DualStep) Operand() []float64 { return p.X }

// halo is what a side exchanges for its product.
type halo struct {
	interior, boundary Side // the blocks that do not read the halo, and the others
	start              int   // of the halo, in the operand
	links              []link
}

// link is the exchange with one other rank. What goes there is either a product or some of the operand.
type link struct {
	rank     int
	from, to int // the places in the operand that it fills

	copies *Side   // of its rows
	lent   []int32 // positions
	out    []float64
}

// attach makes this the halo of a side, whose blocks are filled.
func (h *halo) attach(side *Side) {
	for _, b := range side.blocks {
		part := &h.interior
		if b.readsHalo {
			part = &h.boundary
		}
		part.blocks, part.work = append(part.blocks, b), part.work+side.work/len(side.blocks)
	}
	side.halo = h
}

// exchange runs a pass that multiplies, with the halo that it needs. Each message leaves while the next is made.
func (t *Team) exchange(h *halo, pass Multiplying, summing bool) (total Sums) {
	operand := pass.Operand()
	t.messages = t.messages[:0]
	for _, l := range h.links {
		t.messages = append(t.messages, ranks.Message{Rank: l.rank, Data: ranks.Bytes(operand[l.from:l.to])})
	}
	t.group.Post(nil, t.messages)
	for _, l := range h.links {
		t.messages = append(t.messages[:0], ranks.Message{Rank: l.rank, Data: ranks.Bytes(t.outgoing(l, operand))})
		t.group.Post(t.messages, nil)
	}
	total.add(t.lead(&h.interior, pass, summing))
	t.group.WaitForArrivals()
	total.add(t.lead(&h.boundary, pass, summing))
	t.group.Wait()
	clear(operand[h.start:])
	return total
}

// outgoing returns what a link sends, in its own buffer.
func (t *Team) outgoing(l link, operand []float64) []float64 {
	if l.copies != nil {
		t.partial = Product{In: operand, Out: l.out}
		t.lead(l.copies, &t.partial, false)
		return l.out[:len(l.copies.Order)]
	}
	for k, position := range l.lent {
		l.out[k] = operand[position]
	}
	return l.out
}
