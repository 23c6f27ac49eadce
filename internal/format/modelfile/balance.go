package modelfile

import (
	"cmp"
	"slices"

	"github.com/james-bowman/sparse"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// parcel is consecutive columns that go from one rank to another, or stay.
type parcel struct {
	input.Run
	to int
}

// balance exchanges the columns in the ranks' runs, so that each has a range with an equal part of the nonzeros.
// It moves one array at a time, and frees the old one.
func balance(g *ranks.Group, p *lp.Problem, runs input.Runs) {
	a := *p.A.RawMatrix()
	p.A = nil
	nonzeros, start := len(a.Ind), a.Indptr
	release := func() { input.Release(len(start), nonzeros) }
	parcels := address(g, runs, start)
	text, offsets := joinNames(p.ColumnNames)
	p.ColumnNames = nil // first, or each collection would mark them
	release()

	entries := newRoute(g, parcels, func(j int) int { return start[j] })
	a.Data = move(entries, a.Data)
	release()
	a.Ind = move(entries, a.Ind)
	release()

	columns := newRoute(g, parcels, func(j int) int { return j })
	p.A = sparse.NewCSC(p.Rows(), columns.length, moveOffsets(columns, start), a.Ind, a.Data)
	p.Cost, p.ColumnLower, p.ColumnUpper = move(columns, p.Cost), move(columns, p.ColumnLower), move(columns, p.ColumnUpper)
	if p.Integer != nil {
		p.Integer = move(columns, p.Integer)
	}
	release()

	text = move(newRoute(g, parcels, func(j int) int { return offsets[j] }), text)
	p.ColumnNames = splitNames(text, moveOffsets(columns, offsets))
}

// address cuts this rank's runs into parcels. A column goes to the rank in whose part of the nonzeros its middle lies.
func address(g *ranks.Group, runs input.Runs, start []int) (parcels []parcel) {
	var sizes []int
	for _, run := range runs {
		sizes = append(sizes, run.First, start[run.Local+run.Count]-start[run.Local])
	}
	all := slices.Collect(slices.Chunk(slices.Concat(ranks.AllGather(g, sizes)...), 2))
	slices.SortFunc(all, func(a, b []int) int { return cmp.Compare(a[0], b[0]) })
	total, before := 0, map[int]int{} // nonzeros, by the first column of a run
	for _, run := range all {
		before[run[0]], total = total, total+run[1]
	}
	size := g.Size()
	for _, run := range runs {
		shift := before[run.First] - start[run.Local]
		for k := range run.Count {
			j := run.Local + k
			to := (2*shift + start[j] + start[j+1]) * size / (2*total + 1)
			if k == 0 || to != parcels[len(parcels)-1].to {
				parcels = append(parcels, parcel{input.Run{First: run.First + k, Local: j}, to})
			}
			parcels[len(parcels)-1].Count++
		}
	}
	return parcels
}

// route tells how the items of one array move.
type route struct {
	g             *ranks.Group
	send, receive [][]span // by rank: in the old array, and in the new
	length        int      // of the new array
}

type span struct{ from, to int }

// newRoute is for an array in which the items of column j start at offset(j).
func newRoute(g *ranks.Group, parcels []parcel, offset func(j int) int) *route {
	r := &route{g: g, send: make([][]span, g.Size()), receive: make([][]span, g.Size())}
	notices := make([][]int, g.Size())
	for _, p := range parcels {
		s := span{offset(p.Local), offset(p.Local + p.Count)}
		r.send[p.to], notices[p.to] = append(r.send[p.to], s), append(notices[p.to], p.First, s.to-s.from)
	}
	type arrival struct{ first, length, rank int }
	var arrivals []arrival
	for rank, theirs := range ranks.AllToAll(g, notices) {
		for notice := range slices.Chunk(theirs, 2) {
			arrivals = append(arrivals, arrival{notice[0], notice[1], rank})
		}
	}
	slices.SortFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.first, b.first) })
	for _, a := range arrivals {
		r.receive[a.rank] = append(r.receive[a.rank], span{r.length, r.length + a.length})
		r.length += a.length
	}
	return r
}

// move sends straight from the old array into the new one. In each round, two ranks exchange at most one parcel each way.
func move[T ranks.Plain](r *route, old []T) []T {
	moved, own := make([]T, r.length), r.g.Rank()
	for k, s := range r.send[own] {
		copy(moved[r.receive[own][k].from:], old[s.from:s.to])
	}
	messages := func(spans [][]span, items []T, round int) (list []ranks.Message) {
		for rank, theirs := range spans {
			if rank != own && round < len(theirs) {
				list = append(list, ranks.Message{Rank: rank, Data: ranks.Bytes(items[theirs[round].from:theirs[round].to])})
			}
		}
		return list
	}
	for round := 0; ; round++ {
		send, receive := messages(r.send, old, round), messages(r.receive, moved, round)
		if len(send)+len(receive) == 0 {
			return moved
		}
		r.g.Post(send, receive)
		r.g.Wait()
	}
}

// moveOffsets moves the lengths between the columns' offsets, and adds them up anew.
func moveOffsets(columns *route, offsets []int) []int {
	lengths := make([]int32, len(offsets)-1)
	for j := range lengths {
		lengths[j] = int32(offsets[j+1] - offsets[j])
	}
	moved := make([]int, columns.length+1)
	for j, length := range move(columns, lengths) {
		moved[j+1] = moved[j] + int(length)
	}
	return moved
}

func joinNames(names []string) (text []byte, offsets []int) {
	offsets = make([]int, len(names)+1)
	for j, name := range names {
		offsets[j+1] = offsets[j] + len(name)
	}
	text = make([]byte, 0, offsets[len(names)])
	for _, name := range names {
		text = append(text, name...)
	}
	return text, offsets
}

func splitNames(text []byte, offsets []int) []string {
	all, names := string(text), make([]string, len(offsets)-1)
	for j := range names {
		names[j] = all[offsets[j]:offsets[j+1]]
	}
	return names
}
