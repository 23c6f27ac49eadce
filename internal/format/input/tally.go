package input

import "fmt"

// Relaxed is the warning about integer columns.
const Relaxed = "integer columns are relaxed to continuous"

// Tally gathers the cases of one warning, so that it is given once.
type Tally struct {
	Count int
	line  int
	first string
}

// Add counts a case.
func (t *Tally) Add(line int, name string) {
	if t.Count == 0 {
		t.line, t.first = line, name
	}
	t.Count++
}

// Warn records the warning, if there was any case.
func (t *Tally) Warn(source *Source, what string) {
	if t.Count > 0 {
		source.Warn(t.line, t.Text(what))
	}
}

// Text names the first case, and counts the rest.
func (t *Tally) Text(what string) string {
	if t.Count == 1 {
		return fmt.Sprintf("%s: %.60q", what, t.first)
	}
	return fmt.Sprintf("%s: %.60q and %d more", what, t.first, t.Count-1)
}
