package report

import (
	"fmt"
	"time"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// Job is the part that all reports share.
type Job struct {
	Model    *Shape // nil if none was read
	Warnings []input.Note
	Failure  error // of reading or writing
	ReadTime time.Duration
	Time     time.Duration // in all
}

// Shape is the name and the size of a matrix.
type Shape struct {
	Name                    string
	Rows, Columns, Nonzeros int
}

// Matrix is a matrix with a size.
type Matrix interface {
	Dims() (rows, columns int)
	NNZ() int
}

// ShapeOf measures a matrix.
func ShapeOf(name string, a Matrix) *Shape {
	rows, columns := a.Dims()
	return &Shape{name, rows, columns, a.NNZ()}
}

func (s Shape) size() string {
	return fmt.Sprintf("%s, %s, %s", plural(s.Rows, "row"), plural(s.Columns, "column"), plural(s.Nonzeros, "nonzero"))
}

func (p *page) model(shape *Shape) {
	switch {
	case shape == nil:
	case shape.Name == "":
		p.field("Model", shape.size())
	default:
		p.field("Model", name(shape.Name, 20)+": "+shape.size())
	}
}

func (j Job) timing() string {
	return fmt.Sprintf("%s, of which reading %s", seconds(j.Time), seconds(j.ReadTime))
}

// The keys of every JSON object are a contract: add to them, but never rename or remove one.
// A value that does not exist is null, never 0.
type jobJSON struct {
	Seconds     float64    `json:"seconds"`
	ReadSeconds float64    `json:"read_seconds"`
	Model       *modelJSON `json:"model"`
	Warnings    []string   `json:"warnings"`
	Error       *string    `json:"error"`
}

type modelJSON struct {
	Name     *string `json:"name"`
	Rows     int     `json:"rows"`
	Columns  int     `json:"columns"`
	Nonzeros int     `json:"nonzeros"`
}

func (j Job) json() jobJSON {
	out := jobJSON{Seconds: j.Time.Seconds(), ReadSeconds: j.ReadTime.Seconds(), Warnings: []string{}}
	if m := j.Model; m != nil {
		out.Model = &modelJSON{optional(m.Name, m.Name != ""), m.Rows, m.Columns, m.Nonzeros}
	}
	for _, warning := range j.Warnings {
		out.Warnings = append(out.Warnings, warning.String())
	}
	if j.Failure != nil {
		out.Error = new(j.Failure.Error())
	}
	return out
}

func (j Job) status(status lp.Status) string {
	if j.Failure != nil {
		return "error"
	}
	return string(status)
}
