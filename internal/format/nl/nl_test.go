package nl_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/nl"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// small is: minimise 3·v0 subject to v0 + 2·v1 ≥ 4, v0 ≥ 0 and v1 ≤ 5. A semicolon stands for a line end.
const (
	smallHeader = "g3 1 1 0;2 1 1 0 0;0 0;0 0;0 0 0;0 0 0 1;0 0 0 0 0;2 1;0 0;0 0 0 0 0;"
	small       = smallHeader + "C0;n0;O0 0;n0;r;2 4;b;2 0;1 5;k1;1;J0 2;0 1;1 2;G0 1;0 3;"
)

// edited is small with replacements, each an old and a new text.
func edited(replacements ...string) string {
	return strings.NewReplacer(replacements...).Replace(small)
}

func lines(text string) string { return strings.ReplaceAll(text, ";", "\n") }

func read(t *testing.T, text string) (*nl.Model, error) {
	t.Helper()
	source := input.New(t.Context(), "m.nl", strings.NewReader(lines(text)))
	defer source.Close()
	return nl.Read(source, nl.DefaultObjective)
}

func mustRead(t *testing.T, text string) *nl.Model {
	t.Helper()
	model, err := read(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func sample(name string) string { return filepath.Join(fixture.Root(), "testdata", "nl", name) }

func TestAnyModelComesBack(t *testing.T) {
	for seed := range uint64(20) {
		size := int(seed)
		if seed == 19 {
			size = 25_000 // several buffers, and several threads
		}
		p := fixture.Plant(seed, size, size+size/2, 4).Problem
		for form, order := range forms {
			model, _, err := readFile(t, save(t, t.TempDir(), "m.nl", written(p, order)), nl.DefaultObjective)
			if err != nil || !fixture.SameNumbers(p, model.Problem) {
				t.Errorf("seed %d as %s: %v", seed, form, err)
			}
		}
	}
}

func TestTheSameModelWrittenOtherwise(t *testing.T) {
	want := mustRead(t, small).Problem
	if want.A.At(0, 1) != 2 || want.Cost[0] != 3 || want.RowLower[0] != 4 || !math.IsInf(want.ColumnLower[1], -1) {
		t.Fatalf("%+v", want)
	}
	const defines = "0 0;2 0 0 0 0;"
	for name, text := range map[string]string{
		"in another order":           smallHeader + "G0 1;0 3;J0 2;1 2;0 1;b;2 0;1 5;r;2 4;K1;1;O0 0;s0;",
		"with comments and blanks":   strings.ReplaceAll(small, ";", " \t# é;;"),
		"with CRLF":                  strings.ReplaceAll(small, ";", "\r\n"),
		"with no-break spaces":       strings.ReplaceAll(small, " ", "\u00a0"),
		"with a last comment":        strings.TrimSuffix(small, ";") + "#",
		"with JuMP's header":         edited("g3 1 1 0;2 1 1 0 0;0 0;", "G3 1 1 0;2 1 1 0 0 0;0 1;"),
		"with the shortest header":   edited(smallHeader, "g0;2 1 1;0 0;0 0;0 0;0 0;0 0;2 1;0 0;0 0 0 0 0;"),
		"with the row's constant":    edited("C0;n0", "C0;l-3", "2 4", "2 1"),
		"with infinite bounds":       edited("2 4", "0 4 Infinity", "1 5", "0 -1e20 5"),
		"with other suffixes":        small + "S0 1 sosno;0 0;S5 1 a b;0 nan;S2 1 p;0 1;S3 1 q;0 7;",
		"with a column twice":        edited("2 1;0 0", "3 1;0 0", "J0 2;", "J0 3;1 -5;", "1 2;", "1 7;"),
		"with terms in expressions":  edited("C0;n0", "C0;o54;3;o2;v1;n4;o16;o3;o0;v1;n2;n.5;n4", "O0 0;n0", "O0 0;o1;v1;o1;v1;o2;s2;v0", "0 3;", "0 1;", "1 2;", "1 0;"),
		"with nested definitions":    edited("0 0;0 0 0 0 0;C0;n0", defines+"V3 1 0;1 .5;n1;V2 1 0;3 3;v3;C0;o1;v2;n4", "1 2;", "1 0;"),
		"with a constant definition": edited("0 0;0 0 0 0 0;C0;n0", defines+"V2 0 0;n2;C0;o2;v2;v1", "1 2;", "1 0;"),
		"with a deep sum":            edited("C0;n0", "C0;"+strings.Repeat("o1;v0;", 50_001)+"v0"),
	} {
		if model, err := read(t, text); err != nil || !fixture.SameNumbers(want, model.Problem) {
			t.Errorf("%s: %v, %+v", name, err, model)
		}
	}
}

func TestErrors(t *testing.T) {
	for want, text := range map[string]string{
		"1: this is no AMPL .nl file":               "NAME;",
		"1: the header has 10 options":              edited("g3", "g10"),
		"1: the binary form 'z'":                    edited("g3", "z3"),
		"2: the count -1 is negative":               edited("2 1 1 0 0", "2 -1 1"),
		"2: logical constraints":                    edited("2 1 1 0 0", "2 1 1 0 0 1"),
		"3: complementarity":                        edited("1 0 0;0 0;", "1 0 0;0 0 1 0;"),
		"6: the numbers are of arithmetic kind 5":   edited("g3", "b3", "0 0 0 1", "0 0 5 1"),
		"7: the counts of integer columns":          edited("0 0 0 0 0;2 1", "2 1 0 0 0;2 1"),
		"11: there is no row 1":                     edited("C0", "C1"),
		"11: imported functions":                    edited("C0", "F0 0 -1 f;C0"),
		"11: variable 2 is not among the 0 defined": edited("C0", "V2 0 0;n1;C0"),
		"12: variable 2 is no column":               edited("C0;n0", "C0;v2"),
		"12: the model is nonlinear: it has exp":    edited("C0;n0", "C0;o44;v0"),
		"14: the model is nonlinear: it has a prod": edited("C0;n0", "C0;o2;v0;v1"),
		"14: the model is nonlinear: it has a divi": edited("C0;n0", "C0;o3;n1;v1"),
		"14: the expression divides by zero":        edited("C0;n0", "C0;o3;v1;n0"),
		"14: +Inf is not a finite number":           edited("C0;n0", "C0;o3;v1;n1e-320"),
		"100012: the expression is nested":          edited("C0;n0", "C0;"+strings.Repeat("o16;", 200_000)+"n0"),
		"13: the sense is 2":                        edited("O0 0", "O0 2"),
		"16: complementarity":                       edited("2 4", "5 1 1"),
		"16: NaN is not allowed":                    edited("2 4", "2 nan"),
		"16: the line has too few fields":           edited("2 4", "0 4"),
		"16: expected the kind of a bound":          edited("2 4", "2.5"),
		"19: expected the kind of a bound":          edited("1 5;", ""),
		"20: expected the letter of a segment":      edited("1 5;", "1 5;3;"),
		`24: "2,5" is not a number`:                 edited("1 2;", "1 2,5;"),
		"24: expected the end of the line":          edited("1 2;", "1 2 500;"),
		"24: there is no column 2":                  edited("1 2;", "2 2;"),
		"24: NaN is not a finite":                   edited("1 2;", "1 NaN;"),
		"24: the segment J0 comes twice":            edited("J0 2;0 1;", "J0 1;0 1;J0 1;"),
		"26: the rows and objectives have 2 and 1":  edited("2 1;0 0", "1 1;0 0"),
		"27: these bounds come a second time":       small + "r;3;",
		"28: SOS sets":                              small + "S0 1 sos;0 1;S4 1 sosref;0 1;",
		"28: there is no column 7":                  small + "x1;7 1;",
		" the terms of a column add up":             edited("0 1;1 2;", "1 1e308;1 1e308;"),
	} {
		if _, err := read(t, text); err == nil || !strings.HasPrefix(err.Error(), "m.nl:"+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"defined-by-hand.nl", "defined-by-hand-binary.nl", "no-rows.nl", "no-objective.nl"} {
		data, err := os.ReadFile(sample(name))
		if err != nil {
			t.Fatal(err)
		}
		path := save(t, folder, name, data)
		for length := range slices.Backward(data) {
			if err := os.Truncate(path, int64(length)); err != nil {
				t.Fatal(err)
			}
			if _, _, err := readFile(t, path, nl.DefaultObjective); err == nil {
				t.Errorf("%s is read from its first %d bytes", name, length)
			}
		}
	}
}

func TestBinaryFromACompressedStream(t *testing.T) {
	p := fixture.Plant(1, 40, 40, 4).Problem // which has indices 10 and 13, the bytes of line ends
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := packer.Write(written(p, binary.LittleEndian)); err != nil || packer.Close() != nil {
		t.Fatal(err)
	}
	if !fixture.SameNumbers(p, fixture.Parse(t, packed.String())) {
		t.Error("the model has changed")
	}
}

// AMPL writes small constants as s and l nodes. Bytes 10 and 13 are no line ends.
func TestBinaryNodesAndSuffixes(t *testing.T) {
	w := &writer{order: binary.BigEndian}
	w.header(1, 0, 0, 0)
	w.record("O", []int{0, 1})
	w.record("o", []int{2})
	w.WriteString("s\x0d\x0a")
	w.record("o", []int{0})
	w.record("l", []int{-2})
	w.record("v", []int{0})
	w.bounds("b", []float64{0}, []float64{1})
	w.record("S", []int{0, 1, len("sstatus")})
	w.record("sstatus", []int{0, 4})
	m, _, err := readFile(t, save(t, t.TempDir(), "m.nl", w.Bytes()), nl.DefaultObjective)
	if err != nil || m.Problem.Cost[0] != 0x0d0a || m.Problem.Offset != -2*0x0d0a || m.Basis.Columns[0] != lp.AtUpper {
		t.Errorf("%+v, %v", m, err)
	}
}

func TestMemoryFollowsTheFile(t *testing.T) {
	const huge = "g3 1 1 0;2000000000 2000000000 2000000000;0 0;0 0;0 0 0;0 0 0 1;0 2000000000 0 0 0;2000000000 2000000000;9 9;2000000000 0 0 0 0;"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, rest := range []string{"", "r;3;", "b;3;", "C1999999999;n1;", "J1999999999 2000000000;1999999999 1;", "x1;1999999999 1;", "k1999999999;", "O0 0;o54;2000000000;"} {
		if _, err := read(t, huge+rest); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%s: %v", rest, err)
		}
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 32<<20 {
		t.Errorf("%d bytes were allocated", after.TotalAlloc-before.TotalAlloc)
	}
}

func TestDefinitionsCannotSquareTheFile(t *testing.T) {
	const n = 20_000
	var text strings.Builder
	fmt.Fprintf(&text, "g3 1 1 0;%d 0 0;0 0;0 0;0 0 0;0 0;0 0;0 0;0 0;%[1]d 0 0 0 0;b;%s", n, strings.Repeat("3;", n))
	for j := range n - 1 {
		fmt.Fprintf(&text, "V%d 1 0;%d 1;v%d;", n+j, j, n+j-1)
	}
	if _, err := read(t, text.String()); err == nil || !strings.Contains(err.Error(), "expand to far more terms") {
		t.Error(err)
	}
}

func TestIntegerColumnsEndEachGroup(t *testing.T) {
	p := mustRead(t, "g3 1 1 0;9 0 0;0 0;0 0;4 6 2;0 0;1 1 1 1 1;0 0;0 0;0 0 0 0 0;b;"+strings.Repeat("3;", 9)).Problem
	if want := []bool{false, true, false, true, false, true, false, true, true}; !slices.Equal(p.Integer, want) {
		t.Error(p.Integer)
	}
}

func TestChoosingAnObjective(t *testing.T) {
	path := save(t, t.TempDir(), "m.nl", []byte(lines(edited("2 1 1 0 0", "2 1 2", "2 1;0 0", "2 2;0 0")+"O1 1;n7;G1 1;1 9;")))
	for objective, want := range map[nl.Objective]string{
		nl.DefaultObjective: "minimize [3 0] 0, 1", nl.NoObjective: "minimize [0 0] 0, 0", 1: "minimize [3 0] 0, 0", 2: "maximize [0 9] 7, 0",
	} {
		m, warnings, err := readFile(t, path, objective)
		if err != nil || fmt.Sprintf("%v %v %v, %d", m.Problem.Sense, m.Problem.Cost, m.Problem.Offset, len(warnings)) != want {
			t.Errorf("objective %d: %+v, %v, %v", objective, m, warnings, err)
		}
	}
	if _, _, err := readFile(t, path, 3); err == nil || !strings.Contains(err.Error(), "m.nl:2: there is no objective 3") {
		t.Errorf("objective 3: %v", err)
	}
	path = save(t, t.TempDir(), "m.nl", []byte(lines(edited("2 1 1 0 0", "2 1 2")+"O1 1;n7;O1 1;n7;")))
	if _, _, err := readFile(t, path, 2); err == nil || !strings.Contains(err.Error(), "m.nl:29: the segment O1 comes twice") {
		t.Errorf("a repeated objective: %v", err)
	}
}

func TestStarts(t *testing.T) {
	if m := mustRead(t, small+"x2;0 0;1 nan;"); m.Start != nil || m.Basis != nil {
		t.Errorf("zeros are a start: %+v", m)
	}
	m := mustRead(t, small+"x1;1 2.5;d1;0 -1;S0 1 sstatus;0 1;S1 1 sstatus;0 4;")
	start := &lp.Solution{X: []float64{0, 2.5}, Y: []float64{-1}}
	basis := &lp.Basis{Columns: []lp.BasisStatus{lp.Basic, lp.AtUpper}, Rows: []lp.BasisStatus{lp.AtLower}}
	if !reflect.DeepEqual(m.Start, start) || !reflect.DeepEqual(m.Basis, basis) {
		t.Errorf("%+v, %+v", m.Start, m.Basis)
	}
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ col, row, want, warning string }{
		{"x[a b]\r\n'é#'\r\n", "need\ncost\n\n", "[x[a b] 'é#'] [need] cost", ""},
		{"x\ny", "need", "[x y] [need] o0", ""},
		{"x\n", "need\n", "[v0 v1] [need] o0", "it has 1, and the model needs 2"},
		{"x\nx\n", "need\n", "[v0 v1] [need] o0", `line 2 repeats "x"`},
		{"x\ny\n", "a\nb\nc\n", "[x y] [c0] o0", "more than the model's 2"},
	} {
		folder := t.TempDir()
		save(t, folder, "a.b.col", []byte(c.col))
		save(t, folder, "a.b.row", []byte(c.row))
		m, warnings, err := readFile(t, save(t, folder, "a.b.nl.gz", []byte(lines(small))), nl.DefaultObjective)
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprintf("%v %v %s", m.Problem.ColumnNames, m.Problem.RowNames, m.Problem.ObjectiveName)
		if got != c.want || (c.warning == "") != (len(warnings) == 0) || !strings.Contains(fmt.Sprint(warnings), c.warning) {
			t.Errorf("%+v: %s, %v", c, got, warnings)
		}
	}
}
