package lpformat_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/lpformat"
)

const gurobi = `\ LP format - for model browsing. Use MPS format to capture full model detail.;`

// check reads a text, and compares the model and the one warning besides that of integer columns.
func check(t *testing.T, text, model, warning string) {
	t.Helper()
	p, notes, err := read(t, text)
	if err != nil {
		t.Errorf("%q: %v", text, err)
		return
	}
	if got := describe(p); got != model {
		t.Errorf("%q:\ngot  %s\nwant %s", text, got, model)
	}
	var warnings []string
	for _, note := range notes {
		if !strings.HasPrefix(note.Text, input.Relaxed) {
			warnings = append(warnings, note.String())
		}
	}
	if len(warnings) != min(len(warning), 1) || !strings.Contains(strings.Join(warnings, ""), warning) {
		t.Errorf("%q: got warnings %q, want %q", text, warnings, warning)
	}
}

func TestHeadingsAnywhere(t *testing.T) {
	const want = "maximize 3; x 1 [-1 9]; y 2 [0 1]; R1[1 1] [-Inf 4]; R2[-1 1]"
	for _, text := range []string{
		"max x + 2 y + 3 subject to x + y <= 4 -x + y >= 0 bounds -1 <= x <= 9 general x binary y end",
		"max x + 2 y + 3 st x + y <= 4 y - x >= 0 bounds x >= -1 x <= 9 bin y gen x end",
		"  Maximize;  x + 2 y + 3;  st x + y <= 4;  y - x >= 0;  Bounds -1 <= x <= 9;  Generals x;  Binaries y;  End",
		"Maximize; x + 2 y + 3; Subject To; x + y <= 4; y - x >= 0;  Bounds x <= 9; x >= -1;  Generals; x;   Binaries y;  End",
		"max;x + 2 y + 3;Subject To:;x + y <= 4;y - x >= 0;bounds;-1 <= x <= 9;bin;y;int;x;end",
		"max;x + 2 y + 3;st:;x + y <= 4;Lazy Constraints 3;- x + y >= 0;bounds;-1 <= x <= 9;bin;y;end",
		"max;x + 2 y + 3;st;Lazy Constraints 1 R1: x + y <= 4;Lazy Constraints 2 - x + y >= 0;bounds;-1 <= x <= 9;bin;y;end",
		"/* a;comment */ max;x + /* 5 */ 2 y + 3;st;x + y <= 4;y - x >= 0;bounds;-1 <= x <= 9;bin;y;end",
	} {
		check(t, text, want, "")
	}
}

func TestColumnsNamedLikeKeywords(t *testing.T) {
	for text, want := range map[string]string{
		"Maximize; gen;Subject To; gen <= 4;End":                                   "maximize 0; gen 1; R1[1] [-Inf 4]",
		"Maximize; obj: 3; bin;Subject To; c: 2; bin <= 4;End":                     "maximize 0; bin 3; c[2] [-Inf 4]",
		"max 2 gen subject to 3 gen <= 4 end":                                      "maximize 0; gen 2; R1[3] [-Inf 4]",
		"Maximize;OBJ: bin + end + x;Subject To;Generals;bin;end;x;End":            "maximize 0; bin 1; end 1; x 1",
		"max; obj: bin + x + y;st;gen; bin; x;bin; y;end":                          "maximize 0; bin 1; x 1; y 1 [0 1]",
		"max;x + bin;bounds;x <= 9 bin <= 2 end":                                   "maximize 0; x 1 [0 9]; bin 1 [0 2]",
		"Maximize; bin + x;Subject To;Generals; x bin;End":                         "maximize 0; bin 1; x 1",
		"min;bounds + x;st;bounds - 2 x >= 1;Lazy Constraints 2 x <= 6;Bounds;End": "minimize 0; bounds 1; x 1; R1[1 -2] [1 +Inf]; R2[0 2] [-Inf 6]",
	} {
		check(t, text, want, "")
	}
}

func TestTypesetText(t *testing.T) {
	const want = "minimize 0; x 0.2; y -3 [-Inf 1]; c[1 -1] [-4 +Inf]"
	for _, text := range []string{
		"min;2e−1 x−3y;st;c: x−y ≥ −4;bounds;−∞ ≤ y ≤ 1;end",
		"min;0.2×x – 3·y;st;c: x— y >= –4;bounds;‐inf <= y <= 1;end",
		"min;0.2 x\u200b - 3 \ufeffy\u200e;st;c: x－y ＞＝ -4;bounds;-inf <= y ⩽ 1;end",
	} {
		check(t, text, want, "")
	}
	check(t, "min;f[a−b] + x_2×4 + m² + a/b + x(1,2);end", "minimize 0; f[a−b] 1; x_2×4 1; m² 1; a/b 1; x(1,2) 1", "")
}

