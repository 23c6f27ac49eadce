package nl

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// binaryScanner reads items that have nothing between them: letters, 32-bit integers and 64-bit reals.
type binaryScanner struct {
	source *input.Source
	data   *bufio.Reader
	order  binary.ByteOrder
	ahead  []byte // what is left of data's buffer
	offset int    // of the end of ahead, counted from the header's end
	err    error
}

// newBinaryScanner starts after the source's current line.
func newBinaryScanner(source *input.Source, order binary.ByteOrder) *binaryScanner {
	return &binaryScanner{source: source, data: bufio.NewReaderSize(source, 64<<10), order: order}
}

// fill reads on until size bytes are ahead, and reports whether the file has as many.
func (b *binaryScanner) fill(size int) bool {
	if b.err != nil {
		return false
	}
	_, _ = b.data.Discard(b.data.Buffered() - len(b.ahead)) // they are in the buffer
	ahead, err := b.data.Peek(b.data.Size())
	b.offset += len(ahead) - len(b.ahead)
	if b.ahead = ahead; !errors.Is(err, io.EOF) {
		b.err = err
	}
	return len(b.ahead) >= size
}

// take returns the next bytes, which are valid until it is called again.
func (b *binaryScanner) take(size int) (taken []byte) {
	if len(b.ahead) < size && !b.fill(size) {
		b.fail(errCutShort)
		return make([]byte, size)
	}
	taken, b.ahead = b.ahead[:size], b.ahead[size:]
	return taken
}

func (b *binaryScanner) next() bool { return len(b.ahead) > 0 || b.fill(1) }
func (b *binaryScanner) need()      {} // take finds the end

func (b *binaryScanner) letter() byte         { return b.take(1)[0] }
func (b *binaryScanner) digit() byte          { return b.letter() }
func (b *binaryScanner) integer() int         { return int(int32(b.order.Uint32(b.take(4)))) }
func (b *binaryScanner) short() int           { return int(int16(b.order.Uint16(b.take(2)))) }
func (b *binaryScanner) real() float64        { return math.Float64frombits(b.order.Uint64(b.take(8))) }
func (b *binaryScanner) pair() (int, float64) { return b.integer(), b.real() }

func (b *binaryScanner) name() string {
	length := b.integer()
	if length < 0 || length > b.data.Size() {
		b.fail(fmt.Errorf("a name cannot have %d bytes", length))
		return ""
	}
	return string(b.take(length))
}

func (b *binaryScanner) line() int { return 0 }

func (b *binaryScanner) fail(cause error) {
	if cause != nil && b.err == nil {
		b.err, b.ahead = b.source.LocateAt(0, fmt.Errorf("%d bytes after the header: %w", b.offset-len(b.ahead), cause)), nil
	}
}

func (b *binaryScanner) failure() error { return b.err }
