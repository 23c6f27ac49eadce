package ranks

import "slices"

// Share is a rank's part of a matrix: a range of the columns, and the rows in which those have entries. Each row has one
// owner, the rank with most of its entries. The others that touch it hold a copy, and the same value in any vector over the rows.
type Share struct {
	group *Group

	Whole       Shape
	FirstColumn int

	// Rows has the number in the whole matrix of each row here: the rank's own in ascending order, and then the copies, by owner.
	Rows    []int32
	OwnRows int

	Neighbours []Neighbour // by rank, this one included
}

// Shape is the size of a matrix.
type Shape struct{ Rows, Columns, Nonzeros int }

// Neighbour is what a rank has in common with another.
type Neighbour struct {
	From, To int     // the rows here that are copies of its own
	Lent     []int32 // the own rows here that it has copies of, in its order
}

// NewShare takes a rank's number of columns, and the number of their entries in each row of the whole matrix.
func NewShare(g *Group, columns int, entries []int32) *Share {
	s := &Share{group: g, Neighbours: make([]Neighbour, g.Size())}
	for _, count := range entries {
		s.Whole.Nonzeros += int(count)
	}
	s.Whole = Shape{len(entries), g.Count(columns), g.Count(s.Whole.Nonzeros)}
	s.FirstColumn = g.CountBefore(columns)
	byOwner := findOwners(g, entries)
	s.Rows, s.OwnRows, byOwner[g.Rank()] = byOwner[g.Rank()], len(byOwner[g.Rank()]), nil
	for rank, lent := range AllToAll(g, byOwner) {
		for k, i := range lent {
			place, _ := slices.BinarySearch(s.Rows[:s.OwnRows], i)
			lent[k] = int32(place)
		}
		s.Neighbours[rank] = Neighbour{len(s.Rows), len(s.Rows) + len(byOwner[rank]), lent}
		s.Rows = append(s.Rows, byOwner[rank]...)
	}
	return s
}

// Runs of this many rows have their owners chosen by one rank, which wins a tie. So tied neighbours stay together, and read the same cache lines.
const runLength = 64

// findOwners returns the rows that this rank holds, by owner. The rank that chooses a row's owner takes it if nobody touches it.
func findOwners(g *Group, entries []int32) [][]int32 {
	size, self := g.Size(), g.Rank()
	place := func(i int32) int { return int(i)/runLength/size*runLength + int(i)%runLength } // among the rows of its chooser
	bids := make([][]int32, size)                                                            // pairs of a row and a count
	for i, count := range entries {
		if chooser := i / runLength % size; count > 0 || chooser == self {
			bids[chooser] = append(bids[chooser], int32(i), count)
		}
	}
	received, owners := AllToAll(g, bids), make([]int32, len(entries)/size+2*runLength)
	most := slices.Repeat([]int32{-1}, len(owners))
	for turn := range size {
		rank := (self + turn) % size
		for bid := range slices.Chunk(received[rank], 2) {
			if k := place(bid[0]); bid[1] > most[k] {
				owners[k], most[k] = int32(rank), bid[1]
			}
		}
	}
	for _, theirs := range received {
		for bid := range slices.Chunk(theirs, 2) {
			bid[1] = owners[place(bid[0])]
		}
	}
	byOwner := make([][]int32, size)
	for _, answers := range AllToAll(g, received) {
		for answer := range slices.Chunk(answers, 2) {
			if i, owner := answer[0], answer[1]; entries[i] > 0 || int(owner) == self {
				byOwner[owner] = append(byOwner[owner], i)
			}
		}
	}
	for _, rows := range byOwner {
		slices.Sort(rows)
	}
	return byOwner
}

// Restrict returns the share of a submatrix, whose rows keep their order and their owners. The new number of each row here is
// in places, or −1 if its owner drops it. The result serves products and joins, and knows no numbers of the whole. It is a local call.
func (s *Share) Restrict(places []int) *Share {
	if s == nil {
		return nil
	}
	kept := func(from, to int) (count int) {
		for _, place := range places[from:to] {
			if place >= 0 {
				count++
			}
		}
		return count
	}
	part := &Share{group: s.group, OwnRows: kept(0, s.OwnRows)}
	end := part.OwnRows
	for _, n := range s.Neighbours {
		left := Neighbour{From: end, To: end + kept(n.From, n.To)}
		for _, i := range n.Lent {
			if places[i] >= 0 {
				left.Lent = append(left.Lent, int32(places[i]))
			}
		}
		part.Neighbours, end = append(part.Neighbours, left), left.To
	}
	return part
}

// Ranks is the share's group. It is a local call.
func (s *Share) Ranks() *Group {
	if s == nil {
		return nil
	}
	return s.group
}

// MostExchanged is the largest number of values that a rank sends and receives for a product.
func (s *Share) MostExchanged() int {
	values := len(s.Rows) - s.OwnRows
	for _, n := range s.Neighbours {
		values += len(n.Lent)
	}
	return int(s.group.Reduce(Max, float64(values)))
}

// Own is the part of a vector over the rows that counts in a sum over the ranks. It is a local call.
func Own[T Plain](s *Share, byRow []T) []T {
	if s == nil {
		return byRow
	}
	return byRow[:s.OwnRows]
}

// Join turns each rank's partial result for each row into that of all ranks.
func (s *Share) Join(how Reduction, byRow []float64) {
	if s == nil {
		return
	}
	copies := make([][]float64, len(s.Neighbours))
	for rank, n := range s.Neighbours {
		copies[rank] = byRow[n.From:n.To]
	}
	for rank, theirs := range AllToAll(s.group, copies) {
		for k, i := range s.Neighbours[rank].Lent {
			byRow[i] = how(byRow[i], theirs[k])
		}
	}
	Spread(s, byRow)
}

// Spread gives each copy of a row the value that its owner has.
func Spread[T Plain](s *Share, byRow []T) {
	if s == nil {
		return
	}
	lent := make([][]T, len(s.Neighbours))
	for rank, n := range s.Neighbours {
		lent[rank] = make([]T, len(n.Lent))
		for k, i := range n.Lent {
			lent[rank][k] = byRow[i]
		}
	}
	for rank, values := range AllToAll(s.group, lent) {
		copy(byRow[s.Neighbours[rank].From:], values)
	}
}

// JoinField is Join for one number of each row's record.
func JoinField[Record comparable](s *Share, how Reduction, byRow []Record, field func(*Record) *float64) {
	if s == nil {
		return
	}
	values := make([]float64, len(byRow))
	for i := range byRow {
		values[i] = *field(&byRow[i])
	}
	s.Join(how, values)
	for i, value := range values {
		*field(&byRow[i]) = value
	}
}
