package solfile

import (
	"cmp"
	"errors"
	"fmt"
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

// remark is a line that says nothing of the numbers: whether a part is there and feasible, or the version of the basis.
var remark = input.Pattern(`(?i)\A(feasible|infeasible|valid|none|highs(_basis_file)?\s+v\d+)\z`)

// block names a list of entries: the columns, rows or ray of a part.
type block struct {
	part  part
	title string
}

type highsReader struct {
	source *input.Source
	file   File
	part   part
	seen   map[block]bool

	unnamedBasis bool // version 1 of the basis, which has a line of codes for each block

	// A rank keeps only the entries with the names of its share, which are here by title. It is nil in one process.
	held map[string]map[string]int
}

func readHighs(source *input.Source, model *lp.Problem) (*File, error) {
	r := highsReader{source: source, file: File{Objective: absent}, seen: map[block]bool{}}
	if model.Share != nil {
		r.held = map[string]map[string]int{"columns": placesOf(model.ColumnNames), "rows": placesOf(model.RowNames)}
	}
	for line := nextLine(source); line != ""; line = nextLine(source) {
		if err := r.readLine(line); err != nil {
			return nil, err
		}
	}
	switch {
	case r.part == statusPart:
		return nil, errors.New("the file ends before its primal solution values: is it cut short?")
	case r.part != primalPart && r.seen[block{r.part, "columns"}] && !r.seen[block{r.part, "rows"}]: // a point needs no rows
		return nil, errors.New("the file ends before # Rows: is it cut short?")
	}
	return &r.file, nil
}

func (r *highsReader) readLine(line string) (err error) {
	fields := strings.Fields(strings.ToLower(line))
	switch next, isTitle := parts[strings.Join(fields, " ")]; {
	case r.part != statusPart && (next == primalPart || strings.HasPrefix(strings.ToLower(line), "model status")):
		return errSecondSolution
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
	case !remark().MatchString(line):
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
	if r.seen[block{r.part, title}] {
		return fmt.Errorf("%.60q repeats a block of this part", r.source.Line())
	}
	r.seen[block{r.part, title}] = true
	switch {
	case title == "ray", r.part == primalPart:
		r.file.OmitsZeros = r.file.OmitsZeros || title == "columns" && count <= 0 // 0 is the sparse style too, of the origin
		*list = nil
		return r.readEntries(title, int(count), func(_ int, e Entry) error {
			*list = append(*list, e)
			return nil
		})
	case r.part == dualPart:
		return r.readEntries(title, int(count), mergeInto(list, "dual values", setDual))
	case r.unnamedBasis && r.held != nil:
		return r.readCodes(nil, int(count))
	case r.unnamedBasis:
		return r.readCodes(*list, int(count))
	}
	return r.readEntries(title, int(count), mergeInto(list, "basis statuses", setMark))
}

// readEntries hands on each entry that is kept, while the source is at its line.
// A negative count marks HiGHS's sparse style, which lists the nonzeros, each followed by its place.
func (r *highsReader) readEntries(title string, count int, take func(k int, e Entry) error) error {
	sparse, count, kept := count < 0, max(count, -count), 0
	for k := range count {
		line := nextLine(r.source)
		if line == "" {
			return fmt.Errorf("the file ends after %d of %d entries: is it cut short?", k, count)
		}
		if sparse {
			pair, place := cutLast(line)
			if _, err := strconv.ParseUint(place, 10, 31); err != nil || !hasBlank(pair) {
				return fmt.Errorf("expected a name, a value and its place, found %.60q", line)
			}
			line = pair
		}
		entry, err := parseEntry(line)
		if _, isHeld := r.held[title][entry.Name]; err == nil && (isHeld || r.held == nil) {
			err, kept = take(kept, entry), kept+1
		}
		if err != nil {
			return err
		}
	}
	switch title {
	case "columns":
		r.file.ColumnsElsewhere = max(r.file.ColumnsElsewhere, count-kept)
	case "rows":
		r.file.RowsElsewhere = max(r.file.RowsElsewhere, count-kept)
	}
	return nil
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

// mergeInto gives the numbers of a later block to the entries of the primal block, which has the same names in the same order.
func mergeInto(list *[]Entry, title string, set func(*Entry, float64) error) func(int, Entry) error {
	return func(k int, later Entry) error {
		if k == len(*list) {
			*list = append(*list, Entry{Name: later.Name, Value: absent, Dual: absent})
		}
		entry := &(*list)[k]
		if entry.Name != later.Name {
			return fmt.Errorf("the %s have %.60q where the primal values have %.60q", title, later.Name, entry.Name)
		}
		return set(entry, later.Value)
	}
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
