package solfile

import (
	"slices"
	"strconv"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// The names that CBC and Clp make up are one of these and the place.
const coinRowPrefix, coinColumnPrefix = "cons", "x"

// coinName is a name that the LP reader of CBC and Clp takes. If one is not, it renames all rows cons0, cons1, … or all columns x0, x1, ….
var coinName = input.Pattern("\\A[A-Za-z\"!#$%&();?@_'`{}~.][\\w\"!#$%&(),.;?@'`{}~]{0,99}\\z")

// splitByName finds the first column among lines whose numbers only rise, as they do when there are no rows, or when zeros are left out.
// It takes the split that fits the model's names best, and the fewest rows among equals.
func splitByName(lines []numbered, model *lp.Problem) (firstColumn int) {
	asRow, asColumn := fitTo(model.RowNames, coinRowPrefix), fitTo(model.ColumnNames, coinColumnPrefix)
	gain, best := 0, 0
	for n, line := range lines {
		if gain += asRow(line) - asColumn(line); gain > best {
			firstColumn, best = n+1, gain
		}
	}
	return firstColumn
}

// fitTo scores a line 2 if the names have its name at its place, 1 if they have it elsewhere or the solver may have made it up, and else 0.
func fitTo(names []string, prefix string) func(numbered) int {
	places := placesOf(names)
	return func(line numbered) int {
		switch place, known := places[line.Name]; {
		case !known && line.hasDefaultName(prefix) && line.place < len(names):
			return 1
		case !known:
			return 0
		case place != line.place:
			return 1
		}
		return 2
	}
}

// nameRows also knows consN, which the solver calls a row that has no name in an LP file.
func nameRows(lines []numbered, names []string) []Entry {
	places, renamed := placesOf(names), isRenamed(lines, names, coinRowPrefix)
	listed := make(map[string]bool, len(lines))
	for _, line := range lines {
		listed[line.Name] = true
	}
	return entriesOf(lines, names, func(line numbered) bool {
		_, known := places[line.Name]
		return renamed || !known && line.hasDefaultName(coinRowPrefix) && !listed[names[line.place]]
	})
}

func nameColumns(lines []numbered, names []string) []Entry {
	renamed := isRenamed(lines, names, coinColumnPrefix)
	return entriesOf(lines, names, func(numbered) bool { return renamed })
}

func (line numbered) hasDefaultName(prefix string) bool {
	return line.Name == prefix+strconv.Itoa(line.place)
}

// isRenamed reports whether the solver has replaced all the names, and had cause to.
func isRenamed(lines []numbered, names []string, prefix string) bool {
	return !slices.ContainsFunc(lines, func(line numbered) bool { return !line.hasDefaultName(prefix) }) &&
		slices.ContainsFunc(names, func(name string) bool { return !coinName().MatchString(name) })
}

// entriesOf gives the model's name at its place to each line that has no name, or one that the solver made up.
func entriesOf(lines []numbered, names []string, madeUp func(numbered) bool) (entries []Entry) {
	for _, line := range lines {
		switch inModel := line.place < len(names); {
		case inModel && (line.Name == "" || madeUp(line)):
			line.Name = names[line.place]
		case line.Name == "":
			line.Name = "number " + strconv.Itoa(line.place)
		}
		entries = append(entries, line.Entry)
	}
	return entries
}
