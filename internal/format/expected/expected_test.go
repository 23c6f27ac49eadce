package expected_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/format/expected"
)

func read(t *testing.T, text string) ([]expected.Answer, error) {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "expected.tsv"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return expected.Read(folder)
}

func TestAgrees(t *testing.T) {
	answers, err := read(t, "file\tstatus\tobjective\twhat\r\na\toptimal\t-99\tany \"text\"\r\nb\toptimal\n\n")
	if err != nil || len(answers) != 2 {
		t.Fatal(answers, err)
	}
	known, unknown := answers[0], answers[1]
	if !known.Agrees("optimal", -99.009, 1e-6) || known.Agrees("optimal", -99.011, 1e-6) || known.Agrees("time_limit", -99, 1e-6) ||
		!unknown.Agrees("optimal", 5, 1e-6) || unknown.Agrees("infeasible", 0, 1e-6) {
		t.Errorf("wrong verdicts from %+v", answers)
	}
}

func TestBadTables(t *testing.T) {
	for text, want := range map[string]string{
		"a\toptimal\t1":                 "expected.tsv:1: expected the header",
		"file\tstatus\na optimal 1":     "expected.tsv:2: expected a status",
		"file\tstatus\na\toptimal\t1,5": "expected.tsv:2: ",
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
