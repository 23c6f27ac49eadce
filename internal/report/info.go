package report

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve"
	"github.com/restartsolve/restartsolve/internal/report/survey"
)

// Beyond these, numbers tend to slow a solve or to make its relative tolerance loose.
const (
	widestRange = 1e6
	largest     = 1e9
	smallest    = 1e-9
)

// Info is the report on a model.
type Info struct {
	Job
	Status lp.Status // empty, unless the work was cut short
	Survey *survey.Survey
}

type namedRange struct {
	key, words string
	survey.Range
}

func (i *Info) ranges() []namedRange {
	s := i.Survey
	return []namedRange{{"matrix", "matrix entries", s.Matrix}, {"cost", "costs", s.Cost}, {"rhs", "right-hand sides", s.RightSides}, {"bounds", "bounds", s.Bounds}}
}

func (i *Info) advice() []string {
	advice := []string{}
	for _, r := range i.ranges() {
		if r.Most > widestRange*r.Least {
			advice = append(advice, fmt.Sprintf("the %s span %.0f powers of ten: try other units", r.words, math.Log10(r.Most)-math.Log10(r.Least)))
		}
		if r.Most > largest {
			advice = append(advice, fmt.Sprintf("%s as large as %s make a relative tolerance loose", r.words, magnitude(r.Most)))
		}
		if r.Least > 0 && r.Least < smallest {
			advice = append(advice, fmt.Sprintf("%s as small as %s may be rounding errors", r.words, magnitude(r.Least)))
		}
	}
	return advice
}

// WriteBrief writes the numbers of rows, columns and nonzeros.
func (i *Info) WriteBrief(out io.Writer) error {
	if i.Survey == nil {
		return writeBrief(out, i.Status, 0, false)
	}
	_, err := fmt.Fprintln(out, i.Model.Rows, i.Model.Columns, i.Model.Nonzeros)
	return err
}

// WriteText writes the tables.
func (i *Info) WriteText(out io.Writer) error {
	s := i.Survey
	if s == nil {
		return i.WriteBrief(out)
	}
	var p page
	p.model(i.Model)
	p.field("Sense", s.Sense.String())
	if s.Integers > 0 {
		p.field("Integer", plural(s.Integers, "column")+", which a solve relaxes")
	}
	if p.presolve(s.Presolved, "would remove"); s.Presolved == nil {
		p.field("Presolve", "would remove nothing")
	}
	kinds := func(label string, k survey.Kinds) []string {
		return []string{label, count(k.Equal), count(k.Lower), count(k.Upper), count(k.Both), count(k.Free)}
	}
	p.table("Bounds", alignLeft, []string{"of", "equal", "lower only", "upper only", "both", "none"}, [][]string{kinds("rows", s.Rows), kinds("columns", s.Columns)})
	var rows [][]string
	for _, r := range i.ranges() {
		if r.Most > 0 {
			rows = append(rows, []string{r.words, magnitude(r.Least), magnitude(r.Most)})
		}
	}
	p.table("Magnitudes, without zeros and infinities", alignLeft, []string{"of", "least", "most"}, rows)
	for k, advice := range i.advice() {
		if k == 0 {
			fmt.Fprintln(&p)
		}
		p.field("Warning", advice)
	}
	return p.flush(out)
}

func (p *page) presolve(removals []presolve.Removal, verb string) {
	for _, r := range removals {
		p.field("Presolve", r.Stage+" "+verb+" "+Shape{"", r.Rows, r.Columns, r.Nonzeros}.size())
	}
}

type infoJSON struct {
	Status string `json:"status"`
	*surveyJSON
	jobJSON
}

type surveyJSON struct {
	Sense    string                 `json:"sense"`
	Rows     kindsJSON              `json:"row_types"`
	Columns  kindsJSON              `json:"column_types"`
	Integers int                    `json:"integer_columns"`
	Ranges   map[string]*[2]float64 `json:"ranges"`
	Presolve []removalJSON          `json:"presolve"`
	Advice   []string               `json:"scaling_warnings"`
}

type kindsJSON struct {
	Free  int `json:"free"`
	Lower int `json:"lower"`
	Upper int `json:"upper"`
	Both  int `json:"both"`
	Equal int `json:"equal"`
}

// WriteJSON writes one object on one line.
func (i *Info) WriteJSON(out io.Writer) error {
	object := infoJSON{Status: i.status(cmp.Or(i.Status, "finished")), jobJSON: i.json()}
	if s := i.Survey; s != nil {
		ranges := map[string]*[2]float64{}
		for _, r := range i.ranges() {
			if ranges[r.key] = nil; r.Most > 0 {
				ranges[r.key] = &[2]float64{r.Least, r.Most}
			}
		}
		object.surveyJSON = &surveyJSON{s.Sense.String(), kindsJSON(s.Rows), kindsJSON(s.Columns), s.Integers, ranges, removalsJSON(s.Presolved), i.advice()}
	}
	return newEncoder(out).Encode(object)
}
