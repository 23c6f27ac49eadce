package solfile_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/solfile"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// named is a model as far as a reader looks at it.
func named(columns, rows []string) *lp.Problem {
	return &lp.Problem{ColumnNames: columns, RowNames: rows, Cost: make([]float64, len(columns)), RowLower: make([]float64, len(rows))}
}

// small has a row and a column of one name.
var small = named([]string{"x", "y"}, []string{"r", "x"})

func read(t *testing.T, text string, model *lp.Problem) (*solfile.File, error) {
	t.Helper()
	source := input.New(t.Context(), "answer", strings.NewReader(text))
	defer source.Close()
	return solfile.Read(source, model)
}

func TestNumbersAndNamesComeBackExactly(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		numbers := func(n int) []float64 { return rapid.SliceOfN(rapid.Float64(), n, n).Draw(r, "numbers") }
		p := fixture.Plant(1, 3, 4, 2).Problem
		p.ColumnNames = rapid.SliceOfNDistinct(rapid.StringN(1, 6, -1), 4, 4, rapid.ID).Draw(r, "names")
		answer := &lp.Answer{Solution: lp.Solution{X: numbers(4), Y: numbers(3)}, Activities: numbers(3), ReducedCosts: numbers(4)}
		statuses := rapid.SliceOfN(rapid.SampledFrom([]lp.BasisStatus{lp.Basic, lp.AtLower, lp.AtUpper, lp.AtZero}), 7, 7).Draw(r, "statuses")
		if rapid.Bool().Draw(r, "vertex") {
			answer.Basis = &lp.Basis{Columns: statuses[:4], Rows: statuses[4:]}
		}
		o := solfile.Outcome{Problem: p, Status: lp.TimeLimit, Answer: answer, Objective: numbers(1)[0], Ray: &lp.Ray{Values: numbers(4)}}
		for _, write := range []func(io.Writer) error{o.WriteJSON, o.WriteText} {
			var text bytes.Buffer
			err := write(&text)
			file, readErr := read(t, text.String(), p)
			if err != nil || readErr != nil || bytes.ContainsAny(text.Bytes(), "\x1b\u009b") {
				r.Fatalf("%v, %v for %q", err, readErr, &text)
			}
			columns, rows, ray := solfile.Match(file.Columns, p.ColumnNames), solfile.Match(file.Rows, p.RowNames), solfile.Match(file.Ray, p.ColumnNames)
			got := slices.Concat(columns.Values, columns.Duals, rows.Values, rows.Duals, ray.Values)
			if !slices.Equal(got, slices.Concat(answer.X, answer.ReducedCosts, answer.Activities, answer.Y, o.Ray.Values)) || file.Status != o.Status || file.Objective != o.Objective {
				r.Fatalf("got %+v from %s", file, &text)
			}
			for k, mark := range slices.Concat(columns.Marks, rows.Marks) {
				if (mark == solfile.Unmarked) != (answer.Basis == nil) || answer.Basis != nil && string(mark) != statuses[k].String() {
					r.Fatalf("got the status %q at %d from %s", mark, k, &text)
				}
			}
		}
	})
}

var others = map[string]string{
	"Gurobi":       "# Solution for model m\n# Objective value = 7\ny 2\nx 0\n",
	"MIPLIB":       "=obj= 7\ny 2\n",
	"HiGHS sparse": "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\n# Columns -1\ny 2 1\n",
}

func TestOtherSolversFiles(t *testing.T) {
	for name, text := range others {
		file, err := read(t, text, small)
		if err != nil {
			t.Fatal(err)
		}
		values := solfile.OrZero(solfile.Match(file.Columns, []string{"x", "y"}).Values)
		if !slices.Equal(values, []float64{0, 2}) || file.Objective != 7 || file.OmitsZeros == (name == "Gurobi") {
			t.Errorf("%s: %+v", name, file)
		}
	}
}

func TestTheOriginInTheSparseStyleOmitsEveryColumn(t *testing.T) {
	file, err := read(t, "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 0\n# Columns 0\n", small)
	if err != nil || !file.OmitsZeros {
		t.Errorf("%+v, %v", file, err)
	}
}

