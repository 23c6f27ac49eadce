package mps_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/mps"
)

// manyColumns fill more than one window. Column j is on line 5 + j, and the odd line comes before column oddAt.
const manyColumns, oddAt = 25_000, 22_000

func longModel(indent, odd, end string) string {
	var text strings.Builder
	text.WriteString(lines("ROWS; N  z; L  r;COLUMNS;"))
	for j := range manyColumns {
		if j == oddAt {
			text.WriteString(odd + "\n")
		}
		fmt.Fprintf(&text, "%sx%-7d  z         %-12d   r         %d.5\n", indent, j, j, j)
	}
	return strings.ReplaceAll(text.String()+lines("RHS;    s         r         1;ENDATA;"), "\n", end)
}

func readFile(t *testing.T, text string, threads int) (*lp.Problem, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	source := input.Open(t.Context(), path, nil)
	defer source.Close()
	source.Threads = threads
	return mps.Read(source)
}

// Lines that are not indented are never parsed ahead, so they give the reference.
func TestParsingAheadChangesNothing(t *testing.T) {
	for _, odd := range []string{"* a comment", " m 'MARKER' 'INTORG'", " caf\xe9\xa0r 1", " y r 1 $ comment", " y\tr" + strings.Repeat(" ", 60) + "1D0"} {
		want, _, err := read(t, longModel("", odd, "\n"))
		if err != nil {
			t.Fatal(err)
		}
		for threads, end := range map[int]string{1: "\n", 4: "\r\n"} {
			if got, err := readFile(t, longModel("    ", odd, end), threads); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%q on %d threads: the models differ, or %v", odd, threads, err)
			}
		}
	}
}

func TestALateNameWithASpace(t *testing.T) {
	p, err := readFile(t, longModel("    ", "    y 1       r         1", "\n"), 0)
	if err != nil || len(p.ColumnNames) != manyColumns+1 || p.ColumnNames[oddAt] != "y 1" {
		t.Errorf("the name is lost, or %v", err)
	}
}

func TestALateErrorHasItsLine(t *testing.T) {
	for odd, cause := range map[string]string{
		" y q 1": "unknown row", " y r one": `"one" is not a number`, " y r 1 r 2": "repeated entry", " x7 r 1": `column "x7" comes again`,
	} {
		_, err := readFile(t, longModel("    ", odd, "\n"), 0)
		if want := fmt.Sprintf("m:%d: %s", 5+oddAt, cause); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
