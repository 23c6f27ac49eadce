package lpformat

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// scanner yields the tokens of a file. It cuts them as they are asked for, so a long line costs only its text.
// It never looks beyond the current line, so errors have the right place.
type scanner struct {
	source      *input.Source
	rest        []byte  // of the line, after the tokens
	tokens      []token // a few, cut but not taken
	indent      int     // of the line, in bytes
	started     bool    // a token of the line has been cut
	openComment int     // the line of a /* that is not closed yet, or 0
	err         error

	comments   comments
	semicolons input.Tally
}

// peek reads on if the line is used up. After an error it yields the end.
func (s *scanner) peek() token {
	if len(s.tokens) > 0 {
		return s.tokens[0]
	}
	return s.readOn()
}

func (s *scanner) readOn() token {
	for !s.cut() {
		switch {
		case s.err != nil:
			return token{}
		case len(s.rest) > 0: // a semicolon
			s.semicolons.Add(s.source.LineNumber(), ";")
			s.rest = s.rest[1:]
		case s.source.Scan():
			s.rest = s.source.Line()
			s.indent = len(s.rest) - len(trimLeft(s.rest))
		case s.openComment > 0:
			s.err = s.source.LocateAt(s.openComment, errors.New("a comment that starts with /* is not closed"))
		default:
			return token{}
		}
		s.started = false
	}
	return s.tokens[0]
}

// ahead looks along the current line only.
func (s *scanner) ahead(distance int) token {
	for distance >= len(s.tokens) {
		if !s.cut() {
			return token{}
		}
	}
	return s.tokens[distance]
}

// take passes over tokens that have been looked at.
func (s *scanner) take(count int) { s.tokens = s.tokens[:copy(s.tokens, s.tokens[count:])] }

// cut adds a token, unless the line ends here or has a semicolon.
func (s *scanner) cut() bool {
	before := len(s.rest)
	if s.skipComments(); len(s.rest) == 0 || s.rest[0] == ';' || s.err != nil {
		return false
	}
	var t token
	if t, s.err = tokenAt(s.rest, s.comments.gurobi); s.err != nil {
		return false
	}
	t.first, t.glued = !s.started, s.started && len(s.rest) == before
	s.tokens, s.rest, s.started = append(s.tokens, t), s.rest[len(t.text):], true
	return true
}

// skipComments passes over blanks too.
func (s *scanner) skipComments() {
	for {
		if s.openComment > 0 {
			var closed bool
			if _, s.rest, closed = bytes.Cut(s.rest, []byte("*/")); closed {
				s.openComment = 0
			}
		}
		switch s.rest = trimLeft(s.rest); {
		case len(s.rest) > 0 && s.rest[0] == '\\':
			s.comments.read(s.rest, s.source.LineNumber())
			s.rest = nil
		case opensComment(s.rest):
			s.rest, s.openComment = s.rest[2:], s.source.LineNumber()
		default:
			return
		}
	}
}

func (s *scanner) expected(what string) error {
	if found := s.peek(); found.kind != end {
		return fmt.Errorf("expected %s, found %s", what, found)
	}
	return errNoEnd
}

// label takes the name before a colon, if there is one. It may look like a number.
func (s *scanner) label() (name []byte) {
	if !s.atLabel() {
		return nil
	}
	for ; s.peek().kind != colon; s.take(1) {
		name = append(name, s.peek().text...)
	}
	s.take(1)
	return name
}

func (s *scanner) atLabel() bool {
	s.peek()
	return s.labelAhead(0)
}

func (s *scanner) labelAhead(distance int) bool {
	first, second := s.ahead(distance), s.ahead(distance+1)
	return (first.kind == word || first.kind == number) && second.kind == colon ||
		first.kind == number && second.kind == word && second.glued && s.ahead(distance+2).kind == colon
}

// signs takes any signs, and returns their product.
func (s *scanner) signs() (product float64, found bool) {
	for product = 1; s.peek().kind == sign; s.take(1) {
		if found = true; s.peek().operator == '-' {
			product = -product
		}
	}
	return product, found
}

// value takes a signed number or infinity.
func (s *scanner) value() (float64, error) {
	factor, _ := s.signs()
	t := s.peek()
	if t.kind != number && !t.isInfinity() && !t.is("nan") {
		return 0, s.expected("a number")
	}
	if s.take(1); t.isInfinity() {
		return factor * inf, nil
	}
	value, err := input.ParseTypeset(t.text)
	return 0 + factor*value, err // never −0
}

// valueAhead is the number of tokens of the value that starts at a distance on this line, or 0.
func (s *scanner) valueAhead(distance int) int {
	length := 0
	if s.ahead(distance).kind == sign {
		length++
	}
	if t := s.ahead(distance + length); t.kind == number || t.isInfinity() {
		return length + 1
	}
	return 0
}

// relation takes one, and returns <, > or =.
func (s *scanner) relation() (byte, error) {
	t := s.peek()
	if t.kind != relation {
		return 0, s.expected("+, -, <=, >= or =")
	}
	s.take(1)
	return t.operator, nil
}