func TestErrors(t *testing.T) {
	const highs = "Model status\nOptimal\n# Primal solution values\nFeasible\n"
	for text, want := range map[string]string{
		"":                                                                "answer: the file has no values",
		"x 1\ny nan\n":                                                    "answer:2: expected a name and a finite number",
		highs + "# Columns 2000000000\nx 1\n":                             "answer:6: the file ends after 1 of 2000000000 entries",
		highs + "# Columns 1\nx 1\ny 2\n":                                 "answer:7: expected a heading",
		"{\"columns\":[\n{\"value\":\"1\"}]}":                             "answer:2: ",
		`{"format_version":99,"columns":[]}`:                              "format version 99",
		`{"columns":[{"name":"x"},{}],"rows":[{}]}`:                       `entry 2 of "columns" has no "name"`,
		`{"status":"optimal","objective":1}`:                              "this is no solution file",
		`{"columns":[{"name":"x","basis":"b"}]}`:                          `the "basis" of "x" is "b"`,
		highs + "# Columns 1\nx 1\n# Basis\n# Columns 1\nx 5\n":           `the basis status of "x" is 5`,
		highs + "# Columns 1\nx 1\n# Basis\n# Columns 1\ny 1\n":           `the basis statuses have "y" where`,
		highs + "# Columns 1\nx 1\n# Basis\nHiGHS v1\n# Columns 1\n1 0\n": "answer:10: expected 1 basis statuses",
		highs + "# Columns 2\nx 1\ny 1\n# Dual solution values\n# Columns 2\nz 0\ny 0\n": `answer:10: the dual values have "z"`,
		highs + "# Columns 1\nx 1\n# Dual solution values\n# Columns 1\nx 0\n":           "answer:9: the file ends before # Rows",
		highs + "# Columns 1\nx 1\n# Columns 1\nx 2\n":                                   `answer:7: "# Columns 1" repeats a block`,
		highs + "# Columns 1\nx 1\n# Basis\n# Columns 1\nx 1\ny 1\n":                     "answer:10: expected a heading",
		highs + "# Basis\nNone\n" + highs:                                                "answer:7: a second solution begins",
		highs + "# Columns -1\nx 1\n":                                                    `answer:6: expected a name, a value and its place, found "x 1"`,
		"0 x 1 0\n1 y 2 0\n":                                                             "answer:1: this is in no known layout",
		"Result of run 7\nx 1\n":                                                         "answer:1: this is in no known layout",
		"=obj= 1\nx 1\n=obj= 2\ny 1\n":                                                   "answer:3: a second solution begins",
		"objective value: 1\nx 1\nobjective value: 2\ny 1\n":                             "answer:3: a second solution begins",
		"4 4\n2 2 4.8\n":                                           "answer:2: expected a name and a finite number",
		"Optimal - objective value inf\n":                          "answer:1: \"inf\" is not a finite number",
		"Optimal - objective value 1\n0 x 1 0\n1 y 2\n":            "answer:3: expected a number, a name, a value and a dual",
		"Optimal - objective value 1\n0 r 1 0\n0 x 1 0\n0 x 1 0\n": "answer:4: the numbers start again",
		"name,solution\nx;1\n":                                     `answer:2: expected a name, "," and`,
		"number,solution\n1,1\n":                                   "answer:2: expected column number 0",
		"solution status: optimal solution found\n":                "is it cut short?",
		"objective value: 1\nx +infinity (obj:0)\n":                "answer:2: expected a name and a finite number",
		"objective value: 1\nx 1 (obj:\n":                          "answer:2: expected a name and a finite number",
		"NAME m\nROWS\n N z\nCOLUMNS\n x z 1\n":                    "this is a linear program",
	} {
		if _, err := read(t, text, small); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzRead holds that any text gives a located error, or no infinite value.
func FuzzRead(f *testing.F) {
	for _, text := range others {
		f.Add(text)
	}
	for _, c := range layouts {
		f.Add(c.text)
	}
	f.Add(`{"format_version":1,"status":"optimal","columns":[{"name":"x","value":1}],"rows":[{"name":"r","dual":2}],"ray":null}`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := read(t, text, small)
		if _, located := errors.AsType[*input.Error](err); err != nil && !located {
			t.Errorf("%v has no position", err)
		}
		if err == nil && slices.ContainsFunc(slices.Concat(file.Columns, file.Rows, file.Ray), func(e solfile.Entry) bool { return math.IsInf(e.Value, 0) || math.IsInf(e.Dual, 0) }) {
			t.Errorf("accepted %+v", file)
		}
	})
}
