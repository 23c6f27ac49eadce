package mps

import (
	"bytes"
	"math"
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

// fitsFixed reports whether the line has only spaces between the fixed fields.
func fitsFixed(line []byte) bool {
	for _, gap := range [...]int{0, 3, 12, 13, 22, 23, 38, 47, 48} {
		if gap < len(line) && line[gap] != ' ' {
			return false
		}
	}
	return bytes.IndexByte(line, '\t') < 0
}

// splitFixed appends the fixed fields of a line that are not empty.
func splitFixed(fields [][]byte, line []byte) [][]byte {
	for _, f := range fixedFields {
		field := bytes.Trim(line[min(f.from, len(line)):min(f.to, len(line))], " ")
		if len(field) > 0 {
			fields = append(fields, field)
		}
	}
	return fields
}

// keyword is a field in upper case. Keywords are short, so a longer field is cut.
func keyword(field []byte) string {
	return string(bytes.ToUpper(field[:min(len(field), 60)]))
}
