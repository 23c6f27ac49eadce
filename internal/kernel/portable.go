package kernel

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// portable holds the Go twins of the assembly. They run on other CPUs and under
// the noasm tag, and agree with the assembly up to the rounding of fused multiply-adds.
var portable = routines{"portable", productGo, denseProductGo, halpernPrimalGo, halpernDualGo, primalStepGo, dualStepGo}

type lanes = [Lanes]float64

// lanesAt is the slice of a vector that starts at a position.
func lanesAt(vector []float64, first int) *lanes { return (*lanes)(vector[first:]) }

// sliceCursor walks the slices of a block.
type sliceCursor struct{ Block }

// next sets out to the next slice times v.
func (c *sliceCursor) next(out *lanes, v []float64) {
	if c.runs[0].near != spread {
		c.multiply(out, v)
		return
	}
	c.runs = c.runs[1:]
	for lane := range out {
		var parts lanes
		c.multiply(&parts, v)
		out[lane] = floats.Sum(parts[:])
	}
}

// multiply sets out to the sums of the next run.
func (c *sliceCursor) multiply(out *lanes, v []float64) {
	r := c.runs[0]
	near, wide, first := Lanes*int(r.near), Lanes*int(r.wide), Lanes*int(r.values)
	*out = lanes{}
	if r.alike > 0 {
		alike := Lanes * int(r.alike)
		sumAlike(out, &c.Block, c.offsets[:alike], first, v[r.base:])
		c.offsets = c.offsets[alike:]
	}
	if near > 0 {
		addSteps(out, &c.Block, c.offsets[:near], first, v[r.base:])
	}
	if wide > 0 {
		addSteps(out, &c.Block, c.index[:wide], first+near, v)
	}
	c.runs, c.offsets, c.index = c.runs[1:], c.offsets[near:], c.index[wide:]
}

// sumAlike adds up each lane's gathers, and multiplies them by its value once.
func sumAlike(out *lanes, b *Block, offsets []uint16, first int, v []float64) {
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for ; len(offsets) >= Lanes; offsets = offsets[Lanes:] {
		s0, s1, s2, s3 = s0+v[offsets[0]], s1+v[offsets[1]], s2+v[offsets[2]], s3+v[offsets[3]]
		s4, s5, s6, s7 = s4+v[offsets[4]], s5+v[offsets[5]], s6+v[offsets[6]], s7+v[offsets[7]]
	}
	addSteps(out, b, []uint16{0, 1, 2, 3, 4, 5, 6, 7}, first, []float64{s0, s1, s2, s3, s4, s5, s6, s7})
}

// addSteps takes the block's values from the given one on.
func addSteps[Index uint16 | int32](sums *lanes, b *Block, index []Index, first int, v []float64) {
	switch {
	case b.codes != nil:
		addCoded(sums, index, b.codes[first:], b.values, v)
	case b.singles != nil:
		addLanes(sums, index, b.singles[first:], v)
	default:
		addLanes(sums, index, b.values[first:], v)
	}
}

func addLanes[Index uint16 | int32, Value float32 | float64](sums *lanes, index []Index, values []Value, v []float64) {
	s0, s1, s2, s3, s4, s5, s6, s7 := sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7] // an array would not stay in registers
	for ; len(index) >= Lanes && len(values) >= Lanes; index, values = index[Lanes:], values[Lanes:] {
		s0 += float64(values[0]) * v[index[0]]
		s1 += float64(values[1]) * v[index[1]]
		s2 += float64(values[2]) * v[index[2]]
		s3 += float64(values[3]) * v[index[3]]
		s4 += float64(values[4]) * v[index[4]]
		s5 += float64(values[5]) * v[index[5]]
		s6 += float64(values[6]) * v[index[6]]
		s7 += float64(values[7]) * v[index[7]]
	}
	*sums = lanes{s0, s1, s2, s3, s4, s5, s6, s7}
}

