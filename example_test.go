package restartsolve_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/restartsolve/restartsolve"
)

func Example() {
	m := restartsolve.Model{Maximize: true}
	x, y := m.AddColumn(3, 0, 4), m.AddColumn(2, 0, math.Inf(1))
	m.AddRow(math.Inf(-1), 6, restartsolve.Term{Column: x, Coefficient: 1}, restartsolve.Term{Column: y, Coefficient: 1})
	r, err := restartsolve.Solve(context.Background(), &m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.2f at %.2f, duals %.2f\n", r.Status, r.Objective, r.X, r.Y)
	// Output: optimal 16.00 at [4.00 2.00], duals [2.00]
}

func ExampleSolve_matrix() {
	inf := math.Inf(1)
	m := &restartsolve.Model{
		Cost:     []float64{1, 1},
		A:        mat.NewDense(2, 2, []float64{1, 2, 3, 1}),
		RowLower: []float64{4, 7}, RowUpper: []float64{inf, inf},
		ColumnLower: []float64{0, 0}, ColumnUpper: []float64{inf, inf},
	}
	first, err := restartsolve.Solve(context.Background(), m, &restartsolve.Options{Tolerance: 1e-9})
	if err != nil {
		log.Fatal(err)
	}
	m.RowLower[1] = 8
	second, err := restartsolve.Solve(context.Background(), m, &restartsolve.Options{StartX: first.X, StartY: first.Y})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f, then %.2f\n", first.X, second.X)
	// Output: [2.00 1.00], then [2.40 0.80]
}

func ExampleRead() {
	const text = "Minimize\n x\nSubject To\n least: x + y >= 5\n most: x + y <= 3\nEnd"
	m, err := restartsolve.Read(context.Background(), strings.NewReader(text), "conflict.lp")
	if err != nil {
		log.Fatal(err)
	}
	r, err := restartsolve.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, m.RowNames, r.Ray[0] > 0, r.Ray[1] < 0)
	// Output: infeasible [least most] true true
}
