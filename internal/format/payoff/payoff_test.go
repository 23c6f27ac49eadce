package payoff_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/payoff"
	"github.com/restartsolve/restartsolve/internal/game"
)

func read(t *testing.T, text string) (*game.Game, error) {
	t.Helper()
	source := input.New(t.Context(), "g", strings.NewReader(text))
	defer source.Close()
	return payoff.Read(source)
}

func describe(g *game.Game) string {
	return fmt.Sprintf("%.8g %v %v", mat.Formatted(g.Payoff, mat.FormatMATLAB()), g.RowNames, g.ColumnNames)
}

const (
	plain   = "[1.5 -2; 0 4] [] []"
	named   = "[1.5 -2; 0 4] [up down] [left right]"
	array   = "%%MatrixMarket matrix array real "
	entries = "%%MatrixMarket matrix coordinate real "
)

var readable = map[string]string{
	"1.5,-2\n0,4": plain,
	"\xef\xbb\xbf1.5, -2,\r\n\r\n,,\r\n0, 4,\r\n":                    plain,
	"# a comment\n  1.5   -2\n\t0    4\n":                            plain,
	"1.5\t-2\n0\t4\n":                                                plain,
	"1.5,\t-2\n0,\t4\n":                                              plain,
	"sep=;\n1,5;-2\n0;4\n":                                           plain,
	"1,5 -2\n0 4\n":                                                  plain,
	"0 4\n1,5 -2\n":                                                  "[0 4; 1.5 -2] [] []",
	"\"1,5\",\"−2\"\n\"0\",\"4\"\n":                                  plain,
	"3/2,-2D0\n0,+4\n":                                               plain,
	",,\n,1.5,-2\n,0,4\n":                                            plain,
	"Game 7 of 2026\n1.5 -2\n0 4\n":                                  plain,
	"Payoffs\n\n1.5,-2\n0,4\n":                                       plain,
	"left,right\n1.5,-2\n0,4\n":                                      "[1.5 -2; 0 4] [] [left right]",
	"up,1.5,-2\ndown,0,4\n":                                          "[1.5 -2; 0 4] [up down] []",
	",left,right\nup,1.5,-2\ndown,0,4\n":                             named,
	"A title;;\nwho;left;right\nup;1,5;-2\ndown;0;4\n":               named,
	"A long title line\n  left right\nup 1.5 -2\ndown 0 4":           named,
	"\"left\" \"right\"\n\"up\" 1.5 -2\n\"down\" 0 4\n":              named,
	"\tleft\tright\nup\t1.5\t-2\ndown\t0\t4\n":                       named,
	",0,1\n0,1.5,-2\n1,0,4\n":                                        "[1.5 -2; 0 4] [0 1] [0 1]",
	"\"a, b\",1,2\n":                                                 "[1 2] [a, b] []",
	"1,500;2\n3;4\n":                                                 "[1.5 2; 3 4] [] []",
	"1.5 -2\n│;\n0 4\n":                                              plain,
	"7\n":                                                            "[7] [] []",
	array + "general\n% note\n2 2\n1.5\n0\n-2\n4\n":                  plain,
	array + "symmetric\n2 2\n1\n2\n3\n":                              "[1 2; 2 3] [] []",
	array + "skew-symmetric\n3 3\n1\n2\n3\n":                         "[0 -1 -2; 1 0 -3; 2 3 0] [] []",
	entries + "general\n2 2 3\n2 2 4\n1 1 1.5\n1 2 -2\n":             plain,
	entries + "skew-symmetric\n2 2 1\n2 1 5\n":                       "[0 -5; 5 0] [] []",
	"%%matrixmarket MATRIX coordinate pattern general\n1 2 1\n1 2\n": "[0 1] [] []",
}

func TestReadable(t *testing.T) {
	for text, want := range readable {
		g, err := read(t, text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := describe(g); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                           "g: the file has no table",
		"just words\n":                               "g:1: expected a row of numbers",
		"1,2\n3\n4,5\n":                              "g:2: the table is ragged: this row has 1 cells, but line 1 has 2",
		"1\n3,4\n4,5\n":                              "g:2: the table is ragged",
		"1 2 3\n4 5\n":                               "g:2: the table is ragged",
		"up 1\ndown 3 4\n":                           "g:2: the table is ragged",
		"1,,2\n3,4,5\n":                              "g:1: a cell is empty",
		"1,x\n3,4\n":                                 `g:1: "x" is not a finite number`,
		"NaN,1\n3,4\n":                               `g:1: "NaN" is not a finite number`,
		"1;4,5\n3;1.000/1e-306\n":                    `g:2: "1.000/1e-306" is not a finite number`,
		"1,2\n3,1e999\n":                             `g:2: "1e999" is not a finite number`,
		"1,2\n3,4\nthe end\n":                        "g:3: the table is ragged",
		"3\t-1\n-\t-\n-2\t4\n":                       `g:2: "-" is not a finite number: write 0`,
		"a,b,c\n1,2\n3,4\n":                          "g:1: the header names 3 columns, but the rows have 2",
		"who,7,2\n1,5,6\n4,7,8\n":                    `g:1: "who" is not a finite number: if this line is a header`,
		"1,125\t2\n3\t4\n":                           `g:1: the comma in "1,125" is ambiguous`,
		"1,5;2\n1.25;4\n":                            `g:2: "1,5" has a decimal comma and "1.25" a decimal point`,
		"1,2\n\"3,4\n":                               "g:2: a quote is not closed",
		"<!DOCTYPE html>\n<p>404</p>\n":              "g: this is an HTML page, not a payoff matrix",
		array + "general\n2 2\n1\n2\n3\n":            "g:5: the file ends after 3 of its 4 entries",
		array + "general\n1 1\n1\n2\n":               "g:4: there are more than the 1 entries",
		array + "general\n2000000000 2000\n1":        "g:3: the file ends after 1 of",
		array + "symmetric\n2 3\n":                   "g:2: a matrix with a symmetry must be square",
		entries + "general\n2 2 1\n3 1 1\n":          `g:3: the row is "3": expected 1 to 2`,
		entries + "general\n2 2 2\n1 1 1\n1 1 2\n":   "g:4: repeated entry: row 1, column 1",
		entries + "general\n2000000000 2 1\n1 1 1\n": "g:2: 1 entries would leave more than",
		entries + "general\n2000000000 2 2000000000\n1 1 1\n":   "g:3: the file ends after 1 of",
		"%%MatrixMarket matrix coordinate complex general\n1 1": `g:1: "complex" values are not supported`,
	} {
		if _, err := read(t, text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range readable {
		f.Add(text)
	}
	for _, c := range slices.Concat(spellings, layouts, doubts) {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, err := read(t, text)
		if err != nil {
			if _, located := errors.AsType[*input.Error](err); !located {
				t.Errorf("%v has no position", err)
			}
			return
		}
		if values := g.Payoff.RawMatrix().Data; slices.ContainsFunc(values, func(v float64) bool { return v == 0 || math.IsNaN(v) || math.IsInf(v, 0) }) {
			t.Errorf("the nonzero payoffs are %v", values)
		}
		rows, columns := g.Payoff.Dims()
		if rows == 0 || columns == 0 || g.RowNames != nil && len(g.RowNames) != rows || g.ColumnNames != nil && len(g.ColumnNames) != columns {
			t.Errorf("%d by %d with the names %q and %q", rows, columns, g.RowNames, g.ColumnNames)
		}
	})
}
