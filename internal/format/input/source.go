// Package input turns a file or a stream into numbered lines of UTF-8,
// whatever its compression, encoding and line ends.
package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	chunkSize  = 128 << 10 // the first of a stream
	headSize   = 64 << 10
	windowSize = 1 << 20 // of the buffer for a plain file, and the largest chunk
)

// Source yields the lines of one input. Unless that is a plain file, a goroutine decodes one chunk
// ahead of the parser, which also lets a cancelled read return while a pipe is silent.
type Source struct {
	// Threads is the most threads that a parser may use, or 0 for no limit.
	Threads int

	// Ranks is nil unless several ranks read the input together.
	Ranks *Lockstep

	name      string
	text      *bufio.Reader
	plain     *plainFile // or nil
	line      []byte
	number    int
	unchecked int // bytes since the last look at the heap
	err       error
	warnings  []Note
	release   func()
}

// Open reads the named file, or stdin if the name is "-".
func Open(ctx context.Context, path string, stdin io.Reader) *Source {
	if path == "-" {
		return New(ctx, nameOf(path), stdin)
	}
	if plain := openPlain(ctx, path); plain != nil {
		return &Source{name: path, text: plain.buffered(), plain: plain, release: func() { _ = plain.file.Close() }}
	}
	return start(ctx, path, func(text io.Writer) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		return decode(text, file)
	})
}

func nameOf(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

// New reads from r, which messages call name.
func New(ctx context.Context, name string, r io.Reader) *Source {
	return start(ctx, name, func(text io.Writer) error { return decode(text, r) })
}

func start(ctx context.Context, name string, produce func(text io.Writer) error) *Source {
	reader, writer := io.Pipe()
	go func() { writer.CloseWithError(produce(writer)) }()
	unwatch := context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	return &Source{
		name: name,
		text: bufio.NewReaderSize(reader, chunkSize+windowSize),
		release: func() {
			unwatch()
			reader.CloseWithError(io.ErrClosedPipe)
		},
	}
}

// Close stops the decoding and releases the file.
func (s *Source) Close() { s.release() }

// Head returns the start of the text without consuming it, so that its format
// can be recognised. A failure to read shows later, in Err.
func (s *Source) Head() []byte {
	return s.peek(headSize)
}

// peek drops a failure to read. The pipe and the file both repeat it when Scan comes that far.
func (s *Source) peek(size int) []byte {
	text, _ := s.text.Peek(min(size, s.text.Size()))
	return text
}

// Ahead returns the next whole lines, with their ends, as many as the buffer holds and without consuming them.
// They may not be UTF-8. The bytes stay valid while Scan and Skip stay within them.
func (s *Source) Ahead() []byte {
	if s.err != nil || s.unchecked > memoryCheckSpacing { // Scan deals with both
		return nil
	}
	s.peek(chunkSize) // one read fills the buffer from a file, and takes a whole chunk from a stream
	text := s.Buffered()
	return text[:bytes.LastIndexByte(text, '\n')+1]
}

// Buffered is Ahead without any reading, so the current line stays valid. Its last line may be cut.
func (s *Source) Buffered() []byte { return s.peek(s.text.Buffered()) }

// Skip passes over some lines of those Ahead, whose length includes their ends.
func (s *Source) Skip(lines, length int) {
	_, _ = s.text.Discard(length) // it is in the buffer
	s.unchecked += length
	s.number += lines
}

// Scan moves to the next line. It returns false at the end or on an error.
func (s *Source) Scan() bool {
	if s.err != nil {
		return false
	}
	line, err := s.text.ReadSlice('\n')
	if err != nil && errors.Is(err, bufio.ErrBufferFull) {
		line, err = s.readLongLine(line)
	}
	if s.unchecked += len(line); s.unchecked > memoryCheckSpacing && err == nil {
		s.unchecked, err = 0, CheckMemory()
	}
	switch {
	case err == nil:
		line = line[:len(line)-1]
	case !errors.Is(err, io.EOF):
		s.err = s.readError(err, len(line) > 0)
		return false
	case len(line) == 0:
		return false
	}
	if !utf8.Valid(line) { // every byte means something in Windows-1252, so that cannot fail
		line, _ = charmap.Windows1252.NewDecoder().Bytes(line)
	}
	s.line = line
	s.number++
	return true
}

// readLongLine gathers a line that overflows the buffer. It joins the parts once, since append would take five times the line.
func (s *Source) readLongLine(part []byte) (line []byte, err error) {
	parts, length := [][]byte{bytes.Clone(part)}, len(part)
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		part, err = s.text.ReadSlice('\n')
		if length += len(bytes.TrimSuffix(part, []byte("\n"))); length > MaxLine {
			return part, fmt.Errorf("the line is longer than %d MiB", MaxLine>>20)
		}
		parts = append(parts, bytes.Clone(part))
	}
	return bytes.Join(parts, nil), err
}

func (s *Source) readError(err error, withinLine bool) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err // the name is in the message already
	}
	if withinLine {
		s.number++
	}
	return s.Locate(err)
}

// Line is the current line without its end. It is valid until the next Scan.
func (s *Source) Line() []byte { return s.line }

// LineNumber is the number of the current line, from 1.
func (s *Source) LineNumber() int { return s.number }

// Err is the error that ended Scan, or nil at the end of the text.
func (s *Source) Err() error { return s.err }
