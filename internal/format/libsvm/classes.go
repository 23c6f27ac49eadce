package libsvm

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"

	"github.com/restartsolve/restartsolve/internal/format/input"
)

// class is a label. Numbers are compared by value, so that 1, +1 and 1.0 are one class.
type class struct {
	name     string
	value    float64
	isNumber bool
}

func (c class) is(other class) bool {
	return c.name == other.name || c.isNumber && other.isNumber && c.value == other.value
}

// classOf returns the label's place among the classes.
func (r *reader) classOf(label []byte) (float64, error) {
	value, err := input.ParseFinite(label)
	if isWord := bytes.IndexFunc(label, unicode.IsLetter) == 0 && !bytes.EqualFold(label, []byte("nan")); err != nil && !isWord {
		return 0, err
	}
	c := class{string(label), value, err == nil}
	place := slices.IndexFunc(r.classes, c.is)
	switch {
	case place >= 0:
		return float64(place), nil
	case len(r.classes) == 2:
		return 0, fmt.Errorf("%.60q is a third label, after %.60q and %.60q: the logistic loss needs two classes, and the squared loss takes any numbers",
			c.name, r.classes[0].name, r.classes[1].name)
	}
	r.classes = append(r.classes, c)
	return float64(len(r.classes) - 1), nil
}

// signLabels turns places into ±1, and returns the names of the negative and the positive class.
func (r *reader) signLabels() []string {
	a, b := r.classes[0], r.classes[1]
	names, sign := []string{a.name, b.name}, 1.0
	if numbers := a.isNumber && b.isNumber; numbers && a.value > b.value || !numbers && a.name > b.name {
		names, sign = []string{b.name, a.name}, -1
	}
	for i, place := range r.labels {
		r.labels[i] = sign * (2*place - 1)
	}
	return names
}
