package lpformat

import (
	"bytes"
	"errors"
	"fmt"
	"unicode"
	"unicode/utf8"
)

type kind int

const (
	end kind = iota // of the file
	word
	number
	sign
	relation // its text is <, > or =
	colon
	times
)

type token struct {
	kind kind
	text []byte
}

func (t token) String() string {
	if t.kind == end {
		return "the end of the file"
	}
	return fmt.Sprintf("%.60q", t.text)
}

var errQuadratic = errors.New("quadratic terms are not supported")

// split appends the tokens of a line that has no comment.
func split(tokens []token, line []byte) ([]token, error) {
	for line = trimLeft(line); len(line) > 0; line = trimLeft(line) {
		t, length := token{text: line[:1]}, 1
		switch c := line[0]; {
		case c == '[' || c == '^':
			return nil, errQuadratic
		case bytes.HasPrefix(line, []byte("->")), bytes.HasPrefix(line, []byte("<->")):
			return nil, errors.New("indicator constraints are not supported")
		case c == '+' || c == '-':
			t.kind = sign
		case c == '*':
			t.kind = times
		case c == ':':
			t.kind, length = colon, len(line)-len(bytes.TrimLeft(line, ":")) // MOSEK doubles it on a range
		case c == '<' || c == '>' || c == '=':
			t, length = relationAt(line)
		case isDigit(c) || c == '.' && len(line) > 1 && isDigit(line[1]):
			length = numberLength(line)
			t = token{number, line[:length]}
		default:
			length = wordLength(line)
			if t = (token{word, line[:length]}); bytes.ContainsFunc(t.text, unicode.IsControl) {
				return nil, fmt.Errorf("the name %s has a control character", t)
			}
		}
		tokens, line = append(tokens, t), line[length:]
	}
	return tokens, nil
}

func trimLeft(line []byte) []byte { return bytes.TrimLeftFunc(line, unicode.IsSpace) }

func isDigit(c byte) bool { return c-'0' <= 9 }

func relationAt(line []byte) (t token, length int) {
	t = token{relation, line[:1]}
	switch {
	case len(line) == 1:
	case line[1] == '=':
		return t, 2
	case line[0] == '=' && (line[1] == '<' || line[1] == '>'):
		return token{relation, line[1:2]}, 2
	}
	return t, 1
}

func skipDigits(text []byte, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

// numberLength takes a D for an exponent only before a blank, and 2d+3 for a sum even there.
func numberLength(text []byte) int {
	length := skipDigits(text, 0)
	if length < len(text) && text[length] == '.' {
		length = skipDigits(text, length+1)
	}
	digits := length + 1
	if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
		digits++
	}
	if after := skipDigits(text, digits); after > digits {
		likeSum := digits > length+1 && after == digits+1 && !bytes.Contains(text[:length], []byte("."))
		if mark := text[length] | 0x20; mark == 'e' || mark == 'd' && !likeSum && (after == len(text) || text[after] <= ' ') {
			return after
		}
	}
	return length
}

// wordLength lets signs stand within square brackets, as in Gurobi's flow[a-b,-1].
func wordLength(text []byte) int {
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		switch r {
		case '+', '-', '<', '>', '=', ':', '*', '^':
			return at
		case '[':
			if inside := bytes.IndexAny(text[at+1:], "[] \t"); inside >= 0 && text[at+1+inside] == ']' {
				size += inside
			}
		}
		if unicode.IsSpace(r) {
			return at
		}
		at += size
	}
	return len(text)
}
