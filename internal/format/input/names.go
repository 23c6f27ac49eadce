package input

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"strconv"
	"strings"
)

// Names numbers distinct names in the order that they come. A look-up is most of the cost
// of reading a large model, so a short name is found in one visit to memory.
type Names struct {
	list   ChunkedSlice[string]
	slots  []nameSlot
	text   strings.Builder // many names share one allocation
	recent int
	seed   maphash.Seed
	spread uint64
}

// nameSlot holds a name of up to eight bytes in its key, and else a hash.
type nameSlot struct {
	key            uint64
	number, length uint32 // counted from 1; of the name
}

// NewNames returns an empty list.
func NewNames() *Names {
	return &Names{slots: make([]nameSlot, 64), seed: maphash.MakeSeed(), spread: rand.Uint64() | 1}
}

// Len is the number of names.
func (n *Names) Len() int { return n.list.Len() }

// At is the k-th name.
func (n *Names) At(k int) string { return *n.list.At(k) }

// All returns the names in order.
func (n *Names) All() []string {
	all := make([]string, n.Len())
	for k, name := range n.list.All() {
		all[k] = *name
	}
	return all
}

func (n *Names) home(key uint64) int {
	high, low := bits.Mul64(key, n.spread)
	return int((high^low)*n.spread>>32) & (len(n.slots) - 1)
}

// slot returns that of the name, or else the empty one where it belongs, and its key.
func (n *Names) slot(name []byte) (*nameSlot, uint64) {
	var key uint64
	switch {
	case len(name) > 8:
		key = maphash.Bytes(n.seed, name)
	case cap(name) >= 8:
		key = binary.LittleEndian.Uint64(name[:8]) & (1<<(8*len(name)) - 1)
	default:
		for k, c := range name {
			key |= uint64(c) << (8 * k)
		}
	}
	for at := n.home(key); ; at = (at + 1) & (len(n.slots) - 1) {
		s := &n.slots[at]
		if s.number == 0 || s.key == key && int(s.length) == len(name) && (len(name) <= 8 || n.At(int(s.number-1)) == string(name)) {
			return s, key
		}
	}
}

// Find returns a name's number.
func (n *Names) Find(name []byte) (number int, known bool) {
	s, _ := n.slot(name)
	return int(s.number) - 1, s.number != 0
}

// FindNext is Find for names that mostly come in their order.
func (n *Names) FindNext(name []byte) (number int, known bool) {
	for k := n.recent; k < min(n.recent+2, n.Len()); k++ {
		if n.At(k) == string(name) {
			n.recent = k
			return k, true
		}
	}
	number, known = n.Find(name)
	n.recent = max(number, 0)
	return number, known
}

// Add returns a name's number, and whether the name is new.
func (n *Names) Add(name []byte) (number int, isNew bool) {
	s, key := n.slot(name)
	if s.number != 0 {
		return int(s.number) - 1, false
	}
	if n.text.Cap()-n.text.Len() < len(name) {
		n.text = strings.Builder{}
		n.text.Grow(max(len(name), 16<<10))
	}
	n.text.Write(name)
	n.list.Push(n.text.String()[n.text.Len()-len(name):])
	if *s = (nameSlot{key, uint32(n.Len()), uint32(len(name))}); 2*n.Len() > len(n.slots) {
		n.grow()
	}
	return n.Len() - 1, true
}

// AddUnique adds a name, with a suffix if it is taken, and returns it.
func (n *Names) AddUnique(name string) string {
	for suffix, candidate := n.Len(), name; ; suffix++ {
		if _, isNew := n.Add([]byte(candidate)); isNew {
			return candidate
		}
		candidate = name + "_" + strconv.Itoa(suffix)
	}
}

func (n *Names) grow() {
	old := n.slots
	n.slots = make([]nameSlot, 2*len(old))
	for _, s := range old {
		if s.number != 0 {
			at := n.home(s.key)
			for n.slots[at].number != 0 {
				at = (at + 1) & (len(n.slots) - 1)
			}
			n.slots[at] = s
		}
	}
}
