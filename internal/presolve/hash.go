package presolve

import (
	"math"
	"math/bits"
)

// mix scatters the bits of two words. It ends as SplitMix64 does.
func mix(a, b uint64) uint64 {
	h := (a + 1) * 0x9e3779b97f4a7c15
	h = (h^h>>32)*0x9e3779b97f4a7c15 ^ b // else the sign bits of a and b would cancel
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// weigh hashes a value with a key that is already well mixed, in one multiplication.
func weigh(key uint64, value float64) uint64 {
	high, low := bits.Mul64(key, math.Float64bits(value)^0x9e3779b97f4a7c15)
	return high ^ low
}

// sieve remembers hashes by one bit each, so it stays in the cache where a table would not. It may take a new hash for a known one.
type sieve []uint64

func newSieve(most int) sieve { return make(sieve, 1<<bits.Len(uint(most/4))) }

func (s sieve) place(hash uint64) (word *uint64, bit uint64) {
	return &s[hash>>6&uint64(len(s)-1)], 1 << (hash & 63)
}

func (s sieve) has(hash uint64) bool {
	word, bit := s.place(hash)
	return *word&bit != 0
}

func (s sieve) add(hash uint64) {
	word, bit := s.place(hash)
	*word |= bit
}

// leastDistinct is a close lower bound on the number of different hashes.
func leastDistinct(hashes []uint64) (count int) {
	s := newSieve(len(hashes))
	for _, hash := range hashes {
		s.add(hash)
	}
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// table maps hashes to numbers. Its keys are already well mixed, so it needs no hashing of its own, as a map would do.
type table struct {
	keys   []uint64
	values []int32
}

func newTable(most int) table {
	size := 2
	for size < most+most/2+1 {
		size *= 2
	}
	return table{make([]uint64, size), make([]int32, size)}
}

// slot finds a key's value, or makes room for it.
func (t table) slot(key uint64) (value *int32, found bool) {
	key, mask := key|1<<63, uint64(len(t.keys)-1)
	at := key & mask
	for t.keys[at] != key && t.keys[at] != 0 {
		at = (at + 1) & mask
	}
	found, t.keys[at] = t.keys[at] == key, key
	return &t.values[at], found
}
