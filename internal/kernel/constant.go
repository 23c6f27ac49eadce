package kernel

import "math"

// Constant is a vector that no pass changes, such as the costs or a bound. Where a block only
// repeats the vector's first slice, as bounds of 0 and ∞ mostly do, a pass reads that slice in its place.
type Constant struct {
	values []float64
	masks  []int // by block: position j is read at j & mask
}

// Constant wraps a vector of the side, which must not change afterwards.
func (s *Side) Constant(vector []float64) Constant {
	c := Constant{vector, make([]int, len(s.blocks))}
	for k := range s.blocks {
		c.masks[k] = -1
		if repeatsFirstSlice(vector, &s.blocks[k]) {
			c.masks[k] = Lanes - 1
		}
	}
	return c
}

func repeatsFirstSlice(vector []float64, b *Block) bool {
	for j := b.From; j < b.To; j++ {
		if math.Float64bits(vector[j]) != math.Float64bits(vector[j&(Lanes-1)]) {
			return false
		}
	}
	return true
}

// lanesAt is what a block reads for the slice that starts at a position.
func (c Constant) lanesAt(b *Block, first int) *lanes {
	return lanesAt(c.values, first&c.masks[b.number])
}
