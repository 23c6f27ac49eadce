package input

import (
	"errors"
	"fmt"
	"io"
	"runtime/metrics"
	"sync"

	"github.com/pbnjay/memory"
)

const (
	// MaxLine is the length of the longest line that is read, in bytes.
	MaxLine = 64 << 20

	// Compressed data may grow to freeExpansion bytes, and beyond that by a factor of mostExpansion. Models shrink 5 to 50 times.
	freeExpansion = 256 << 20
	mostExpansion = 500

	// memoryCheckSpacing is the number of bytes read between two looks at the heap.
	memoryCheckSpacing = 16 << 20
)

var errBomb = fmt.Errorf("the data expands more than %d times, which no model does", mostExpansion)

// counter counts what passes through it.
type counter struct {
	io.Reader
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}

// expansion ends data that grows out of all proportion.
type expansion struct {
	plain      counter
	compressed *counter
}

func (e *expansion) Read(p []byte) (int, error) {
	if e.plain.count > max(freeExpansion, mostExpansion*e.compressed.count) {
		return 0, errBomb
	}
	return e.plain.Read(p)
}

// memoryLimit is half of the machine's, since a solve needs more than the model itself. It is 0 if that is unknown.
var memoryLimit = sync.OnceValue(func() uint64 { return memory.TotalMemory() / 2 })

var errMemory = errors.New("the input is too large: it has filled half of this machine's memory")

func checkMemory() error {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	if metrics.Read(heap); memoryLimit() > 0 && heap[0].Value.Uint64() > memoryLimit() {
		return errMemory
	}
	return nil
}
