package mps

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

const (
	base          = 92 // digits are the characters from ! to ~, less : and \
	half          = base / 2
	quarter       = base / 4
	noDigit       = base
	checksumGroup = 71 // data lines between checksum lines
)

var digitValues = func() (values [256]byte) {
	next := byte(0)
	for c := range values {
		values[c] = noDigit
		if c >= '!' && c <= '~' && c != ':' && c != '\\' {
			values[c] = next
			next++
		}
	}
	return values
}()

// checksum is that of a line as it stands, and without the blanks that an editor or a mailer may have added.
type checksum struct{ whole, trimmed byte }

func trimEnd(line []byte) []byte { return bytes.TrimRight(line, " \t") }

func lineChecksum(line []byte) checksum { return checksum{hash(line), hash(trimEnd(line))} }

func hash(line []byte) byte {
	h := 0
	for _, c := range line {
		h = h>>1 + 16384*(h&1) + int(digitValues[c])
	}
	return byte(h % base)
}

// packedTokens reads the indices and numbers of the packed format, and verifies its checksums.
type packedTokens struct {
	source    *input.Source
	rest      []byte     // what is left of the current line
	checksums []checksum // of the data lines since the last checksum line
	table     []float64  // the number table
	malformed bool       // the current token ran off its line, or met a character that is no digit
}

var (
	errPackedCutShort = errors.New("the packed data ends early: is the file cut short?")
	errMalformedToken = errors.New("malformed packed data")
)

func (t *packedTokens) nextLine() error {
	for {
		if len(t.checksums) == checksumGroup {
			if err := t.verifyChecksums(); err != nil {
				return err
			}
		}
		if !t.source.Scan() {
			return errPackedCutShort
		}
		t.rest = trimEnd(t.source.Line())
		t.checksums = append(t.checksums, lineChecksum(t.source.Line()))
		if len(t.rest) == 0 || t.rest[0] != ':' { // a colon opens an extension line
			return nil
		}
	}
}

func (t *packedTokens) verifyChecksums() error {
	if !t.source.Scan() {
		return errPackedCutShort
	}
	return t.compareChecksums(t.source.Line())
}

func (t *packedTokens) compareChecksums(line []byte) error {
	sums := t.checksums
	t.checksums = t.checksums[:0]
	if len(trimEnd(line)) != len(sums)+1 || line[0] != ' ' {
		return fmt.Errorf("expected a checksum line for the %d lines above", len(sums))
	}
	for k, sum := range sums {
		if d := digitValues[line[k+1]]; d != sum.whole && d != sum.trimmed {
			return fmt.Errorf("line %d does not match its checksum: the file is damaged", t.source.LineNumber()-len(sums)+k)
		}
	}
	return nil
}

// finish verifies the last checksum line, and reads on so that a decompressor verifies its own.
func (t *packedTokens) finish() error {
	warned := false
	for t.source.Scan() {
		line := t.source.Line()
		switch {
		case len(t.checksums) < checksumGroup && bytes.HasPrefix(line, []byte(":")):
			t.checksums = append(t.checksums, lineChecksum(line))
		case len(t.checksums) > 0:
			if err := t.compareChecksums(line); err != nil {
				return err
			}
		case !warned && len(bytes.TrimSpace(line)) > 0:
			warned = true
			t.source.Warn(t.source.LineNumber(), "text after the packed model is ignored")
		}
	}
	if len(t.checksums) > 0 {
		return errPackedCutShort
	}
	return nil
}

func (t *packedTokens) restOfLine() []byte {
	rest := bytes.TrimSpace(t.rest)
	t.rest = nil
	return rest
}

// digit takes the next digit of a token. At a fault it notes that, and returns one that ends any token.
func (t *packedTokens) digit() int {
	if len(t.rest) == 0 || digitValues[t.rest[0]] == noDigit {
		t.malformed = true
		return half
	}
	d := digitValues[t.rest[0]]
	t.rest = t.rest[1:]
	return int(d)
}

func (t *packedTokens) firstDigit() (int, error) {
	if len(t.rest) == 0 {
		if err := t.nextLine(); err != nil {
			return 0, err
		}
	}
	return t.digit(), nil
}

// continuation is v ← 46·v + d mod 46, up to and including the first d ≥ 46.
func (t *packedTokens) continuation(v int64) int64 {
	for {
		d := t.digit()
		v = half*v + int64(d%half)
		if v > 1<<53 {
			t.malformed = true
		}
		if d >= half || t.malformed {
			return v
		}
	}
}

// index reads an index from 0 to limit.
func (t *packedTokens) index(limit int) (int, error) {
	d, err := t.firstDigit()
	if err != nil {
		return 0, err
	}
	return t.indexFrom(d, limit)
}

func (t *packedTokens) indexFrom(d, limit int) (int, error) {
	index := int64(d - quarter)
	if d < quarter {
		index = t.continuation(int64(d))
	}
	switch {
	case d >= half || t.malformed:
		return 0, errMalformedToken
	case index > int64(limit):
		return 0, fmt.Errorf("%w: index %d is above %d", errMalformedToken, index, limit)
	}
	return int(index), nil
}

func (t *packedTokens) readTable(size int) error {
	for range size {
		value, err := t.number()
		if err != nil {
			return err
		}
		t.table = append(t.table, value)
	}
	return nil
}

func (t *packedTokens) number() (float64, error) {
	d, err := t.firstDigit()
	if err != nil {
		return 0, err
	}
	if d < half {
		return t.tableEntry(d)
	}
	var value float64
	switch k := (d - half) % quarter; {
	case k >= 17:
		value = float64(k - 17)
	case k >= 11:
		value = float64(t.continuation(int64(k - 11)))
	default:
		value, err = t.decimal(k + 1)
	}
	if err != nil || t.malformed {
		return 0, errMalformedToken
	}
	if d-half >= quarter {
		value = 0 - value
	}
	return value, nil
}

func (t *packedTokens) tableEntry(d int) (float64, error) {
	index, err := t.indexFrom(d, len(t.table))
	if err != nil {
		return 0, err
	}
	if index == 0 {
		return 0, errMalformedToken
	}
	return t.table[index-1], nil
}

// decimal reads an exponent and a mantissa. It goes through text, so that the
// value rounds as it does in the expanded file.
func (t *packedTokens) decimal(digits int) (float64, error) {
	exponent := t.digit() - 50
	var high, low int64
	for ; digits > 0 && high < 1e8; digits-- {
		high = base*high + int64(t.digit())
	}
	text := strconv.FormatInt(high, 10)
	if digits > 0 {
		for range digits {
			low = base*low + int64(t.digit())
		}
		text += strconv.FormatInt(low, 10)[1:] // its first decimal digit only guards leading zeros
	}
	return strconv.ParseFloat(text+"e"+strconv.Itoa(exponent), 64)
}