func TestDoubtfulFilesWarn(t *testing.T) {
	for _, c := range [][3]string{
		{"min;2 (x + y);end", "minimize 0; (x 2; y) 1", `2: the format has no parentheses, commas or division, so these are read as part of a column's name: "(x" and 1 more`},
		{"min;2(x);end", "minimize 0; (x) 2", "no parentheses"},
		{"min;3,5x;end", "minimize 0; ,5x 3", "commas"},
		{"min;1/2x;end", "minimize 0; /2x 1", "division"},
		{"min;x/2;end", "minimize 0; x/2 1", "a slash"},
		{"min;x + x²;end", "minimize 0; x 1; x² 1", "another operator"},
		{"min;Köln–Bonn;end", "minimize 0; Köln–Bonn 1", "a dash"},
		{gurobi + "Minimize; 2 arc_1-2 - z;End", "minimize 0; arc_1-2 2; z -1", "3: a dash"},
		{"min;x + 2_y;end", "minimize 0; x 1; _y 2", `start with a digit, so this is a coefficient and a column: "2_y"`},
		{"min;3e1 + x;st;e1 >= 1;end", "minimize 30; x 1; e1 0; R1[0 1] [1 +Inf]", `2: "e1" after a digit`},
		{"min;e + 2e+3x;end", "minimize 0; e 1; x 2000", `2: "e" after a digit`},
		{"min;x;bounds;X >= 1;end", "minimize 0; x 1; X 0 [1 +Inf]", "4: a column is in neither"},
		{"min;x;generals;binarys;x;end", "minimize 0; x 1; binarys 0", "4: a column is in neither"},
		{"min;x;bounds;x <= -1;end", "minimize 0; x 1 [0 -1]", "4: a negative upper bound"},
		{"min;x;bounds;x <= -1; x Free;end", "minimize 0; x 1 [-Inf -1]", "5: free after an upper bound"},
		{"min;x;st;Bounds:;x >= -1;end", "minimize 0; x 1; Bounds[1] [-1 +Inf]", "4: a keyword before a colon"},
		{"min;bin + x;st;gen;bin;x;end", "minimize 0; bin 1; x 1 [0 1]", "5: a column's name is read as the heading"},
		{`min; c: + 2 x;\* constant term = -7 *\;end`, "minimize -7; x 2", "3: the objective's constant"},
	} {
		check(t, c[0], c[1], c[2])
	}
}

func TestDoubtfulFilesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"min;x;st;x–y >= 1;end":             `4: "x–y" may be one name, or two with a plus or minus sign between: put blanks around the – (U+2013)`,
		"min;3a—2y;st;y >= 1;end":           `2: "a—2y" may be one name`,
		gurobi + "min;x+y;st;x >= 1;end":    `3: "x+y" may be one name`,
		"max;3;gen;st;gen <= 1;end":         `3: "gen" may be a heading or a column`,
		"min;x;st x >= 2 y;- z >= 1;end":    "3: expected the end of the row",
		"max;x - bin;st;x <= 100 bin;end":   `4: expected the end of the row, whose right side is one number, found "bin"`,
		"max;x - gen;bounds;x <= 9 gen;end": `4: expected the end of the bound, whose right side is one number, found "gen"`,
		"min;x * 3;end":                     "2: a coefficient must come before",
		"/* lp_solve */;max: 3x;end":        "2: this is lp_solve's",
	} {
		if _, _, err := read(t, text); err == nil || !strings.HasPrefix(err.Error(), "m.lp:"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestASemicolonEndsALine(t *testing.T) {
	source := input.New(t.Context(), "m.lp", strings.NewReader("max 3x + f(a;b);\nst x <= 4; -x <= 1 ;\nend;"))
	defer source.Close()
	p, err := lpformat.Read(source)
	if err != nil {
		t.Fatal(err)
	}
	const want = "maximize 0; x 3; f(a;b) 1; R1[1 0] [-Inf 4]; R2[-1 0] [-Inf 1]"
	if got, warnings := describe(p), fmt.Sprint(source.Warnings()); got != want || !strings.HasPrefix(warnings, "[m.lp:1: the format has no semicolons") {
		t.Error(got, warnings)
	}
}

func TestALongLineCostsOnlyItsText(t *testing.T) {
	for _, repeated := range []string{"+x", "- ", "+1"} {
		text := "min " + strings.Repeat(repeated, 1<<19) + "+x\nend"
		source := input.New(t.Context(), "m.lp", strings.NewReader(text))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := lpformat.Read(source)
		runtime.ReadMemStats(&after)
		source.Close()
		if allocated := int(after.TotalAlloc - before.TotalAlloc); err != nil || allocated > 4*len(text) {
			t.Errorf("%q: %d bytes for a line of %d, %v", repeated, allocated, len(text), err)
		}
	}
}
