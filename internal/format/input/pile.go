package input

import "iter"

const pileChunk = 1024

// Pile is a list that grows without moving what it holds. The size of an input is
// not known until its end, and with append a third of the reading is copying.
type Pile[T any] struct {
	chunks []*[pileChunk]T
	count  int
}

// Push adds an item at the end.
func (p *Pile[T]) Push(item T) {
	if p.count%pileChunk == 0 {
		p.chunks = append(p.chunks, new([pileChunk]T))
	}
	*p.At(p.count) = item
	p.count++
}

// Len is the number of items.
func (p *Pile[T]) Len() int { return p.count }

// At is the k-th item.
func (p *Pile[T]) At(k int) *T { return &p.chunks[uint(k)/pileChunk][uint(k)%pileChunk] }

// All yields the items in order.
func (p *Pile[T]) All() iter.Seq2[int, *T] {
	return func(yield func(int, *T) bool) {
		for k := range p.count {
			if !yield(k, p.At(k)) {
				return
			}
		}
	}
}
