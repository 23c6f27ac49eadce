package payoff_test

import (
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/payoff"
	"github.com/restartsolve/restartsolve/internal/game"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

// reading is a text, the game in it, and a part of its warnings, or "" if it must have none.
type reading struct{ text, want, warning string }

func (c reading) check(t *testing.T, options payoff.Options) {
	t.Helper()
	source := input.New(t.Context(), "g", strings.NewReader(c.text))
	defer source.Close()
	g, err := options.Read(source)
	if err != nil {
		t.Errorf("%q: %v", c.text, err)
		return
	}
	warnings := source.Warnings()
	if got := describe(g); got != c.want || (c.warning == "") != (warnings == nil) || !strings.Contains(fmt.Sprint(warnings), c.warning) {
		t.Errorf("%q: got %s with %v, want %s with %q", c.text, got, warnings, c.want, c.warning)
	}
}

const (
	negative  = "[-3 1; -2 4] [] []"
	thousands = "[1000 2000; 3000 500] [] []"
	large     = "[1234.5 -2; 0 1234567] [] []"
	halves    = "[0.5 -1.5; 0 4] [] []"
)

var spellings = []reading{
	{"–3,1\n—2,4", negative, ""},
	{"‐3 1\n‑2 4", negative, ""},
	{"－３，１\n﹣２，４", negative, ""},
	{"\u200e-٣;١\n\u200f-۲;۴", negative, ""},
	{"- 3, + 1\n- 2, 4", negative, ""},
	{"'-3,'1'\n“-2”,4", negative, ""},
	{"np.float64(-3.0),np.int64(1)\nnp.float64(-2.0),4", negative, ""},
	{"**-3**,1\n$-2$,_4_", negative, ""},
	{"-3.000000000000000000e+00 1.0e+00\n-2.000000000000000000e+00 4.0e+00", negative, ""},
	{"-3,00E+00;1\n-2,00E+00;4", negative, ""},
	{"(3),1\n(2),4", negative, `"(3)" is read as -3`},
	{"(3) 1\n(2) 4", negative, `"(3)" is read as -3`},
	{"3-;1\n2,00-;4", negative, `"3-" is read as -3`},
	{"-$3,$1\n$-2,$4.00", negative, `"-$3" is read as -3`},
	{" $(3.00), $1.00 \n($2.00), $-   ", "[-3 1; -2 0] [] []", "is read as -3"},
	{"-3,00 €;1,00 €\n-2,00 €;4,00 €", negative, "is read as -3"},
	{"CHF -3;CHF 1\n-R$ 2;4 kr", negative, "is read as -3"},
	{"-kr.3;kr.1\n-Rs. 2;Rs.4", negative, `"-kr.3" is read as -3`},
	{"$.5;-1.5\n0;4", halves, `"$.5" is read as 0.5`},
	{"50%,-150%\n0%,400%", halves, `"50%" is read as 0.5`},
	{"50,0 %;-150 %\n0;400 %", halves, "is read as 0.5"},
	{"½,-1½\n0,4", halves, "is read as -1.5"},
	{" 1/2,-1 1/2\n0    ,4    ", halves, "is read as -1.5"},
	{"1//2 -3⁄2\n0 4", halves, ""},

	{"1 000;2 000\n3 000;500", thousands, ""},
	{"1\u00a0000\t2\u202f000\n3\u2009000\t500", thousands, ""},
	{"1\u202f000 2\u202f000\n3\u202f000 500", thousands, ""},
	{"1 000,2 000\n3 000,500", thousands, ""},
	{"1'000;2’000\n3_000;500", thousands, ""},
	{"1.000;2.000\n3.000;500", thousands, `the point in "1.000" is read as grouping thousands`},
	{"\"1,000\",\"2,000\"\n\"3,000\",500", thousands, `the comma in "1,000" is read as grouping thousands`},
	{"1,000 2,000\n3,000 500", thousands, "grouping thousands"},
	{"1.000,00;2.000\n3.000;500", thousands, `since "1.000,00" has a decimal comma`},
	{"1.000;2.000\n3.000;500,0", thousands, `since "500,0" has a decimal comma`},
	{"\"1,234.5\",-2\n0,\"12,34,567\"", large, ""},
	{"1.234,5;-2\n0;1.234.567", large, ""},
	{"1.234,5 -2\n0 1.234.567", large, ""},
	{"1 234,5;-2\n0;1 234 567", large, ""},
	{"1.000;2.000\n3.000;0.500", "[1 2; 3 0.5] [] []", ""},
	{"1.000,2.000\n3.000,5.000", "[1 2; 3 5] [] []", ""},
}

const (
	indexed = "[1.5 -2; 0 4] [1 2] [left right]"
	pandas  = "[1.5 -2; 0 4] [0 1] [0 1]"
)

var layouts = []reading{
	// R
	{"\"left\" \"right\"\n\"1\" 1.5 -2\n\"2\" 0 4", indexed, ""},
	{"\"left\";\"right\"\n\"1\";1,5;-2\n\"2\";0;4", indexed, ""},
	{"\"\",\"left\",\"right\"\n\"1\",1.5,-2\n\"2\",0,4", indexed, ""},
	{"left right\n1 1.5 -2\n2 0 4", indexed, "is read as labels"},
	{"  left right\n1  1.5    -2\n2  0.0     4", indexed, ""},
	{"\"1\" 1.5 -2\n\"2\" 0 4", "[1.5 -2; 0 4] [1 2] []", ""},
	{"\"V1\"\n\"1\" 3\n\"2\" 4", "[3; 4] [1 2] [V1]", ""},
	{"\"5\" \"9\"\n\"7\" 1.5 -2\n\"3\" 0 4", "[1.5 -2; 0 4] [7 3] [5 9]", "header of numbers"},
	{"     [,1] [,2]\n[1,]  1.5   -2\n[2,]  0.0    4", "[1.5 -2; 0 4] [[1,] [2,]] [[,1] [,2]]", ""},
	{"\"\",\"plan\",\"left\",\"right\"\n\"1\",\"up\",1.5,-2\n\"2\",\"down\",0,4", named, ""},
	{"  plan left right\n1   up  1.5    -2\n2 down  0.0     4", named, ""},
	{"# A tibble: 2 × 2\n   left right\n  <dbl> <dbl>\n1   1.5    -2\n2   0       4", indexed, ""},

	// pandas, NumPy and JSON
	{",0,1\n0,1.5,-2\n1,0,4", pandas, ""},
	{"     0  1\n0  1.5 -2\n1  0.0  4\n\n[2 rows x 2 columns]", pandas, "header of numbers"},
	{"Unnamed: 0,0,1\n0,1.5,-2\n1,0,4", pandas, "header of numbers"},
	{"0,1\n1.5,-2.0\n0.0,4.0", "[1.5 -2; 0 4] [] [0 1]", "header of numbers"},
	{"\"0\",\"1\"\n1.5,-2\n0,4", "[1.5 -2; 0 4] [] [0 1]", "header of numbers"},
	{"plan,0,1\nup,1.5,-2\ndown,0,4", "[1.5 -2; 0 4] [up down] [0 1]", "header of numbers"},
	{"k,left,right\n1,1.5,-2.0\n2,0.0,4.0", indexed, "is read as labels"},
	{"[[ 1.5 -2. ]\n [ 0.   4. ]]", plain, ""},
	{"array([[ 1.5,\n  -2. ],\n       [ 0. ,  4. ]], dtype=float32)", plain, ""},
	{"A = np.array([\n  [1.5, -2],  # up\n  [0, 4],\n])", plain, ""},
	{"[\n [\n  1.5,\n  -2\n ],\n [\n  0,\n  4\n ]\n]", plain, ""},
	{"[1.5, -2]\n[0, 4]", plain, ""},
	{"{{3/2, -2}, {0, 4}}", plain, ""},

	// MATLAB, Octave and Julia
	{"2×2 Matrix{Float64}:\n 1.5  -2.0\n 0.0   4.0", plain, ""},
	{"A = [1.5, -2\n% 7, 7\n0, 4]", plain, ""},
	{"% payoffs\nA = [1.5 -2; 0 4];", plain, ""},
	{"A = [1.5, -2;\n     0, 4\n];", plain, ""},
	{"1.5 -2;\n0 4;", plain, ""},
	{"A =\n\n    1.5000   -2.0000\n         0    4.0000\n", plain, ""},
	{"A =\n\n   1.0e+03 *\n\n    1.0000    2.0000\n    3.0000    0.5000\n", thousands, ""},

	// Markdown, and drawn tables
	{"## Game\n\n| | left | right |\n|:--|--:|:-:|\n| **up** | 1.5 | -2 |\n| **down** | 0 | 4 |", named, ""},
	{"who | left | right\n--- | --- | ---\nup | 1,5 | -2\ndown | 0 | 4", named, ""},
	{"|    |   0 |   1 |\n|---:|----:|----:|\n|  0 | 1.5 |  -2 |\n|  1 |   0 |   4 |", pandas, ""},
	{"| 0 | 1 |\n|-|-|\n| 1.5 | -2 |\n| 0 | 4 |", "[1.5 -2; 0 4] [] [0 1]", "header of numbers"},
	{"```\n+-----+----+\n| 1.5 | -2 |\n+-----+----+\n| 0   | 4  |\n+-----+----+\n```", plain, ""},
	{"┌─────┬────┐\n│ 1.5 │ -2 │\n├─────┼────┤\n│ 0   │ 4  │\n└─────┴────┘", plain, ""},
	{"     | left right\n-----+-----\nup   | 1.5 -2\ndown | 0 4", named, ""},

	// LaTeX
	{`$A = \begin{pmatrix} \frac{3}{2} & -2 \\ 0 & \phantom{-}4 \end{pmatrix}$.`, plain, ""},
	{"\\[\n\\left[\\begin{array}{rr}\n1{,}5 & --2 \\\\[2pt]\n0 &\n \\mathbf{4}\n\\end{array}\\right]\n\\]", plain, ""},
	{"1.5 & $-2$ \\\\ \\hline\n0 & 4", plain, ""},
	{"1.5 & -2 \\\\% 7 & 7\n0 & \\overline{4}", plain, ""},
	{"1.5 & -2\n0 & 4", plain, ""},
	{"\\begin{table}[h]\n\\centering\n\\begin{tabular}{@{}l|rr@{}}\n\\toprule\n{} & left & right \\\\ % names\n\\midrule\nup & 1.5 & $-$2 \\\\\n" +
		"\\textbf{down} & 0 & 4 \\\\\n\\bottomrule\n\\end{tabular}\n\\caption{Game 1}\\label{t:1}\n\\end{table}", named, ""},
	{"\\begin{tabular}{cc|cc}\n& & \\multicolumn{2}{c}{Bob} \\\\\n& & left & right \\\\ \\cline{3-4}\n" +
		"\\multirow{2}{*}{Ann} & up & 1.5 & -2 \\\\\n& down & 0 & 4\n\\end{tabular}", named, ""},

	// Spreadsheets and people
	{",,Bob,\n,,left,right\nAnn,up,1.5,-2\n,down,0,4", named, ""},
	{"Title,,,\n,,,\n,,left,right\n,up,1.5,-2\n,down,0,4", named, ""},
	{"plan,left,right\n1,1.5,-2\n2,0,4", indexed, "is read as labels"},
	{"who,1,2\n1,1.5,-2\n2,0,4", "[1.5 -2; 0 4] [1 2] [1 2]", "header of numbers"},
	{"Ann\\Bob,10,25\n5,1.5,-2\n7,0,4", "[1.5 -2; 0 4] [5 7] [10 25]", "header of numbers"},
	{"rate,5%,8%\nup,1.5,-2\ndown,0,4", "[1.5 -2; 0 4] [up down] [5% 8%]", "header of numbers"},
	{",\"(2,0)\",\"(1,1)\"\n\"(2,0)\",1.5,-2\n\"(1,1)\",0,4", "[1.5 -2; 0 4] [(2,0) (1,1)] [(2,0) (1,1)]", ""},
	{"go far up 1.5 -2\ndown 0 4", "[1.5 -2; 0 4] [go far up down] []", ""},
	{"Col 1 Col 2\nRow 1 1.5 -2\nRow 2 0 4", "[1.5 -2; 0 4] [Row 1 Row 2] [Col 1 Col 2]", ""},
	{"R1,1.5,-2\n#2,0,4", "[1.5 -2; 0 4] [R1 #2] []", ""},
	{"Plan 1,1.5,-2\nPlan 2,0,4", "[1.5 -2; 0 4] [Plan 1 Plan 2] []", ""},
	{"% up,1.5,-2\n% down,0,4", "[1.5 -2; 0 4] [% up % down] []", ""},
	{"Game 7\n1.5 -2 1\n0 4 1", "[1.5 -2 1; 0 4 1] [] []", ""},
	{"0,1\n1,0", "[0 1; 1 0] [] []", ""},
}

var doubts = []reading{
	{"0,1,2\n3,-1,0\n-2,4,1", "[0 1 2; 3 -1 0; -2 4 1] [] []", "g:1: this line is read as payoffs"},
	{"0,1\n3,-1\n-2,4", "[0 1; 3 -1; -2 4] [] []", "this line is read as payoffs"},
	{"bid,10,20,30\nup,3,1,2", "[10 20 30; 3 1 2] [bid up] []", "this line is read as payoffs"},
	{"2 2\n3 -1\n-2 4", "[2 2; 3 -1; -2 4] [] []", "this line is read as payoffs"},
	{"| 3 | -1 |\n|--|--|\n| -2 | 4 |", "[3 -1; -2 4] [] []", "this line is read as payoffs"},
	{"a,b,c\n1,30,10\n2,20,40", "[1 30 10; 2 20 40] [] [a b c]", "g:2: the first column is read as payoffs"},
	{"0,5\n1,3\n2,4", "[0 5; 1 3; 2 4] [] []", "the first column is read as payoffs"},
	{"Payoff matrix\n0 5 1\n1 3 2", "[0 5 1; 1 3 2] [] []", "the first column is read as payoffs"},
	{"Payoffs, in euros\n7,5,1\n4,3,2", "[5 1; 3 2] [7 4] [Payoffs in euros]", "is read as labels"},
	{",5,1\n4,3,2\n7,0,1", "[3 2; 0 1] [4 7] [5 1]", "is read as labels"},
	{"3 pts,1,2\n2 pts,4,0", "[1 2; 4 0] [3 pts 2 pts] []", `may be a payoff (--labels settles it): "3 pts" and 1 more`},
	{"a,1\nb,4\n–7,0", "[1; 4; 0] [a b –7] []", "may be a payoff"},
	{"1st,2nd\n3,4", "[3 4] [] [1st 2nd]", "may be a payoff"},
	{"up: 3, 1\ndown: 2, 4", "[1; 4] [up: 3 down: 2] []", "if it ends in a payoff"},
	{"lei 3,1\nlei 2,4", "[1; 4] [lei 3 lei 2] []", "if it ends in a payoff"},
	{"up 3 1\ndown,4,5", "[4 5] [down] []", "g:1: this line is read as a title"},
	{"up,-,-\nmid,NA,NA\ndown,4,5", "[4 5] [down] [NA NA]", "g:1: this line is read as a title, though it may be a row"},
	{"np.transpose([[1.5, -2], [0, 4]])", plain, `g:1: "np.transpose(" is ignored`},
	{`A = \frac{1}{2}\begin{pmatrix}1.5&-2\\0&4\end{pmatrix}`, plain, "ends in a factor"},
	{`$A = -\begin{pmatrix}1.5&-2\\0&4\end{pmatrix}$`, plain, "ends in a factor"},
	{"\\begin{matrix}1.5&-2\\end{matrix}\n\\begin{matrix}0&4\\end{matrix}", plain, "g:2: a second table starts here"},
	{"3,x,1\n2,y,4", "[1; 4] [x y] []", `"3" is skipped`},
	{"row,col,value\n1,1,3\n1,2,4", "[1 3; 2 4] [1 1] [col value]", `two strategies are named "1"`},
	{"a,b,Row min\n1,5,1", "[1 5 1] [] [a b Row min]", `g:1: "Row min" is read as a strategy`},
	{"a,1\na,2\nb,3", "[1; 2; 3] [a a b] []", `g:2: two strategies are named "a"`},
	{"1.000;2.000\n3.000;5.000", "[1 2; 3 5] [] []", "is read with a decimal point"},
	{"1,000;2,000\n3,000;500", "[1 2; 3 500] [] []", "is read with a decimal comma"},
	{"1.000 2.000\n3.000 500", "[1 2; 3 500] [] []", "is read with a decimal point"},
	{"1,000,2,000\n3,000,4,000", "[1 0 2 0; 3 0 4 0] [] []", "grouped thousands"},
	{"1 500,2 500\n3 500,4 500", "[1 500.2 500; 3 500.4 500] [] []", "in another way"},
	{"1,5, 2,5\n3,5, 4,5", "[1 5 2 5; 3 5 4 5] [] []", "in another way"},
	{"100 200; 300 400", "[100200 300400] [] []", "in another way"},
}

func TestTables(t *testing.T) {
	for name, readings := range map[string][]reading{"spellings": spellings, "layouts": layouts, "doubts": doubts} {
		t.Run(name, func(t *testing.T) {
			for _, c := range readings {
				c.check(t, payoff.Options{})
			}
		})
	}
}

func TestOptionsSettleTheDoubts(t *testing.T) {
	const counting = "0,1,2\n1,3,4\n2,5,6"
	for options, c := range map[payoff.Options]reading{
		{Labels: payoff.NoLabels}:     {counting, "[0 1 2; 1 3 4; 2 5 6] [] []", ""},
		{Labels: payoff.RowLabels}:    {counting, "[1 2; 3 4; 5 6] [0 1 2] []", ""},
		{Labels: payoff.ColumnLabels}: {counting, "[1 3 4; 2 5 6] [] [0 1 2]", ""},
		{Labels: payoff.BothLabels}:   {counting, "[3 4; 5 6] [1 2] [1 2]", ""},
		{Decimal: payoff.Point}:       {"1,125;2.125\n3;4", "[1125 2.125; 3 4] [] []", ""},
		{Decimal: payoff.Comma}:       {"1,125;2.125\n3;4", "[1.125 2125; 3 4] [] []", ""},
	} {
		c.check(t, options)
	}
}

func TestAFactorScalesGroupedThousandsToo(t *testing.T) {
	for factor, want := range map[string]string{"1.0e+03": "[1250000 500000; 2000 0] [] []", "1.0e-999": "[0 0; 0 0] [] []"} {
		reading{factor + " *\n1.250 500\n2 0", want, ""}.check(t, payoff.Options{Decimal: payoff.Comma})
	}
}

func TestNearNumbersAreNeitherLabelsNorTitles(t *testing.T) {
	for _, cell := range []string{"~3", "▲3", "3*", "<3", "3?", "±3", "(3", "3..5", "1O", "3k", "1.5×10^3", "1.5x10^3", "1/0", "3-4", "12 34", "1e999",
		"2026-03-01", "-", "–", "?", "NA", "NaN", "-Inf", "∞", "None", "#DIV/0!", "#WERT!", "####", "TRUE"} {
		for _, form := range []string{"X;1;2\nX;4;0", "X;1;2\n3;4;0", "X;X\n3;4", "a;b;c\nX;1;2\nX;4;0", "X;1"} {
			text := strings.ReplaceAll(form, "X", cell)
			if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("%q is not a finite number", cell)) {
				t.Errorf("%q: got %v", text, err)
			}
		}
	}
}

func TestWhatIsNotOneMatrixIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"[[1, 2],\n [3, 4]":                   "g:2: a bracket is not closed",
		"A = [1 2; 3 4]'":                     `g:1: "'" follows the matrix`,
		"A = [1 2]\nB = [3 4]":                `g:2: "B = [3 4]" follows the matrix`,
		"[[1, 2], [3, 4]]\n[[5, 6], [7, 8]]":  "g:2: this is a second matrix",
		"[1 2]\n[3 4; 5 6]":                   "g:2: this is a second matrix",
		"[[1, 2],\n [3, , 4]]":                "g:2: a cell is empty",
		`\begin{pmatrix}1&2\\3&4\\`:           `g:1: a table has no \end`,
		`1 & 2 \\ 3 & 0.\overline{3}`:         `g:1: "0.\\overline{3}" is not a finite number`,
		`1 & 2 \\ 3 & \frac{1}{2}3`:           `g:1: "\\frac{1}{2}3" is not a finite number`,
		"[[[1, -1], [2, -2]]]":                "g:1: the brackets are three deep",
		"[[1 2 ... 4]\n [5 6 ... 8]]":         `g:1: "..." is not a finite number`,
		`2 \begin{pmatrix}1&2\end{pmatrix}`:   "g:1: the table is ragged",
		"|a|(1,-1)|(2,-2)|\n|b|(0,0)|(3,-3)|": "one payoff a cell",
		"price,a,b\n$10,1,2\n$20,3,4":         "g:2: only the first column has units",
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestRowsBeyondTheSampleAreReadAlike(t *testing.T) {
	start := ";;a;b\n" + strings.Repeat(";up;1.000;0\n", 3000)
	g, err := read(t, start+";down;–2,5;(4)")
	if err != nil || g.Payoff.At(0, 0) != 1000 || g.Payoff.At(2999, 0) != 1000 || g.Payoff.At(3000, 0) != -2.5 || g.Payoff.At(3000, 1) != -4 {
		t.Errorf("misread: %v", err)
	}
	if _, err := read(t, start+"7;down;1;2"); err == nil || !strings.HasPrefix(err.Error(), "g:3002: the table is ragged") {
		t.Errorf("got %v", err)
	}
}

