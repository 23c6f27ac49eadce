package presolve

import "math"

// mix scatters the bits of two words. It ends as SplitMix64 does.
func mix(a, b uint64) uint64 {
	h := (a + 1) * 0x9e3779b97f4a7c15
	h = (h^h>>32)*0x9e3779b97f4a7c15 ^ b // else the sign bits of a and b would cancel
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// eachParallel calls merge where vector k is ratio times an earlier one. merge may remove either of the two.
func (s *side) eachParallel(merge func(first, k int32, ratio float64)) {
	firstOf := newTable(len(s.at))
	dense := make([]float64, len(s.other.at))
	for k := range int32(len(s.at)) {
		if v := &s.at[k]; v.removed || v.length == 0 {
			continue
		}
		first, seen := firstOf.slot(shapeOf(s.live(k)))
		if seen {
			if ratio, ok := ratioOf(s.live(*first), s.live(k), dense); ok {
				merge(*first, k, ratio)
			}
		}
		if !seen || s.at[*first].removed {
			*first = k
		}
	}
}

// shapeOf hashes entries, whatever their order and scale.
func shapeOf(entries []entry) (hash uint64) {
	lead := entries[0]
	for _, e := range entries {
		if e.index < lead.index {
			lead = e
		}
	}
	for _, e := range entries {
		hash += mix(uint64(e.index), uint64(math.Float32bits(float32(e.value/lead.value))))
	}
	return hash
}

// ratioOf finds b = ratio·a. dense is all zeros, before and after.
func ratioOf(a, b []entry, dense []float64) (ratio float64, ok bool) {
	for _, e := range a {
		dense[e.index] = e.value
	}
	ratio = b[0].value / dense[b[0].index]
	ok = len(a) == len(b) && math.Abs(ratio) <= mostGrowth && math.Abs(ratio) >= 1/mostGrowth
	for _, e := range b {
		ok = ok && sum(e.value, -ratio*dense[e.index]) == 0
	}
	for _, e := range a {
		dense[e.index] = 0
	}
	return ratio, ok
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
