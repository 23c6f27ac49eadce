// Package ranks joins the processes of a distributed solve, and knows which rows they share.
//
// Every rank runs the same code and takes the same branches, since all that they decide on comes from reductions
// whose bits are the same everywhere. Unless a comment says otherwise, all ranks must make each call, in the same order.
// A nil Group or Share stands for a process that is alone.
package ranks

import (
	"context"
	"errors"
	"math"
	"unsafe"
)

// Transport moves bytes between ranks. MPI implements it.
type Transport interface {
	Rank() int
	Size() int

	// AllGather puts the ranks' messages, which have one length, side by side in all.
	AllGather(own, all []byte)

	// Post starts transfers, whose lengths both ends know. Those between two ranks arrive in order.
	// The buffers are in use until Wait, which ends all that have been started.
	Post(send, receive []Message)
	Wait()

	// WaitForArrivals is Wait for the receives alone.
	WaitForArrivals()

	// Progress moves the transfers on, and does not wait. Most MPIs move a long message only within their calls.
	Progress()
}

// Message is a buffer, with the rank at its other end.
type Message struct {
	Rank int
	Data []byte
}

// Group is the ranks of a job. One goroutine at a time may use it.
type Group struct {
	Transport

	watched  *agreedContext // or nil
	own, all []float64      // scratch
}

// Rank is the number of this process. It is a local call.
func (g *Group) Rank() int {
	if g == nil {
		return 0
	}
	return g.Transport.Rank()
}

// Size is the number of ranks. It is a local call.
func (g *Group) Size() int {
	if g == nil {
		return 1
	}
	return g.Transport.Size()
}

// IsRoot reports whether this is the rank that prints and writes. It is a local call.
func (g *Group) IsRoot() bool { return g.Rank() == 0 }

// Reduction combines two partial results.
type Reduction func(a, b float64) float64

// The reductions.
var (
	Add   Reduction = func(a, b float64) float64 { return a + b }
	Hypot Reduction = math.Hypot
	Max   Reduction = math.Max
	Min   Reduction = math.Min
)

// ReduceEach replaces each of a few values by its reduction over the ranks, taken in their order.
func (g *Group) ReduceEach(how Reduction, values []float64) {
	if g == nil {
		return
	}
	g.own = append(append(g.own[:0], values...), g.watched.vote())
	g.all = append(g.all[:0], make([]float64, len(g.own)*g.Size())...)
	g.AllGather(Bytes(g.own), Bytes(g.all))
	for rank := range g.Size() {
		theirs := g.all[rank*len(g.own):][:len(g.own)]
		for k := range values {
			if rank == 0 {
				values[k] = theirs[k]
			} else {
				values[k] = how(values[k], theirs[k])
			}
		}
		g.watched.count(theirs[len(values)])
	}
}

// Reduce is ReduceEach for one value.
func (g *Group) Reduce(how Reduction, own float64) float64 {
	values := [...]float64{own}
	g.ReduceEach(how, values[:])
	return values[0]
}

// Count adds up whole numbers.
func (g *Group) Count(own int) int {
	if g == nil {
		return own
	}
	return int(g.Reduce(Add, float64(own)))
}

// Any reports whether something holds on any rank.
func (g *Group) Any(holds bool) bool {
	if holds {
		return g.Count(1) > 0
	}
	return g.Count(0) > 0
}

// All reports whether something holds on every rank.
func (g *Group) All(holds bool) bool { return !g.Any(!holds) }

// FirstError returns the error of the lowest rank that has one. On the others it keeps its text, and whether it is that of a context.
func (g *Group) FirstError(own error) error {
	if !g.Any(own != nil) || g == nil {
		return own
	}
	var told []byte
	if own != nil {
		told = append([]byte{byte(endOf(own))}, own.Error()...)
	}
	for rank, theirs := range AllGather(g, told) {
		switch {
		case len(theirs) == 0:
		case rank == g.Rank():
			return own
		case theirs[0] > 0:
			return ends[theirs[0]]
		default:
			return errors.New(string(theirs[1:]))
		}
	}
	return own
}

// ends are the errors of a context, by their number in a message.
var ends = [...]error{nil, context.DeadlineExceeded, context.Canceled}

func endOf(err error) int {
	for k := 1; k < len(ends); k++ {
		if errors.Is(err, ends[k]) {
			return k
		}
	}
	return 0
}

// Plain is a type that is sent as its bytes. All ranks have the same byte order.
type Plain interface {
	~byte | ~bool | ~int32 | ~int | ~uint64 | ~float64
}

// Bytes returns the memory of some values, not a copy.
func Bytes[T Plain](values []T) []byte {
	var one T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(one)))
}
