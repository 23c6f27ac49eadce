package solfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// HighsStatus has HiGHS's words for the statuses.
var HighsStatus = map[lp.Status]string{
	lp.Optimal:               "Optimal",
	lp.Infeasible:            "Infeasible",
	lp.Unbounded:             "Unbounded",
	lp.InfeasibleOrUnbounded: "Primal infeasible or unbounded",
	lp.TimeLimit:             "Time limit reached",
	lp.IterationLimit:        "Iteration limit reached",
	lp.NumericalError:        "Solve error",
	lp.Interrupted:           "Interrupted by user",
}

type part int

const (
	statusPart part = iota
	primalPart
	dualPart
	basisPart
	rangingPart
)

var parts = map[string]part{"# primal solution values": primalPart, "# dual solution values": dualPart, "# basis": basisPart, "# ranging": rangingPart}

type highsReader struct {
	source *input.Source
	file   File
	part   part

	unnamedBasis bool // version 1 of the basis, which has a line of codes for each block
}

func readHighs(source *input.Source) (*File, error) {
	r := highsReader{source: source, file: File{Objective: absent}}
	for line := nextLine(source); line != ""; line = nextLine(source) {
		if err := r.readLine(line); err != nil {
			return nil, err
		}
	}
	if r.part == statusPart {
		return nil, errors.New("the file ends before its primal solution values: is it cut short?")
	}
	return &r.file, nil
}

func (r *highsReader) readLine(line string) (err error) {
	fields := strings.Fields(strings.ToLower(line))
	switch next, isTitle := parts[strings.Join(fields, " ")]; {
	case isTitle:
		r.part = next
	case r.part == rangingPart:
	case r.part == basisPart && len(fields) == 2 && fields[1] == "v1":
		r.unnamedBasis = true
	case r.part == statusPart:
		for status, words := range HighsStatus {
			if strings.EqualFold(words, strings.TrimSpace(line[strings.IndexByte(line, ':')+1:])) {
				r.file.Status = status
			}
		}
	case len(fields) == 3 && fields[0] == "#":
		return r.readBlock(fields[1], fields[2])
	case len(fields) == 2 && fields[0] == "objective":
		r.file.Objective, err = input.ParseFinite([]byte(fields[1]))
	case r.part != basisPart && (len(fields) > 1 || !slices.Contains([]string{"feasible", "infeasible", "none"}, fields[0])):
		return fmt.Errorf("expected a heading, found %.60q", line)
	}
	return err
}

func (r *highsReader) readBlock(title, countText string) error {
	list, known := map[string]*[]Entry{"columns": &r.file.Columns, "rows": &r.file.Rows, "ray": &r.file.Ray}[title]
	count, err := strconv.ParseInt(countText, 10, 32)
	if !known || err != nil {
		return fmt.Errorf("expected # Columns, # Rows or # Ray and a count, found %.60q", r.source.Line())
	}
	if r.part == basisPart && r.unnamedBasis && title != "ray" {
		return r.readCodes(*list, int(count))
	}
	sparse := count < 0 // HiGHS then lists the nonzeros, each followed by its place
	entries, err := r.readEntries(int(max(count, -count)), sparse)
	switch {
	case err != nil:
		return err
	case title == "ray", r.part == primalPart:
		*list, r.file.OmitsZeros = entries, r.file.OmitsZeros || sparse
		return nil
	case r.part == dualPart:
		return merge(list, entries, "dual values", setDual)
	}
	return merge(list, entries, "basis statuses", setMark)
}

func (r *highsReader) readEntries(count int, placed bool) (entries []Entry, err error) {
	for k := range count {
		line := nextLine(r.source)
		if line == "" {
			return nil, fmt.Errorf("the file ends after %d of %d entries: is it cut short?", k, count)
		}
		if placed {
			line, _ = cutLast(line)
		}
		entry, err := parseEntry(line)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// readCodes reads a block of a version 1 basis. Without primal values it has no names to go by, and is dropped.
func (r *highsReader) readCodes(entries []Entry, count int) error {
	if count == 0 {
		return nil
	}
	codes := strings.Fields(nextLine(r.source))
	if len(codes) != count || entries != nil && len(entries) != count {
		return fmt.Errorf("expected %d basis statuses, one for each primal value, and found %d", max(count, len(entries)), len(codes))
	}
	for k := range entries {
		code, err := input.ParseFinite([]byte(codes[k]))
		if err = cmp.Or(err, setMark(&entries[k], code)); err != nil {
			return err
		}
	}
	return nil
}

// merge gives the numbers of a later block to the entries of the primal block, which has the same names in the same order.
func merge(list *[]Entry, block []Entry, title string, set func(*Entry, float64) error) error {
	for k, later := range block {
		if k == len(*list) {
			*list = append(*list, Entry{Name: later.Name, Value: absent, Dual: absent})
		}
		entry := &(*list)[k]
		if entry.Name != later.Name {
			return fmt.Errorf("the %s have %.60q where the primal values have %.60q", title, later.Name, entry.Name)
		}
		if err := set(entry, later.Value); err != nil {
			return err
		}
	}
	return nil
}

func setDual(e *Entry, dual float64) error {
	e.Dual = dual
	return nil
}

func setMark(e *Entry, code float64) error {
	switch code {
	case 0, 1, 2, 3:
		e.Mark = Mark(highsOrder[int(code)].String())
	case 4:
		e.Mark = Nonbasic
	default:
		return fmt.Errorf("the basis status of %.60q is %g: expected 0, 1, 2, 3 or 4", e.Name, code)
	}
	return nil
}
