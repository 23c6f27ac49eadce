package curve

import "testing"

func TestCurveStaysBoundedAndKeepsLoneRestarts(t *testing.T) {
	var c Curve
	for k := range 1_000_001 {
		c.Add(Mark{Iterations: k, Restarting: k%100_003 == 7})
	}
	marks, restarts := c.Marks(), 0
	for _, mark := range marks {
		if mark.Restarting {
			restarts++
		}
	}
	if len(marks) > mostMarks || len(marks) < 200 || restarts != 10 || marks[0].Iterations != 0 || marks[len(marks)-1].Iterations != 1_000_000 {
		t.Errorf("%d marks with %d restarts", len(marks), restarts)
	}
}

func TestThinningKeepsInteriorSteps(t *testing.T) {
	var c Curve
	for k := range 100_000 {
		c.Add(Mark{Iterations: k})
		for step := 0; k == 500 && step < 40; step++ {
			c.Add(Mark{Iterations: k, Interior: true})
		}
	}
	steps := 0
	for _, mark := range c.Marks() {
		if mark.Interior {
			steps++
		}
	}
	if steps != 40 || len(c.Marks()) > mostMarks+steps {
		t.Errorf("%d marks with %d steps", len(c.Marks()), steps)
	}
}
