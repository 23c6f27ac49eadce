// Package checkpoint saves a solve, so that it can go on later. The format is in docs/solutions.md.
package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/restartsolve/restartsolve/internal/lp"
)

const (
	magic   = "restartsolve checkpoint\n"
	version = 1
)

// Hash is a SHA-256.
type Hash [sha256.Size]byte

// File has two parts. Any release, under any flags, can go on from the first.
// The second is the solver's exact state, and serves only a solver with the same Solver.
type File struct {
	Model      Hash
	Iterations int
	Point      lp.Solution // on the model as read
	Improving  []float64   // a ray, if only a feasible point is still sought

	Solver Hash
	State  []byte
}

// Fingerprint covers every number of a problem, and no name.
func Fingerprint(p *lp.Problem) Hash {
	hash, raw := sha256.New(), p.A.RawMatrix()
	for _, values := range [][]float64{
		{p.Sense.Sign(), p.Offset}, p.Cost, p.ColumnLower, p.ColumnUpper, p.RowLower, p.RowUpper, raw.Data,
	} {
		writeList(hash, values, math.Float64bits)
	}
	for _, places := range [][]int{raw.Indptr, raw.Ind} {
		writeList(hash, places, func(k int) uint64 { return uint64(k) })
	}
	return Hash(hash.Sum(nil))
}

// writeList writes a length and then the items, each as eight bytes. A failure must show again at the next write.
func writeList[T int | float64](out io.Writer, items []T, bits func(T) uint64) {
	buffer := binary.LittleEndian.AppendUint64(nil, uint64(len(items)))
	for chunk := range slices.Chunk(items, 4096) {
		for _, item := range chunk {
			buffer = binary.LittleEndian.AppendUint64(buffer, bits(item))
		}
		_, _ = out.Write(buffer)
		buffer = buffer[:0]
	}
	_, _ = out.Write(buffer)
}

// Encode returns the file's bytes.
func (f *File) Encode() []byte {
	out := bytes.NewBufferString(magic)
	out.Write(binary.LittleEndian.AppendUint64(nil, version))
	out.Write(f.Model[:])
	out.Write(binary.LittleEndian.AppendUint64(nil, uint64(f.Iterations)))
	for _, values := range [][]float64{f.Point.X, f.Point.Y, f.Improving} {
		writeList(out, values, math.Float64bits)
	}
	out.Write(f.Solver[:])
	out.Write(f.State)
	sum := sha256.Sum256(out.Bytes())
	return append(out.Bytes(), sum[:]...)
}

var errDamaged = errors.New("the checkpoint is damaged")

// Decode refuses anything but a whole checkpoint of this problem.
func Decode(data []byte, p *lp.Problem) (*File, error) {
	if !bytes.HasPrefix(data, []byte(magic)) {
		return nil, errors.New("this is no checkpoint, or a damaged one")
	}
	end := len(data) - sha256.Size
	if end < len(magic) || sha256.Sum256(data[:end]) != Hash(data[end:]) {
		return nil, errDamaged
	}
	r := reader{rest: data[len(magic):end]}
	if v := r.number(); v != version {
		return nil, fmt.Errorf("the checkpoint has format version %d, and this release reads only %d", v, version)
	}
	f := &File{Model: Hash(r.take(sha256.Size)), Iterations: int(r.number())}
	f.Point.X, f.Point.Y, f.Improving = r.list(), r.list(), r.list()
	f.Solver, f.State = Hash(r.take(sha256.Size)), r.rest
	switch {
	case !r.short && f.Model != Fingerprint(p):
		return nil, errors.New("the checkpoint is of another model")
	case r.short, f.Iterations < 0, len(f.Point.X) != p.Columns(), len(f.Point.Y) != p.Rows(), f.Improving != nil && len(f.Improving) != p.Columns():
		return nil, errDamaged
	}
	return f, nil
}

// reader gives zeros once the data has run short.
type reader struct {
	rest  []byte
	short bool
}

func (r *reader) take(n int) []byte {
	if len(r.rest) < n {
		r.short = true
		return make([]byte, n)
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) number() uint64 { return binary.LittleEndian.Uint64(r.take(8)) }

func (r *reader) list() (values []float64) {
	for n := r.number(); n > 0 && !r.short; n-- {
		values = append(values, math.Float64frombits(r.number()))
	}
	return values
}
