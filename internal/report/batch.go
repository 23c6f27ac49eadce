package report

import (
	"encoding/xml"
	"fmt"
	"io"

	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// BatchEntry is what a batch keeps of a solve.
type BatchEntry struct {
	File, Status string
	Objective    *float64
	Iterations   int
	Seconds      float64
	Failure      error

	Want   expected.Answer // optimal, unless something else was asked for
	Asked  bool
	Passed bool
}

// BatchEntry summarises the solve.
func (s *Solve) BatchEntry() BatchEntry {
	final := s.Result.Final
	e := BatchEntry{
		File: s.File, Status: s.status(s.Result.Status), Objective: number(final.Objective, s.Result.HasObjective()),
		Iterations: final.Iterations, Seconds: s.Time.Seconds(), Failure: s.Failure, Want: expected.Answer{Status: string(lp.Optimal)},
	}
	if s.Expected != nil {
		e.Want, e.Asked = *s.Expected, true
	}
	e.Passed = e.Want.Agrees(e.Status, final.Objective, s.Settings.Tolerance)
	return e
}

func outcome(status string, objective *float64) string {
	if objective == nil {
		return status
	}
	return status + " " + value(*objective, 10)
}

// Mismatch says how the result differs from the expected one.
func (e BatchEntry) Mismatch() string {
	return "expected " + outcome(e.Want.Status, e.Want.Objective) + ", got " + outcome(e.Status, e.Objective)
}

// WriteBrief writes the status, the objective or a dash, and the file.
func (e BatchEntry) WriteBrief(out io.Writer) error {
	_, err := fmt.Fprintln(out, e.Status, e.objective(), name(e.File, len(e.File)))
	return err
}

func (e BatchEntry) objective() string {
	if e.Objective == nil {
		return "-"
	}
	return value(*e.Objective, 10)
}

// Batch is the report of solves of many files.
type Batch []BatchEntry

// WriteText writes one table.
func (b Batch) WriteText(out io.Writer) error {
	header, verb := []string{"file", "status", "objective", "iterations", "seconds"}, "optimal"
	if b[0].Asked {
		header, verb = append(header, "check"), "as expected"
	}
	rows, passed := make([][]string, len(b)), 0
	for k, e := range b {
		check := map[bool]string{true: "ok", false: "FAIL"}[e.Passed]
		rows[k] = []string{name(e.File, 60), e.Status, e.objective(), count(e.Iterations), fmt.Sprintf("%.3f", e.Seconds), check}[:len(header)]
		passed += bit(e.Passed)
	}
	var p page
	p.table(fmt.Sprintf("%s of %s %s", count(passed), plural(len(b), "model"), verb), alignLeft, header, rows)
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
	for _, e := range b {
		c := caseXML{Name: e.File, Class: suite.Name, Time: fmt.Sprintf("%.3f", e.Seconds)}
		switch {
		case e.Passed:
		case e.Failure != nil:
			c.Error, suite.Errors = &messageXML{e.Failure.Error()}, suite.Errors+1
		default:
			c.Failure, suite.Failures = &messageXML{e.Mismatch()}, suite.Failures+1
		}
		suite.Cases, seconds = append(suite.Cases, c), seconds+e.Seconds
	}
	suite.Time = fmt.Sprintf("%.3f", seconds)
	text, err := xml.MarshalIndent(suite, "  ", "  ")
	if err == nil {
		_, err = fmt.Fprintf(out, "%s<testsuites>\n%s\n</testsuites>\n", xml.Header, text)
	}
	return err
}
