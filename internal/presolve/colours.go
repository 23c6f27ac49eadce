package presolve

import (
	"context"
	"math"
)

const (
	// Folding is given up once the classes are this share of the lines.
	mostClasses = 0.75

	// Refinement may visit each entry and each line this many times.
	refinementVisits = 30
)

// colouring divides one side into classes. It is refined until every two lines of a class have the same
// coefficients in each class of the other side (Grohe, Kersting, Mladenov and Selman, 2014).
type colouring struct {
	side      *side
	class     []int32
	sizes     []int32
	signature []uint64 // a hash of the line's entries and their classes, less that of its class at the last split
	touched   []int32  // the lines whose signature has changed
	queued    []bool
}

// newColouring has one class. Each signature is yet to split it by the line's own numbers.
func newColouring(s *side, cost []float64) *colouring {
	n := len(s.lines)
	c := &colouring{s, make([]int32, n), []int32{int32(n)}, make([]uint64, n), make([]int32, n), make([]bool, n)}
	for k := range s.lines {
		l := &s.lines[k]
		hash := mix(math.Float64bits(l.lower), math.Float64bits(l.upper))
		if cost != nil {
			hash = mix(hash, math.Float64bits(cost[k]))
		}
		for _, e := range l.entries {
			hash += e.hash(0)
		}
		c.signature[k], c.touched[k], c.queued[k] = hash, int32(k), true
	}
	return c
}

func (e entry) hash(class int32) uint64 { return mix(uint64(class), math.Float64bits(e.value)) }

// part is the touched lines of one class that have one signature.
type part struct {
	from, to, size int32 // the old class and the new
}

// split gives each part a class. A line that changes class tells its neighbours, and only those are looked at next.
// It returns the work that it did.
func (c *colouring) split(other *colouring, mostNew int) (work int, ok bool) {
	var parts []part
	partOf, byKey := make([]int32, len(c.touched)), newTable(len(c.touched))
	for n, k := range c.touched {
		number, found := byKey.slot(mix(uint64(c.class[k]), c.signature[k]))
		if !found {
			*number, parts = int32(len(parts)), append(parts, part{from: c.class[k]})
		}
		partOf[n], c.signature[k], c.queued[k] = *number, 0, false
		parts[*number].size++
		c.sizes[c.class[k]]--
	}
	before := len(c.sizes)
	if c.name(parts); len(c.sizes)-before > mostNew {
		return 0, false
	}
	for n, k := range c.touched {
		if p := parts[partOf[n]]; p.to != p.from {
			c.class[k] = p.to
			work += other.notify(c.side.lines[k].entries, p)
		}
	}
	work, c.touched = work+len(c.touched), c.touched[:0]
	return work, true
}

// name lets the largest part keep a class that has no untouched line left, and gives the others new ones.
func (c *colouring) name(parts []part) {
	for _, p := range parts { // for now, minus the size of the largest part marks such a class
		if c.sizes[p.from] <= 0 {
			c.sizes[p.from] = min(c.sizes[p.from], -p.size)
		}
	}
	for n, p := range parts {
		if c.sizes[p.from] == -p.size {
			parts[n].to, c.sizes[p.from] = p.from, p.size
		} else {
			parts[n].to, c.sizes = int32(len(c.sizes)), append(c.sizes, p.size)
		}
	}
}

func (c *colouring) notify(entries []entry, moved part) (work int) {
	for _, e := range entries {
		c.signature[e.line] += e.hash(moved.to) - e.hash(moved.from)
		if !c.queued[e.line] {
			c.queued[e.line], c.touched = true, append(c.touched, e.line)
		}
	}
	return len(entries)
}

// findFolding returns nil where there is little to fold, or the budget runs out.
func findFolding(ctx context.Context, m *model) *folding {
	rows, columns := newColouring(&m.rows, nil), newColouring(&m.columns, m.cost)
	lines := len(rows.class) + len(columns.class)
	budget := refinementVisits * (lines + m.problem.Nonzeros())
	for c, other := columns, rows; len(c.touched)+len(other.touched) > 0; c, other = other, c {
		work, ok := c.split(other, int(mostClasses*float64(lines))-len(rows.sizes)-len(columns.sizes))
		if budget -= work; !ok || budget < 0 || ctx.Err() != nil {
			return nil
		}
	}
	if lines == 0 {
		return nil
	}
	return &folding{newClasses(rows), newClasses(columns)}
}
