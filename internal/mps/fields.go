package mps

import (
	"bytes"
	"math"
	"unicode/utf8"
)

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// splitFree appends the blank-separated fields of a line.
func splitFree(fields [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		if isBlank(line[i]) {
			continue
		}
		from := i
		for i < len(line) && !isBlank(line[i]) {
			i++
		}
		fields = append(fields, line[from:i])
	}
	return fields
}

// The fields of fixed MPS. Numbers may run past their twelve characters.
var fixedFields = [...]struct{ from, to int }{{1, 3}, {4, 12}, {14, 22}, {24, 38}, {39, 47}, {49, math.MaxInt}}

// fixedLine counts its columns in bytes or, where a name has made that impossible, in characters.
type fixedLine struct {
	text    []byte
	offsets []int // of the characters; nil if bytes count
}

// asFixed reports whether the line has only spaces between the fixed fields.
func asFixed(text []byte) (line fixedLine, fits bool) {
	line.text = text
	if fits = line.fits(); fits || utf8.RuneCount(text) == len(text) {
		return line, fits
	}
	for offset := range string(text) {
		line.offsets = append(line.offsets, offset)
	}
	return line, line.fits()
}

func (l *fixedLine) offset(column int) int {
	switch {
	case l.offsets == nil:
		return min(column, len(l.text))
	case column < len(l.offsets):
		return l.offsets[column]
	}
	return len(l.text)
}

func (l *fixedLine) fits() bool {
	for _, gap := range [...]int{0, 3, 12, 13, 22, 23, 38, 47, 48} {
		if at := l.offset(gap); at < len(l.text) && l.text[at] != ' ' {
			return false
		}
	}
	return bytes.IndexByte(l.text, '\t') < 0
}

// split appends the fields that are not empty.
func (l *fixedLine) split(fields [][]byte) [][]byte {
	for _, f := range fixedFields {
		if field := bytes.Trim(l.text[l.offset(f.from):l.offset(f.to)], " "); len(field) > 0 {
			fields = append(fields, field)
		}
	}
	return fields
}

// keyword is a field in upper case. Keywords are short, so a longer field is cut.
func keyword(field []byte) string {
	return string(bytes.ToUpper(field[:min(len(field), 60)]))
}
