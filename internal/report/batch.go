package report

import (
	"encoding/xml"
	"fmt"
	"io"

	"github.com/olekukonko/tablewriter/tw"

	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// Line is what a batch keeps of a solve.
type Line struct {
	File, Status string
	Objective    *float64
	Iterations   int
	Seconds      float64
	Failure      error

	Want   expected.Answer // optimal, unless something else was asked for
	Asked  bool
	Passed bool
}

// Line sums up the solve.
func (s *Solve) Line() Line {
	final := s.Result.Final
	l := Line{
		File: s.File, Status: s.status(s.Result.Status), Objective: number(final.Objective, s.Result.HasObjective()),
		Iterations: final.Iterations, Seconds: s.Time.Seconds(), Failure: s.Failure, Want: expected.Answer{Status: string(lp.Optimal)},
	}
	if s.Expected != nil {
		l.Want, l.Asked = *s.Expected, true
	}
	l.Passed = l.Want.Agrees(l.Status, final.Objective, s.Settings.Tolerance)
	return l
}

func outcome(status string, objective *float64) string {
	if objective == nil {
		return status
	}
	return status + " " + value(*objective, 10)
}

// Mismatch says how a line that has not passed differs.
func (l Line) Mismatch() string {
	return "expected " + outcome(l.Want.Status, l.Want.Objective) + ", got " + outcome(l.Status, l.Objective)
}

// WriteBrief writes the status, the objective or a dash, and the file.
func (l Line) WriteBrief(out io.Writer) error {
	_, err := fmt.Fprintln(out, l.Status, l.objective(), name(l.File, len(l.File)))
	return err
}

func (l Line) objective() string {
	if l.Objective == nil {
		return "-"
	}
	return value(*l.Objective, 10)
}

// Batch is the report of solves of many files.
type Batch []Line

// WriteText writes one table.
func (b Batch) WriteText(out io.Writer) error {
	header, verb := []string{"file", "status", "objective", "iterations", "seconds"}, "optimal"
	if b[0].Asked {
		header, verb = append(header, "check"), "as expected"
	}
	rows, passed := make([][]string, len(b)), 0
	for k, l := range b {
		check := map[bool]string{true: "ok", false: "FAIL"}[l.Passed]
		rows[k] = []string{name(l.File, 60), l.Status, l.objective(), count(l.Iterations), fmt.Sprintf("%.3f", l.Seconds), check}[:len(header)]
		passed += bit(l.Passed)
	}
	var p page
	p.table(fmt.Sprintf("%s of %s %s", count(passed), plural(len(b), "model"), verb), tw.AlignLeft, header, rows)
	return p.flush(out)
}

type suiteXML struct {
	XMLName  xml.Name  `xml:"testsuite"`
	Name     string    `xml:"name,attr"`
	Tests    int       `xml:"tests,attr"`
	Failures int       `xml:"failures,attr"`
	Errors   int       `xml:"errors,attr"`
	Time     string    `xml:"time,attr"`
	Cases    []caseXML `xml:"testcase"`
}

type caseXML struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"classname,attr"`
	Time    string      `xml:"time,attr"`
	Failure *messageXML `xml:"failure"`
	Error   *messageXML `xml:"error"`
}

type messageXML struct {
	Message string `xml:"message,attr"`
}

// WriteJUnit writes a test case for each file.
func (b Batch) WriteJUnit(out io.Writer) error {
	suite, seconds := suiteXML{Name: "restartsolve", Tests: len(b)}, 0.0
	for _, l := range b {
		c := caseXML{Name: l.File, Class: suite.Name, Time: fmt.Sprintf("%.3f", l.Seconds)}
		switch {
		case l.Passed:
		case l.Failure != nil:
			c.Error, suite.Errors = &messageXML{l.Failure.Error()}, suite.Errors+1
		default:
			c.Failure, suite.Failures = &messageXML{l.Mismatch()}, suite.Failures+1
		}
		suite.Cases, seconds = append(suite.Cases, c), seconds+l.Seconds
	}
	suite.Time = fmt.Sprintf("%.3f", seconds)
	text, err := xml.MarshalIndent(suite, "  ", "  ")
	if err == nil {
		_, err = fmt.Fprintf(out, "%s<testsuites>\n%s\n</testsuites>\n", xml.Header, text)
	}
	return err
}
