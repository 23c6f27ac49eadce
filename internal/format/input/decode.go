package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

type compression struct {
	name  string
	magic string
	open  func(*bufio.Reader) (io.Reader, error)
}

var compressions = []compression{
	{"gzip", "\x1f\x8b", openGzip},
	{"bzip2", "BZh", openBzip2},
	{"xz", "\xfd7zXZ\x00", openXz},
	{"zstd", "\x28\xb5\x2f\xfd", openZstd},
	{"zstd", "\x50\x2a\x4d\x18", openZstd}, // a skippable frame, with which pzstd starts
}

// decode writes the text that raw holds, as UTF-8 with LF line ends.
func decode(text io.Writer, raw io.Reader) error {
	widenPipe(raw)
	buffered := bufio.NewReaderSize(raw, chunkSize)
	for _, c := range compressions {
		found, err := startsWith(buffered, c.magic)
		if err != nil {
			return err
		}
		if found {
			return c.expand(text, buffered)
		}
	}
	return copyText(text, buffered)
}

func (c compression) expand(text io.Writer, compressed io.Reader) error {
	plain, err := c.openLimited(compressed)
	if err == nil {
		err = copyText(text, bufio.NewReader(plain))
	}
	switch _, isLimit := errors.AsType[limitError](err); {
	case isLimit:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return fmt.Errorf("the %s data is cut short", c.name)
	case err != nil:
		return fmt.Errorf("the %s data is damaged: %w", c.name, err)
	}
	return nil
}

var byteOrderMarks = []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}

func copyText(text io.Writer, plain *bufio.Reader) error {
	for _, mark := range byteOrderMarks {
		found, err := startsWith(plain, mark)
		if err != nil {
			return err
		}
		if found {
			return copyLines(text, transform.NewReader(plain, unicode.BOMOverride(transform.Nop)))
		}
	}
	if head, _ := plain.Peek(binaryHeadSize); isBinary(head) {
		_, err := plain.WriteTo(text)
		return err
	}
	// Without a mark, UTF-16 shows by the zero bytes of its first two characters.
	switch head, _ := plain.Peek(4); {
	case len(head) < 4:
	case head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return copyLines(text, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(plain))
	case head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return copyLines(text, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(plain))
	}
	return copyLines(text, plain)
}

func startsWith(r *bufio.Reader, magic string) (bool, error) {
	head, err := r.Peek(len(magic))
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return string(head) == magic, err
}

// copyLines copies in whole chunks, and turns CRLF and CR into LF. The first chunks are small, so that the
// parser starts soon. Later ones are large, since each hand-over may have to wake a thread.
func copyLines(text io.Writer, plain io.Reader) error {
	chunk, copied, afterCR := make([]byte, chunkSize), 0, false
	for {
		if copied > 16*len(chunk) && len(chunk) < windowSize {
			chunk = make([]byte, 2*len(chunk))
		}
		n, err := fill(chunk, plain)
		n, afterCR = unifyLineEnds(chunk[:n], afterCR)
		copied += n
		if _, err := text.Write(chunk[:n]); err != nil {
			return err
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// fill differs from io.ReadFull in keeping a clean end apart from a decoder's ErrUnexpectedEOF.
func fill(chunk []byte, r io.Reader) (n int, err error) {
	for n < len(chunk) && err == nil {
		var got int
		got, err = r.Read(chunk[n:])
		n += got
	}
	return n, err
}

// unifyLineEnds works in place. afterCR carries a CRLF that is split between chunks.
func unifyLineEnds(chunk []byte, afterCR bool) (length int, endsInCR bool) {
	if !afterCR && bytes.IndexByte(chunk, '\r') < 0 {
		return len(chunk), false
	}
	for rest := chunk; len(rest) > 0; {
		if afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, afterCR = bytes.Cut(rest, []byte("\r"))
		if length += copy(chunk[length:], line); afterCR {
			chunk[length] = '\n'
			length++
		}
	}
	return length, afterCR
}
