package solfile_test

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/format/solfile"
	"github.com/restartsolve/restartsolve/internal/lp"
)

const (
	coinOptimal = "Optimal - objective value 7.00000000\n"
	scipOptimal = "solution status: optimal solution found\nobjective value:       7\n"
	highsPoint  = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\n# Columns 2\nx 0\ny 2\n# Rows 2\nr 3\nx 4\n\n# Basis\n"
)

// layouts are for the model small, unless they name another. Each wants the status and objective, the columns, and the rows.
var layouts = map[string]struct {
	model      *lp.Problem
	text, want string
}{
	"CBC normal":          {nil, coinOptimal + "  0 x  0  1\n  1 y  2  -0\n", "optimal 7 | x 0 1, y 2 -0 |"},
	"CBC all":             {nil, coinOptimal + "0 r 3 5\n1 x 4 6\n0 x 0 1\n1 y 2 0\n", "optimal 7 | x 0 1, y 2 0 | r 3 5, x 4 6"},
	"CBC rows, rising":    {nil, coinOptimal + "0 r 3 5\n1 y 2 0\n", "optimal 7 | y 2 0 | r 3 5"},
	"CBC rows alone":      {nil, coinOptimal + "1 x 4 6\n", "optimal 7 | | x 4 6"},
	"CBC column alone":    {nil, coinOptimal + "0 x 4 6\n", "optimal 7 | x 4 6 |"},
	"CBC stars":           {nil, "Infeasible - objective value 5.00000000\n**  0 r 3 5\n** **  0 x -1 0\n", "infeasible 5 | x -1 0 | r 3 5"},
	"CBC gap":             {nil, "Optimal (within gap tolerance) - objective value 7\n", "optimal 7 | |"},
	"CBC stopped":         {nil, "Stopped on time (no integer solution - continuous used) - objective value 7\n", "time_limit 7 | |"},
	"CBC without names":   {nil, coinOptimal + "0 3 5\n1 4 6\n1 2 0\n2 1 1\n", "optimal 7 | y 2 0, number 2 1 1 | r 3 5, x 4 6"},
	"CBC unnamed row":     {nil, coinOptimal + "0 cons0 3 5\n1 x 4 6\n1 y 2 0\n", "optimal 7 | y 2 0 | r 3 5, x 4 6"},
	"CBC unnamed, rising": {nil, coinOptimal + "0 cons0 3 5\n1 y 2 0\n", "optimal 7 | y 2 0 | r 3 5"},
	"CBC row since gone":  {nil, coinOptimal + "0 cons0 3 5\n1 r 4 6\n1 y 2 0\n", "optimal 7 | y 2 0 | cons0 3 5, r 4 6"},
	"CBC renamed":         {named([]string{"x1", "y[1]"}, nil), coinOptimal + "0 x0 1 0\n1 x1 2 0\n", "optimal 7 | x1 1 0, y[1] 2 0 |"},
	"CBC not renamed":     {named([]string{"x1", "y"}, nil), coinOptimal + "0 x0 1 0\n1 x1 2 0\n", "optimal 7 | x0 1 0, x1 2 0 |"},
	"CBC csv":             {nil, "name,solution\n** x,-1\nz(1,2),2\n", "NaN | x -1 NaN, z(1,2) 2 NaN |"},
	"CBC csv by number":   {nil, "number,solution\n0,1\n1,2\n", "NaN | x 1 NaN, y 2 NaN |"},
	"CBC csv, saved":      {nil, "\"name\";\"solution\";\n\"x\"; 1;\n;;\n", "NaN | x 1 NaN |"},
	"Clp stopped":         {nil, "Stopped on iterations or time - objective value  -3.8e+11\n", "iteration_limit -3.8e+11 | |"},
	"Clp unknown":         {nil, "Status unknown - objective value 0\n", "0 | |"},
	"Clp 1.15":            {nil, "optimal\nObjective value   7\n1 y 2 0\n", "optimal 7 | y 2 0 |"},

	"SCIP":              {nil, scipOptimal + "y   2 \t(obj:3.5)\n", "optimal 7 | y 2 NaN |"},
	"SCIP with duals":   {nil, scipOptimal + "x 1 \t(obj:0)\n\nx 6\nr 5*\n", "optimal 7 | x 1 NaN | x NaN 6, r NaN 5"},
	"SCIP duals alone":  {nil, "r 5\nx 6*\n", "NaN | | r NaN 5, x NaN 6"},
	"SCIP values alone": {nil, "x 1 \t(obj:0)\n", "NaN | x 1 NaN |"},
	"SCIP typed":        {nil, "objective value: 7\nx 1\ny 2\n", "7 | x 1 NaN, y 2 NaN |"},
	"SCIP partial":      {nil, "objective value: unknown\nx unknown \t(obj:0)\n", "NaN | x NaN NaN |"},
	"SCIP infeasible":   {nil, "solution status: infeasible\nno solution available\n", "infeasible NaN | |"},
	"SCIP unbounded":    {nil, "solution status: unbounded\nobjective value: -infinity\nx +infinity \t(obj:-1)\n", "unbounded NaN | x NaN NaN |"},

	"SCIP, names with #":   {named([]string{"#1"}, []string{"#r"}), scipOptimal + "# run 3\n#1 2 \t(obj:3.5)\n#r 5\n", "optimal 7 | #1 2 NaN | #r NaN 5"},
	"MIPLIB, names with #": {named([]string{"#1"}, nil), "=obj= 7\n# run 3\n#1 2\n", "7 | #1 2 NaN |"},
	"Gurobi, typed":        {nil, "# Objective value =7\ny 2\n", "7 | y 2 NaN |"},

	"HiGHS basis": {
		nil, highsPoint + "HiGHS_basis_file v2\nValid\n# Columns 2\nx 0\ny 1\n# Rows 2\nr 2\nx 4\n\n# Ranging\nValid\nObjective 9\n# Cost ranging\nx 1 2 3 4\n",
		"optimal 7 | x 0 NaN lower, y 2 NaN basic | r 3 NaN upper, x 4 NaN nonbasic",
	},
	"HiGHS basis, version 1": {
		nil, highsPoint + "HiGHS v1\nValid\n# Columns 2\n3 1 \n# Rows 2\n2 1 \n",
		"optimal 7 | x 0 NaN zero, y 2 NaN basic | r 3 NaN upper, x 4 NaN basic",
	},
}

