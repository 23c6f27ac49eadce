package lpformat

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

type kind uint8

const (
	end kind = iota // of the file, or of the line to one who looks ahead
	word
	number
	sign // any run of them
	relation
	colon
	times
)

type token struct {
	text     []byte
	kind     kind
	operator byte // of a sign, + or -; of a relation, <, > or =
	first    bool // on its line
	glued    bool // to the token before
}

func (t token) String() string { return fmt.Sprintf("%.60q", t.text) }

func (t token) isInfinity() bool { return t.is("inf") || t.is("infinity") || t.is("∞") }

func (t token) is(keyword string) bool {
	return t.kind == word && len(t.text) == len(keyword) && strings.EqualFold(string(t.text), keyword)
}

var errQuadratic = errors.New("quadratic terms are not supported")

// tokenAt cuts the token that a text starts with. With gurobi, a sign does not end a name.
func tokenAt(text []byte, gurobi bool) (token, error) {
	switch c, size := operatorAt(text); {
	case c == '[' || c == '^':
		return token{}, errQuadratic
	case bytes.HasPrefix(text, []byte("->")), bytes.HasPrefix(text, []byte("<->")):
		return token{}, errors.New("indicator constraints are not supported")
	case c == '+' || c == '-':
		return signAt(text), nil
	case c == '*':
		return token{kind: times, text: text[:size]}, nil
	case c == ':': // MOSEK doubles it on a range
		return token{kind: colon, text: text[:len(text)-len(bytes.TrimLeft(text, ":"))]}, nil
	case c == '<' || c == '>' || c == '=':
		return relationAt(text), nil
	case isDigit(c) || c == '.' && len(text) > 1 && isDigit(text[1]):
		return token{kind: number, text: text[:numberLength(text)]}, nil
	}
	plain := plainLength(text)
	t := token{kind: word, text: text[:plain+wordLength(text[plain:], gurobi)]}
	if bytes.ContainsFunc(t.text[plain:], unicode.IsControl) {
		return token{}, fmt.Errorf("the name %s has a control character", t)
	}
	return t, nil
}

// operatorAt is the first character of a text, in ASCII if it is a typeset operator. It is 0 for any other beyond ASCII.
func operatorAt(text []byte) (c byte, size int) {
	switch r, size := utf8.DecodeRune(text); {
	case r < utf8.RuneSelf:
		return byte(r), size
	case input.IsMinus(r):
		return '-', size
	default:
		return typeset[r], size
	}
}

var typeset = map[rune]byte{
	'＋': '+', '×': '*', '·': '*', '⋅': '*', '∗': '*', '＝': '=',
	'≤': '<', '≦': '<', '⩽': '<', '＜': '<', '≥': '>', '≧': '>', '⩾': '>', '＞': '>',
}

// isBlank takes in the marks without width that come along with copied text. The two joiners belong to words in some scripts.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r > unicode.MaxASCII && r != '\u200c' && r != '\u200d' && unicode.Is(unicode.Cf, r)
}

func trimLeft(text []byte) []byte {
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
	if len(text) > 0 && text[0] > ' ' && text[0] < utf8.RuneSelf {
		return text
	}
	return bytes.TrimLeftFunc(text, isBlank)
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// signAt multiplies a run of signs.
func signAt(text []byte) token {
	t := token{kind: sign, operator: '+'}
	for rest := text; ; {
		c, size := operatorAt(rest)
		if c != '+' && c != '-' {
			return t
		}
		if c == t.operator {
			t.operator = '+'
		} else {
			t.operator = '-'
		}
		t.text, rest = text[:len(text)-len(rest)+size], trimLeft(rest[size:])
	}
}

func relationAt(text []byte) token {
	c, size := operatorAt(text)
	switch next, more := operatorAt(text[size:]); {
	case next == '=':
		size += more
	case c == '=' && (next == '<' || next == '>'):
		c, size = next, size+more
	}
	return token{kind: relation, text: text[:size], operator: c}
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
	if length == len(text) || text[length]|0x20 != 'e' && text[length]|0x20 != 'd' {
		return length
	}
	digits := length + 1
	if c, size := operatorAt(text[digits:]); c == '+' || c == '-' {
		digits += size
	}
	if after := skipDigits(text, digits); after > digits {
		likeSum := digits > length+1 && after == digits+1 && !bytes.Contains(text[:length], []byte("."))
		if text[length]|0x20 == 'e' || !likeSum && (after == len(text) || text[after] <= ' ') {
			return after
		}
	}
	return length
}

// plainLength counts the letters, digits and underscores at the start, of which most names consist.
func plainLength(text []byte) int {
	for at, c := range text {
		if (c|0x20)-'a' >= 26 && !isDigit(c) && c != '_' {
			return at
		}
	}
	return len(text)
}

// wordLength lets anything but blanks stand within square brackets, as in Gurobi's flow[a-b,-1].
// A dash, a cross, a dot or a semicolon between two characters belongs to the name, as may be meant in Köln–Bonn or 2×4.
func wordLength(text []byte, gurobi bool) int {
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		switch {
		case r == '[':
			if inside := bytes.IndexAny(text[at+1:], "[] \t\\"); inside >= 0 && text[at+1+inside] == ']' {
				size += inside
			}
		case r == '<' || r == '>' || r == '=' || r == ':' || r == '*' || r == '^' || r == '\\' || isBlank(r):
			return at
		case opensComment(text[at:]):
			return at
		case r == '+' || r == '-':
			if !gurobi || endsWord(text[at+size:]) {
				return at
			}
		case r == ';' || r == '×' || r == '·' || isDash(r):
			if endsWord(text[at+size:]) {
				return at
			}
		case r > unicode.MaxASCII && (input.IsMinus(r) || typeset[r] != 0):
			return at
		}
		at += size
	}
	return len(text)
}

func opensComment(text []byte) bool { return len(text) > 1 && text[0] == '/' && text[1] == '*' }

func isDash(r rune) bool { return r >= '‐' && r <= '―' }

func endsWord(rest []byte) bool {
	r, _ := utf8.DecodeRune(rest)
	return len(rest) == 0 || isBlank(r) || r == '\\'
}
