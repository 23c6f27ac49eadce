package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/clipperhouse/displaywidth"
)

// alignment is the side of its column that a cell keeps to.
type alignment bool

const alignLeft, alignRight alignment = false, true

// table adds a titled table. Its first column is aligned as given, and the rest to the right.
// The layout is done here because tablewriter takes longer over it than a small model takes to solve.
func (p *page) table(title string, first alignment, header []string, rows [][]string) {
	var widths []int
	for _, row := range slices.Concat([][]string{header}, rows) {
		for k, cell := range row {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], displaywidth.String(strings.TrimSpace(cell)))
		}
	}
	fmt.Fprintf(p, "\n%s\n", title)
	p.row(header, widths, first)
	for _, width := range widths {
		p.WriteString(strings.Repeat("-", width+2))
	}
	p.WriteByte('\n')
	for _, row := range rows {
		p.row(row, widths, first)
	}
}

// row pads each cell to its width, with a space on either side.
func (p *page) row(cells []string, widths []int, first alignment) {
	var line strings.Builder
	for k, cell := range cells {
		cell = strings.TrimSpace(cell)
		before, after := strings.Repeat(" ", 1+widths[k]-displaywidth.String(cell)), " "
		if k == 0 && first == alignLeft {
			before, after = after, before
		}
		line.WriteString(before + cell + after)
	}
	fmt.Fprintln(p, strings.TrimRight(line.String(), " "))
}