func addCoded[Index uint16 | int32](sums *lanes, index []Index, codes []uint16, table, v []float64) {
	s0, s1, s2, s3, s4, s5, s6, s7 := sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]
	for ; len(index) >= Lanes && len(codes) >= Lanes; index, codes = index[Lanes:], codes[Lanes:] {
		s0 += table[codes[0]] * v[index[0]]
		s1 += table[codes[1]] * v[index[1]]
		s2 += table[codes[2]] * v[index[2]]
		s3 += table[codes[3]] * v[index[3]]
		s4 += table[codes[4]] * v[index[4]]
		s5 += table[codes[5]] * v[index[5]]
		s6 += table[codes[6]] * v[index[6]]
		s7 += table[codes[7]] * v[index[7]]
	}
	*sums = lanes{s0, s1, s2, s3, s4, s5, s6, s7}
}

func clamp(v, lower, upper float64) float64 { return min(max(v, lower), upper) }

func productGo(b *Block, p *Product) {
	cursor := sliceCursor{*b}
	for first := b.From; first < b.To; first += Lanes {
		cursor.next(lanesAt(p.Out, first), p.In)
	}
}

func denseProductGo(b *Block, p *denseProduct) {
	clear(b.Of(p.Out))
	for from := b.From; from < b.To; from += panel {
		values := b.values[(from-b.From)*b.depth:]
		for _, k := range p.support {
			floats.AddScaled(p.Out[from:from+panel], p.In[k], values[int(k)*panel:][:panel])
		}
	}
}

func halpernPrimalGo(b *Block, p *HalpernPrimal) {
	cursor := sliceCursor{*b}
	var product lanes
	for j := b.From; j < b.To; j += Lanes {
		cursor.next(&product, p.Y)
		cost, lower, upper := p.Cost.lanesAt(b, j), p.Lower.lanesAt(b, j), p.Upper.lanesAt(b, j)
		anchor, reflected := lanesAt(p.Anchor, j), lanesAt(p.Reflected, j)
		for k, aty := range &product {
			x := anchor[k] + p.Weight*(reflected[k]-anchor[k])
			reflected[k] = 2*clamp(x+p.Step*(aty-cost[k]), lower[k], upper[k]) - x
		}
	}
}

func halpernDualGo(b *Block, p *HalpernDual) {
	cursor := sliceCursor{*b}
	var product lanes
	for i := b.From; i < b.To; i += Lanes {
		cursor.next(&product, p.X)
		lower, upper, anchor, y := p.Lower.lanesAt(b, i), p.Upper.lanesAt(b, i), lanesAt(p.Anchor, i), lanesAt(p.Y, i)
		for k, ax := range &product {
			next := clamp(0, y[k]+p.Step*(lower[k]-ax), y[k]+p.Step*(upper[k]-ax))
			y[k] = anchor[k] + p.Weight*(2*next-y[k]-anchor[k])
		}
	}
}

func primalStepGo(b *Block, p *PrimalStep) (distance float64, changes int) {
	cursor := sliceCursor{*b}
	var product lanes
	for first := b.From; first < b.To; first += Lanes {
		cursor.next(&product, p.Y)
		cost, lower, upper := p.Cost.lanesAt(b, first), p.Lower.lanesAt(b, first), p.Upper.lanesAt(b, first)
		var mask BoundMask
		for k, aty := range &product {
			j := first + k
			x := p.From[j]
			next := clamp(x+p.Step*(aty-cost[k]), lower[k], upper[k])
			mean := next + p.Keep*(p.Mean[j]-next)
			moved := mean - p.Anchor[j]
			p.Next[j], p.Reflected[j], p.Mean[j] = next, 2*next-x, mean
			distance += moved * moved
			mask |= laneMask(next, lower[k], upper[k]) << k
		}
		flipped := mask ^ p.AtBound[first/Lanes]
		changes += bits.OnesCount8(uint8(flipped | flipped>>Lanes))
		p.AtBound[first/Lanes] = mask
	}
	return distance, changes
}

func dualStepGo(b *Block, p *DualStep) (distance float64) {
	cursor := sliceCursor{*b}
	var product lanes
	for first := b.From; first < b.To; first += Lanes {
		cursor.next(&product, p.X)
		lower, upper := p.Lower.lanesAt(b, first), p.Upper.lanesAt(b, first)
		for k, ax := range &product {
			i := first + k
			y := p.From[i]
			next := clamp(0, y+p.Step*(lower[k]-ax), y+p.Step*(upper[k]-ax))
			mean := next + p.Keep*(p.Mean[i]-next)
			moved := mean - p.Anchor[i]
			p.Next[i], p.Mean[i] = next, mean
			distance += moved * moved
		}
	}
	return distance
}
