package lpformat

import "strings"

type section int

const (
	noSection section = iota
	minimizeSection
	maximizeSection
	rowsSection
	boundsSection
	generalsSection
	binariesSection
	unsupportedSection // harmless while it is empty, as HiGHS writes some
	endSection
)

// sections has the headers, with a blank between their tokens.
var sections = map[string]section{
	"min": minimizeSection, "minimize": minimizeSection, "minimise": minimizeSection, "minimum": minimizeSection,
	"max": maximizeSection, "maximize": maximizeSection, "maximise": maximizeSection, "maximum": maximizeSection,
	"subject to": rowsSection, "such that": rowsSection, "st": rowsSection, "s.t.": rowsSection, "st.": rowsSection,
	"lazy constraints": rowsSection,
	"bounds":           boundsSection, "bound": boundsSection,
	"generals": generalsSection, "general": generalsSection, "gen": generalsSection, "integers": generalsSection, "integer": generalsSection,
	"binaries": binariesSection, "binary": binariesSection, "bin": binariesSection,
	"end": endSection,
}

var unsupported = map[string]string{
	"semi - continuous": "semi-continuous columns", "semis": "semi-continuous columns", "semi": "semi-continuous columns",
	"sos": "SOS constraints", "user cuts": "user cuts", "general constraints": "general constraints",
	"pwlobj": "piecewise-linear objectives", "pwl": "piecewise-linear constraints",
}

// longestHeaderWord spares the look-up on most lines.
const longestHeaderWord = len("minimize")

// header is the section that starts here, its words, and their number.
// A keyword starts a line. It is a name if it is used as one: before a colon, a relation or "free".
func (r *reader) header() (next section, words string, length int) {
	if t := r.peek(); r.at > 0 || t.kind != word || len(t.text) > longestHeaderWord {
		return noSection, "", 0
	}
	for length = min(3, len(r.tokens)); length > 0; length-- {
		words = string(r.tokens[0].text)
		for _, t := range r.tokens[1:length] {
			words += " " + string(t.text)
		}
		words = strings.ToLower(words)
		if next = sections[words]; unsupported[words] != "" {
			next = unsupportedSection
		}
		if next != noSection {
			break
		}
	}
	if length == 1 && r.usedAsName(next) {
		next = noSection
	}
	return next, words, length
}

func (r *reader) usedAsName(next section) bool {
	if r.section == noSection {
		return false
	}
	after := r.ahead(1)
	inList := r.section == generalsSection || r.section == binariesSection
	return after.kind == colon || after.kind == relation || after.is("free") || after.kind == sign && r.section > maximizeSection ||
		r.indented && (after.kind != end && next != rowsSection || inList && r.hasColumn(string(r.tokens[0].text)))
}

func (r *reader) atSectionEnd() bool {
	next, _, _ := r.header()
	return next != noSection || r.peek().kind == end
}
