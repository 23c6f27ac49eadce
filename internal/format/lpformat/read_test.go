package lpformat_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/lpformat"
	"github.com/restartsolve/restartsolve/internal/format/modelfile"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// read takes a semicolon for the end of a line.
func read(t *testing.T, text string) (*lp.Problem, []input.Note, error) {
	t.Helper()
	source := input.New(t.Context(), "m.lp", strings.NewReader(strings.ReplaceAll(text, ";", "\n")))
	defer source.Close()
	p, err := lpformat.Read(source)
	return p, source.Warnings(), err
}

// describe lists each column as name cost [bounds], then each row as name [coefficients] [bounds].
func describe(p *lp.Problem) string {
	text := fmt.Sprint(p.Sense, " ", p.Offset)
	for j, name := range p.ColumnNames {
		text += fmt.Sprint("; ", name, " ", p.Cost[j], []float64{p.ColumnLower[j], p.ColumnUpper[j]})
	}
	for i, name := range p.RowNames {
		row := make([]float64, p.Columns())
		for j := range row {
			row[j] = p.A.At(i, j)
		}
		text += fmt.Sprint("; ", name, row, []float64{p.RowLower[i], p.RowUpper[i]})
	}
	return strings.ReplaceAll(text, " [0 +Inf]", "")
}

var dialects = map[string]string{
	"MAXIMISE obj: 2x+3y-4;ST c:x+y<5;END":                       "maximize -4; x 2; y 3; c[1 1] [-Inf 5]",
	"min;x;s.t.;-2 <= x - - y <= 3; r:: 4 >= 2*x;end":            "minimize 0; x 1; y 0; R1[1 1] [-2 3]; r[2 0] [-Inf 4]",
	"min;st; R2: x >= 1; x + 2 + x = 1e30; 0 >= -1;end":          "minimize 0; x 0; R2[1] [1 +Inf]; R2_2[2] [+Inf +Inf]; R3[0] [-1 +Inf]",
	"min;obj: f[a-b,-1] + 1.5D+01 größe + 2e1e1;end":             "minimize 0; f[a-b,-1] 1; größe 15; e1 20",
	"min;obj: 3d+2 x;st;1: x >= 1D1; 2a: x <= 20;end":            "minimize 0; d 3; x 2; 1[0 1] [10 +Inf]; 2a[0 1] [-Inf 20]",
	"min;obj: end + st;st;end + bin >= 1;bounds;end free;end":    "minimize 0; end 1 [-Inf +Inf]; st 1; bin 0; R1[1 0 1] [1 +Inf]",
	"min;+1;st;bounds; 3 >= x >= -1; y = 1;binary; y; z;end":     "minimize 1; x 0 [-1 3]; y 0 [1 1]; z 0 [0 1]",
	"min/* a */;x/* b */+ y;end/* c */":                          "minimize 0; x 1; y 1",
	"min;x;st;0 <= x + 1e25 <= inf;end":                          "minimize 0; x 1; R1[1] [-Inf +Inf]",
	"min;x;st;c: x;>= 1;lazy constraints;c: x <= 2;semi;sos;end": "minimize 0; x 1; c[1] [1 +Inf]; R2[1] [-Inf 2]",
}

func TestDialects(t *testing.T) {
	for text, want := range dialects {
		if p, _, err := read(t, text); err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := describe(p); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestErrorsNameTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"min;x;st;x >= 1":                  "4: the file ends without End",
		"min;x /* a;st;x >= 1;end":         "2: a comment that starts with /* is not closed",
		"min;x y;end":                      `2: expected +, - or a section such as Subject To, found "y"`,
		"min;x;st;x y >= 1;end":            `4: expected +, -, <=, >= or =, found "y"`,
		"min;x;st;x >= y;end":              `4: expected a number, found "y"`,
		"min;x;st;x >= 2 + y >= 1;end":     "4: expected the end of the row",
		"min;x;st;1 <= x >= 0;end":         "4: the two relations of a range",
		"min;x;st;a: x +;b: x >= 1;end":    `5: expected a column, found "b"`,
		"min;x + [ x^2 ]/2;end":            "2: quadratic terms",
		"min;\x1b[32mx;end":                `2: the name "\x1b[32mx" has a control character`,
		"min;x * y;end":                    "2: quadratic terms",
		"min;x;st;b = 1 -> x >= 1;end":     "4: indicator constraints",
		"min;x;sos; s: S1:: x:1;end":       "4: SOS constraints",
		"min;x;semi-continuous; x;end":     "4: semi-continuous",
		"min;x;general constraints; a;end": "4: general constraints",
		"min;nan x;end":                    "2: NaN",
		"min;1e999 x;end":                  "2: \"1e999\" is not a finite number",
		"min;0.5d1 + x;end":                "2: 5 may be a Fortran number",
		"min;0.5d+10 x;st;d >= 1;end":      "2: 5e+09 may be a Fortran number",
		"max: 3x;end":                      "1: this is lp_solve's",
		"min multi-objectives;end":         "1: multiple objectives",
		"min;x;max;y;end":                  "3: multiple objectives",
		`\ comment;st;end`:                 "2: expected Minimize or Maximize",
	} {
		if _, _, err := read(t, text); err == nil || !strings.HasPrefix(err.Error(), "m.lp:"+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	_, warnings, err := read(t, "min;x;st;c: x >= 1;c: x >= 2;general;x;end;more")
	if got := fmt.Sprint(warnings); err != nil || len(warnings) != 3 || !strings.Contains(got, "5: a row whose") || !strings.Contains(got, "9: text after End") {
		t.Error(got, err)
	}
}

// FuzzRead holds that any text gives a located error, or a model that is the same when written and read again.
func FuzzRead(f *testing.F) {
	for text := range dialects {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, _, err := read(t, text)
		if err != nil {
			if _, located := errors.AsType[*input.Error](err); !located {
				t.Errorf("%v has no position", err)
			}
			return
		}
		var written bytes.Buffer
		if _, err := modelfile.LP.Write(&written, p); err != nil || !fixture.SameNumbers(p, fixture.Parse(t, written.String())) {
			t.Errorf("%s\nis written as\n%s%v", describe(p), &written, err)
		}
	})
}
