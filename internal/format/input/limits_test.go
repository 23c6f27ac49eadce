package input_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/input"
)

func TestABombIsRefused(t *testing.T) {
	fixture.SkipIfShort(t)
	frame := compress(t, "zstd", strings.Repeat(strings.Repeat("*", 1023)+"\n", 1024))
	source := input.New(t.Context(), "bomb", bytes.NewReader(bytes.Repeat(frame, 1000)))
	defer source.Close()
	for source.Scan() {
		if source.LineNumber() > 300<<10 {
			t.Fatal("300 MiB were read")
		}
	}
	if err := source.Err(); err == nil || !strings.Contains(err.Error(), "expands more than 500 times") {
		t.Error(err)
	}
}

// FuzzDecode holds that any bytes give lines of UTF-8, or a located error.
func FuzzDecode(f *testing.F) {
	for format := range compressors {
		f.Add(compress(f, format, "one\r\ntwo\n"))
	}
	f.Add([]byte("\xff\xfeo\x00n\x00e\x00\r\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		lines, err := readLines(t.Context(), bytes.NewReader(data))
		if _, located := errors.AsType[*input.Error](err); err != nil && !located {
			t.Errorf("%v has no position", err)
		}
		if text := strings.Join(lines, " "); !utf8.ValidString(text) || strings.ContainsAny(text, "\r\n") {
			t.Errorf("got %q", lines)
		}
	})
}
