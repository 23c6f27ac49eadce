package lpformat

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// scanner yields the tokens of a file. It holds one line of them, so errors have the right place.
type scanner struct {
	source   *input.Source
	tokens   []token
	at       int
	indented bool
	err      error

	name      string // from a comment
	upperSide bool   // the comment upperSideMark stands before this line
}

// peek reads on if the line is used up. After an error it yields the end.
func (s *scanner) peek() token {
	for s.at == len(s.tokens) {
		if s.err != nil || !s.source.Scan() {
			return token{}
		}
		line, comment, _ := bytes.Cut(s.source.Line(), []byte(`\`))
		s.readComment(string(bytes.Trim(comment, "*\\ \t")))
		s.at, s.indented = 0, len(trimLeft(line)) < len(line)
		s.tokens, s.err = split(s.tokens[:0], line)
	}
	return s.tokens[s.at]
}

// ahead looks along the current line only.
func (s *scanner) ahead(distance int) token {
	if s.at+distance >= len(s.tokens) {
		return token{}
	}
	return s.tokens[s.at+distance]
}

func (s *scanner) readComment(comment string) {
	s.upperSide = s.upperSide || comment == upperSideMark
	for _, prefix := range [...]string{"Problem name:", "Problem:", "Model "} {
		if name, found := strings.CutPrefix(comment, prefix); found && s.name == "" {
			s.name = strings.TrimSpace(name)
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
	for ; s.peek().kind != colon; s.at++ {
		name = append(name, s.peek().text...)
	}
	s.at++
	return name
}

func (s *scanner) atLabel() bool {
	first := s.peek().kind
	return (first == word || first == number) && s.ahead(1).kind == colon || first == number && s.ahead(1).kind == word && s.ahead(2).kind == colon
}

// signs takes any signs, and returns their product.
func (s *scanner) signs() (product float64, found bool) {
	for product = 1; s.peek().kind == sign; s.at++ {
		if found = true; s.peek().text[0] == '-' {
			product = -product
		}
	}
	return product, found
}

func (t token) isInfinity() bool {
	return t.kind == word && (bytes.EqualFold(t.text, []byte("inf")) || bytes.EqualFold(t.text, []byte("infinity")))
}

func (t token) is(keyword string) bool {
	return t.kind == word && strings.EqualFold(string(t.text), keyword)
}

// value takes a signed number or infinity.
func (s *scanner) value() (float64, error) {
	factor, _ := s.signs()
	t := s.peek()
	if t.kind != number && !t.isInfinity() && !t.is("nan") {
		return 0, s.expected("a number")
	}
	s.at++
	value, err := input.ParseNumber(t.text)
	return 0 + factor*value, err // never −0
}

// valueLength is the number of tokens of the value that comes next on this line, or 0.
func (s *scanner) valueLength() int {
	s.peek()
	length := 0
	for s.ahead(length).kind == sign {
		length++
	}
	if t := s.ahead(length); t.kind == number || t.isInfinity() {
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
	s.at++
	return t.text[0], nil
}