func TestMemoryFollowsTheNonzeros(t *testing.T) {
	const size = 1000
	for cell, mostPerCell := range map[string]uint64{"0,": 8, "7,": 32} { // the text itself passes through as garbage
		text := strings.Repeat(strings.Repeat(cell, size)+"\n", size)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(t, text)
		runtime.ReadMemStats(&after)
		if perCell := (after.TotalAlloc - before.TotalAlloc) / (size * size); err != nil || perCell > mostPerCell {
			t.Errorf("cells of %s allocate %d bytes each: %v", cell, perCell, err)
		}
	}
}

func TestASampleOfLongLinesKeepsToTheMemoryLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(64 << 20))
	if _, err := read(t, strings.Repeat(strings.Repeat("1,", 1<<20)+"\n", 4)); !input.IsCutOff(err) {
		t.Errorf("64 MiB of cells: %v", err)
	}
}

func TestATableOfMostlyEmptyStrategiesIsRefused(t *testing.T) {
	for _, cell := range []string{"0\n", "0,"} {
		if _, err := read(t, strings.Repeat(cell, 1<<20+1)); err == nil || !strings.Contains(err.Error(), "rows or columns empty") {
			t.Errorf("%q: got %v", cell, err)
		}
	}
}

func TestFaultsHaveTheirValues(t *testing.T) {
	answers, err := expected.Read(filepath.Join(fixture.Root(), "testdata", "faults", "games"))
	if err != nil || len(answers) == 0 {
		t.Fatal(answers, err)
	}
	settings := game.Settings{Settings: control.Default(), Method: pdhg.Halpern}
	settings.Tolerance, settings.IterationLimit = 1e-9, 10_000
	for _, answer := range answers {
		var options payoff.Options
		if filepath.Base(answer.Path) == "pandas-header.csv" { // nothing tells it from a game of three rows, so it only gets a warning
			options.Labels = payoff.ColumnLabels
		}
		source := input.Open(t.Context(), answer.Path, nil)
		g, err := options.Read(source)
		if source.Close(); err != nil {
			t.Fatal(err)
		}
		r := game.Solve(t.Context(), g, settings)
		if value := game.Value(r.Final.Bounds); string(r.Status) != answer.Status || math.Abs(value-*answer.Objective) > 1e-9 {
			t.Errorf("%s: %s %v, want %v", answer.Path, r.Status, value, *answer.Objective)
		}
	}
}
