package report

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

// mostRayEntries is how many entries of a ray a report names.
const mostRayEntries = 8

func crossing(problem *lp.Problem, c *residual.Crossing) string {
	kind := "column"
	if c.IsRow {
		kind = "row"
	}
	return fmt.Sprintf("no value of %s %s lies in [%g, %g]", kind, name(c.Name(problem), longestName), c.Lower, c.Upper)
}

// rayEntry is a row or column of a ray, with its share of the ray's total weight.
type rayEntry struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Share float64 `json:"share"`
}

func largestRayEntries(problem *lp.Problem, ray *lp.Ray) (list []rayEntry) {
	if ray == nil {
		return nil
	}
	weights := residual.CheckRay(problem, ray).Weights
	for _, k := range residual.Largest(weights, mostRayEntries) {
		list = append(list, rayEntry{ray.Names(problem)[k], ray.Values[k], weights[k] / floats.Sum(weights)})
	}
	return list
}

func rayTable(p *page, problem *lp.Problem, ray *lp.Ray) {
	title, header, words := "Largest entries of the improving ray", "moves", map[bool]string{true: "up", false: "down"}
	if ray.OverRows {
		title, header, words = "Largest entries of the Farkas ray", "bound", map[bool]string{true: "lower", false: "upper"}
	}
	var rows [][]string
	for _, s := range largestRayEntries(problem, ray) {
		rows = append(rows, []string{name(s.Name, longestName), words[s.Value > 0], value(s.Value, 7), fmt.Sprintf("%.1f%%", 100*s.Share)})
	}
	involved := floats.Count(func(v float64) bool { return v != 0 }, ray.Values)
	p.table(fmt.Sprintf("%s, of %s", title, plural(involved, "nonzero")), alignLeft, []string{"name", header, "ray", "share"}, rows)
}
