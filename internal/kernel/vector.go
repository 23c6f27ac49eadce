package kernel

import (
	"unsafe"
)

const cacheLine = 64

// Len is the length of the side's vectors: its rows, padded to whole slices.
func (s *Side) Len() int { return s.length }

func padded(n, unit int) int { return (n + unit - 1) / unit * unit }

// NewVector returns zeros, one for each position of the side.
func (s *Side) NewVector() []float64 { return aligned(s.Len()) }

// Arrange returns a new vector that holds value(row) at each row's position, and zeros in the padding.
func (s *Side) Arrange(value func(row int) float64) []float64 {
	vector := s.NewVector()
	for position, row := range s.Order {
		vector[position] = value(int(row))
	}
	return vector
}

// Collect is the reverse of Arrange: it returns a new slice of the vector's values in the model's order.
func (s *Side) Collect(vector []float64) []float64 {
	values := make([]float64, len(s.Order))
	for position, row := range s.Order {
		values[row] = vector[position]
	}
	return values
}

// Positions returns the inverse of Order, in a new slice.
func (s *Side) Positions() []int32 {
	positions := make([]int32, len(s.Order))
	for position, row := range s.Order {
		positions[row] = int32(position)
	}
	return positions
}

// aligned returns n zeros that start a cache line, so that no slice straddles two.
func aligned(n int) []float64 {
	buffer := allocate[float64](n + Lanes)
	skip := int(-uintptr(unsafe.Pointer(&buffer[0])) % cacheLine / unsafe.Sizeof(buffer[0]))
	return buffer[skip : skip+n : skip+n]
}

// Of is the block's part of a vector, not a copy.
func (b *Block) Of(vector []float64) []float64 { return vector[b.From:b.To] }
