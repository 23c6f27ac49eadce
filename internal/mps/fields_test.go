package mps

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSplitFreeAgreesWithFields(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOfN(rapid.SampledFrom([]byte(" \tx!\x00\x08\x89\xa0")), 140, 140).Draw(t, "text")
		for n := range len(text) {
			want := bytes.FieldsFunc(text[:n], func(r rune) bool { return r == ' ' || r == '\t' })
			for _, line := range [][]byte{text[:n], text[:n:n]} {
				if got := splitFree(nil, line); !slices.EqualFunc(got, want, bytes.Equal) {
					t.Fatalf("%q gives %q", line, got)
				}
			}
		}
	})
}
