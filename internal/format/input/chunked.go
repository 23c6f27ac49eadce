package input

import "iter"

const chunkLength = 1024

// ChunkedSlice is a list that grows without moving what it holds. The size of an input is
// not known until its end, and with append a third of the reading is copying.
type ChunkedSlice[T any] struct {
	chunks []*[chunkLength]T
	count  int
}

// Push adds an item at the end.
func (p *ChunkedSlice[T]) Push(item T) {
	if p.count%chunkLength == 0 {
		p.chunks = append(p.chunks, new([chunkLength]T))
	}
	*p.At(p.count) = item
	p.count++
}

// Len is the number of items.
func (p *ChunkedSlice[T]) Len() int { return p.count }

// At points to the k-th item. The pointer stays valid as the slice grows.
func (p *ChunkedSlice[T]) At(k int) *T { return &p.chunks[uint(k)/chunkLength][uint(k)%chunkLength] }

// All yields the items in order.
func (p *ChunkedSlice[T]) All() iter.Seq2[int, *T] {
	return func(yield func(int, *T) bool) {
		for k := range p.count {
			if !yield(k, p.At(k)) {
				return
			}
		}
	}
}
