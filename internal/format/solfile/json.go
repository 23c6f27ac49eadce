package solfile

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode"
	"unicode/utf16"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// jsonVersion is the format_version that is written, and the latest that is read.
const jsonVersion = 1

// WriteJSON streams one entry a line. The standard encoder would hold the whole text.
func (o *Outcome) WriteJSON(w io.Writer) error {
	var answer lp.Answer
	objective := absent
	if o.Answer != nil {
		answer = *o.Answer
	}
	if o.hasDuals() {
		objective = o.Objective
	} else {
		answer.Y, answer.ReducedCosts = nil, nil
	}
	out := bufio.NewWriterSize(w, 64<<10)
	fmt.Fprintf(out, `{"format_version":%d,"status":%q,"objective":%s,"vertex":%t`, jsonVersion, o.Status, appendJSON(nil, objective), o.basis() != nil)
	var basis lp.Basis
	if o.basis() != nil {
		basis = *o.basis()
	}
	p := cmp.Or(o.Problem, &lp.Problem{})
	writeList(out, "columns", p.ColumnAxis(), p.ColumnNames, numbers("value", answer.X), numbers("reduced_cost", answer.ReducedCosts), statuses(basis.Columns))
	writeList(out, "rows", p.RowAxis(), p.RowNames, numbers("activity", answer.Activities), numbers("dual", answer.Y), statuses(basis.Rows))
	if o.Ray != nil {
		writeList(out, "ray", o.Ray.Axis(p), o.Ray.Names(p), numbers("value", o.Ray.Values))
	} else {
		fmt.Fprint(out, ",\n\"ray\":null")
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// field is a key that each entry of a list has.
type field struct {
	key         string
	appendValue func(text []byte, entry int) []byte
}

// numbers is null throughout for nil values.
func numbers(key string, values []float64) field {
	return field{key, func(text []byte, k int) []byte {
		if values == nil {
			return append(text, "null"...)
		}
		return appendJSON(text, values[k])
	}}
}

// statuses is null throughout for nil values.
func statuses(values []lp.BasisStatus) field {
	return field{"basis", func(text []byte, k int) []byte {
		if values == nil {
			return append(text, "null"...)
		}
		return appendString(text, values[k].String())
	}}
}

// writeList leaves a failure with the writer, which keeps it for Flush.
func writeList(out *bufio.Writer, key string, axis ranks.Axis, names []string, fields ...field) {
	fmt.Fprintf(out, ",\n%q:[", key)
	axis.InOrder(func(line []byte, k int) []byte {
		if axis.Number(k) > 0 {
			line = append(line, ',')
		}
		line = appendString(append(line, "\n{\"name\":"...), names[k])
		for _, f := range fields {
			line = f.appendValue(append(append(append(line, `,"`...), f.key...), `":`...), k)
		}
		return append(line, '}')
	}, func(line []byte) { _, _ = out.Write(line) })
	fmt.Fprint(out, "]")
}

func appendJSON(text []byte, value float64) []byte {
	if !(math.Abs(value) <= math.MaxFloat64) {
		return append(text, "null"...)
	}
	return appendNumber(text, value)
}

// appendNumber writes the fewest digits that read back exactly, and never −0.
func appendNumber(text []byte, value float64) []byte {
	if value == 0 {
		return append(text, '0')
	}
	return strconv.AppendFloat(text, value, 'g', -1, 64)
}

func appendString(text []byte, s string) []byte {
	text = append(text, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			text = append(text, '\\', byte(r))
		case r >= ' ' && r <= '~':
			text = append(text, byte(r))
		case unicode.IsGraphic(r):
			text = append(text, string(r)...)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				text = fmt.Appendf(text, `\u%04x`, unit)
			}
		}
	}
	return append(text, '"')
}

type fileJSON struct {
	FormatVersion int `json:"format_version"`
	Status        lp.Status
	Objective     *float64
	Columns, Rows []entryJSON
	Ray           []entryJSON
}

type entryJSON struct {
	Name                  *string
	Value, Activity, Dual *float64
	ReducedCost           *float64 `json:"reduced_cost"`
	Basis                 Mark
}

func readJSON(source *input.Source) (*File, error) {
	var text []byte
	for source.Scan() {
		text = append(append(text, source.Line()...), '\n')
	}
	var parsed fileJSON
	err := json.Unmarshal(text, &parsed)
	switch {
	case parsed.FormatVersion > jsonVersion:
		return nil, source.LocateAt(0, fmt.Errorf("the file has format version %d, and this release reads up to %d", parsed.FormatVersion, jsonVersion))
	case err != nil:
		return nil, locateJSON(source, text, err)
	case parsed.Columns == nil && parsed.Rows == nil && parsed.Ray == nil:
		return nil, source.LocateAt(0, errors.New(`this is no solution file: it has no "columns"`))
	}
	f := &File{Status: parsed.Status, Objective: firstOf(parsed.Objective)}
	var errColumns, errRows, errRay error
	f.Columns, errColumns = entriesOfJSON("columns", parsed.Columns)
	f.Rows, errRows = entriesOfJSON("rows", parsed.Rows)
	f.Ray, errRay = entriesOfJSON("ray", parsed.Ray)
	if err := cmp.Or(errColumns, errRows, errRay); err != nil {
		return nil, source.LocateAt(0, err)
	}
	return f, nil
}

func entriesOfJSON(key string, list []entryJSON) (entries []Entry, err error) {
	for k, e := range list {
		if e.Name == nil {
			return nil, fmt.Errorf(`entry %d of %q has no "name"`, k+1, key)
		}
		if _, named := e.Basis.status(); !named && e.Basis != Unmarked {
			return nil, fmt.Errorf(`the "basis" of %.60q is %.60q: expected basic, lower, upper, zero or null`, *e.Name, e.Basis)
		}
		entries = append(entries, Entry{Name: *e.Name, Value: firstOf(e.Value, e.Activity), Dual: firstOf(e.Dual, e.ReducedCost), Mark: e.Basis})
	}
	return entries, nil
}

func firstOf(values ...*float64) float64 {
	for _, value := range values {
		if value != nil {
			return *value
		}
	}
	return absent
}

func locateJSON(source *input.Source, text []byte, err error) error {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, err = mismatch.Offset, fmt.Errorf("%q cannot be this %.60s", mismatch.Field, mismatch.Value)
	}
	return source.LocateAt(1+bytes.Count(text[:max(0, offset-1)], []byte("\n")), err)
}