func describe(entries []solfile.Entry) string {
	var parts []string
	for _, e := range entries {
		parts = append(parts, strings.TrimSpace(fmt.Sprintln(e.Name, e.Value, e.Dual, e.Mark)))
	}
	return strings.Join(parts, ", ")
}

func TestLayouts(t *testing.T) {
	for name, c := range layouts {
		file, err := read(t, c.text, cmp.Or(c.model, small))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got := strings.Join(strings.Fields(fmt.Sprintln(file.Status, file.Objective, "|", describe(file.Columns), "|", describe(file.Rows))), " ")
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestPrecisionIsHalfTheLastDigit(t *testing.T) {
	for text, want := range map[string]float64{
		coinOptimal + "0 x 250 0\n":           5e-6,
		coinOptimal + "0 x 0.001 0\n":         5e-11,
		coinOptimal + "0 x 0 0\n":             0,
		coinOptimal + "0 x 250 1.234567891\n": 5e-8, // a build that prints more
		scipOptimal + "x 250 (obj:1)\n":       5e-13,
		"x 250\n":                             0,
	} {
		file, err := read(t, text, small)
		if err != nil {
			t.Fatal(err)
		}
		if got := file.Precision.Error(file.Columns[0].Value); math.Abs(got-want) > 1e-9*want {
			t.Errorf("%q: got %g, want %g", text, got, want)
		}
	}
}

func TestStartBasisFitsAChangedModel(t *testing.T) {
	inf := math.Inf(1)
	p := named([]string{"kept", "unbounded", "new", "free", "vague"}, []string{"kept", "new"})
	p.ColumnLower, p.ColumnUpper = []float64{0, 0, -inf, -inf, 0}, []float64{1, inf, 3, inf, 9}
	p.RowLower, p.RowUpper = []float64{0, 0}, []float64{1, 1}
	columns := []solfile.Entry{{Name: "kept", Mark: "basic"}, {Name: "unbounded", Value: 5, Mark: "upper"}, {Name: "vague", Value: 9, Mark: solfile.Nonbasic}}
	rows := []solfile.Entry{{Name: "gone", Mark: "basic"}, {Name: "kept", Mark: "upper"}}

	got := solfile.StartBasis(p, solfile.Match(columns, p.ColumnNames), solfile.Match(rows, p.RowNames))
	want := &lp.Basis{Columns: []lp.BasisStatus{lp.Basic, lp.AtLower, lp.AtUpper, lp.AtZero, lp.AtUpper}, Rows: []lp.BasisStatus{lp.AtUpper, lp.Basic}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := solfile.StartBasis(p, solfile.Match(nil, p.ColumnNames), solfile.Match(rows[:1], p.RowNames)); got != nil {
		t.Errorf("got %v from a file that has none of the model's names", got)
	}
}
