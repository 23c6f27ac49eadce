package restart

import (
	"errors"
	"strconv"
	"strings"
)

// Kind is a family of restart rules.
type Kind string

// The kinds of rule.
const (
	// Adaptive restarts when the distance test holds, the fixed-point error has decayed, or the epoch is long.
	Adaptive Kind = "adaptive"
	// Distance is the paper's test alone.
	Distance Kind = "distance"
	// Fixed restarts at a fixed period.
	Fixed Kind = "fixed"
	// Function restarts a Descent when its objective rises (O'Donoghue and Candès, 2015).
	Function Kind = "function"
	// None never restarts.
	None Kind = "none"
)

// Rule decides when an epoch ends.
type Rule struct {
	Kind   Kind
	Period int // for Fixed
}

// ParseRule reads adaptive, distance, none or fixed:N.
func ParseRule(text string) (Rule, error) {
	switch kind := Kind(text); kind {
	case Adaptive, Distance, None:
		return Rule{Kind: kind}, nil
	}
	number, isFixed := strings.CutPrefix(text, string(Fixed)+":")
	period, err := strconv.Atoi(number)
	if !isFixed || err != nil || period < 1 {
		return Rule{}, errors.New("expected adaptive, distance, none or fixed:N with N at least 1")
	}
	return Rule{Fixed, period}, nil
}

// ParseDescentRule also reads function.
func ParseDescentRule(text string) (Rule, error) {
	if Kind(text) == Function {
		return Rule{Kind: Function}, nil
	}
	rule, err := ParseRule(text)
	if err != nil {
		return rule, errors.New("expected adaptive, distance, function, none or fixed:N with N at least 1")
	}
	return rule, nil
}

func (r Rule) String() string {
	if r.Kind == Fixed {
		return string(Fixed) + ":" + strconv.Itoa(r.Period)
	}
	return string(r.Kind)
}

// limit keeps a batch from running past a fixed period.
func (r Rule) limit(batch int, state State) int {
	if r.Kind == Fixed {
		return min(batch, r.Period-state.Steps)
	}
	return batch
}

const (
	// Beside the other tests, the paper's β restarts too eagerly: it costs a tenth more iterations.
	adaptiveBeta = 0.1

	// The three tests of cuPDLPx (arXiv 2507.14051), which has 0.2, 0.5 and 0.36. Our 0.8 took fewer iterations on Netlib.
	sufficientDecay = 0.2
	necessaryDecay  = 0.8
	longEpoch       = 0.36 // of all iterations
)

// test applies the rule, and leaves in the state what its next test compares with.
func (r Rule) test(method Method, state *State) Reason {
	switch r.Kind {
	case None:
		return ""
	case Fixed:
		return Period.when(state.Steps >= r.Period)
	case Function:
		before := state.Potential
		state.Potential = method.(Descent).Objective()
		return ObjectiveRose.when(state.Steps > 1 && state.Potential > before) // an epoch's first step descends, but for rounding
	}

	// The paper's test is ‖w − vᵢ₋₁‖/φ(t) ≤ β·‖vᵢ₋₁ − vᵢ₋₂‖/φ(τᵢ₋₁). Its first epoch ends at once.
	potential := method.Distance() / method.Rate(state.Steps)
	var due Reason
	switch {
	case r.Kind == Distance:
		due = DistanceTest.when(state.Potential == 0 || potential <= method.Beta()*state.Potential)
	case float64(state.Steps) >= longEpoch*float64(state.Iterations-state.Earlier):
		due = LongEpoch
	case potential <= adaptiveBeta*state.Potential:
		due = DistanceTest
	default:
		due = testDecay(method.Decay(), state)
	}
	if due != "" {
		state.Potential = potential
	}
	return due
}

func testDecay(decay float64, state *State) Reason {
	rising := state.LastDecay > 0 && decay > state.LastDecay
	if state.LastDecay = decay; decay <= sufficientDecay {
		return SufficientDecay
	}
	return NecessaryDecay.when(decay <= necessaryDecay && rising)
}

func (r Reason) when(holds bool) Reason {
	if holds {
		return r
	}
	return ""
}
