package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// shift keeps the quickest models from ruling the geometric mean. It is in seconds.
const shift = 0.1

func (t timing) String() string {
	switch t.verdict {
	case right:
		return fmt.Sprintf("%.4f", t.seconds)
	case cut:
		return fmt.Sprintf(">%.4f", t.seconds)
	}
	return string(t.verdict)
}

// isMethod holds for HiGHS's single methods, which are cut off too often for their times to say much.
func isMethod(column string) bool {
	return !isOurs(column) && !slices.Contains([]string{bestVariant, bestInterior, peer}, column)
}

// printRow prints the header too, before the first row.
func (all results) printRow(out io.Writer, k int) {
	r := all[k]
	header, line := fmt.Sprintf("%-38s", "seconds"), fmt.Sprintf("%-28.28s  %-8s", r.model, r.half)
	for _, t := range r.timings {
		if width := max(len(t.column), 9) + 2; !isMethod(t.column) && t.column != bestVariant {
			header, line = header+fmt.Sprintf("%*s", width, t.column), line+fmt.Sprintf("%*s", width, t)
		}
	}
	if all.has(peer) {
		ratio := "-"
		if r.of(ours).verdict == right && r.of(peer).verdict == right {
			ratio = fmt.Sprintf("%.2f", r.of(peer).seconds/r.of(ours).seconds)
		}
		header, line = header+fmt.Sprintf("  %-8s%7s", "by", "ratio"), line+fmt.Sprintf("  %-8s%7s", r.of(peer).by, ratio)
	}
	if k == 0 {
		fmt.Fprintln(out, header)
	}
	fmt.Fprintln(out, line)
}

func (all results) printTotals(out io.Writer) {
	fmt.Fprintln(out)
	for _, column := range all.columns() {
		fmt.Fprintf(out, "%-20s%3d right, %d wrong, %d unsolved, %d cut off", column,
			all.count(column, right), all.count(column, wrong), all.count(column, unsolved), all.count(column, cut))
		if isMethod(column) {
			fmt.Fprintf(out, "; HiGHS's best on %d", len(all.where(func(r row) bool { return r.of(peer).by == column })))
		} else if read := all.readBy(all.columns()...); len(read) > 0 {
			fmt.Fprintf(out, "; mean %s%.4f s", read.bound(column, "≥"), read.mean(column, shift))
		}
		fmt.Fprintln(out)
	}
	for _, column := range all.columns()[1:] {
		switch {
		case isMethod(column), column == bestInterior:
			continue
		case isOurs(column) && all.has(peer):
			remark := ""
			if strings.Contains(column, "--tol ") {
				remark = ", which ran at the default's tolerance"
			}
			all.printComparison(out, column, peer, remark)
		}
		all.printComparison(out, ours, column, "")
		if strings.HasPrefix(column, "--method interior") && all.has(bestInterior) {
			finished := all.where(func(r row) bool { return r.of(column).verdict == right || r.of(bestInterior).verdict == right })
			finished.printComparison(out, column, bestInterior, ", where either finishes")
		}
	}
	fmt.Fprintf(out, "\nMeans are geometric, shifted by %g s unless said. A run that is wrong or unsolved counts as the limit.\n", shift)
	fmt.Fprintln(out, "A ratio above 1 means that the first is faster. ≥ and ≤ mark figures with runs that were cut off.")
}

// printComparison gives the means of two columns and their ratio b/a, on all models and on each half.
func (all results) printComparison(out io.Writer, a, b, remark string) {
	const layout = "  %-9s%7v%11s%11s%8s%11s%11s%8s  %s\n"
	fmt.Fprintf(out, "\n%s beside %s%s\n", a, b, remark)
	fmt.Fprintf(out, layout, "", "models", "first", "second", "ratio", "unshifted", "second", "ratio", "worst ratio")
	for _, half := range []string{"all", halves[0], halves[1]} {
		rows := all.readBy(a, b).where(func(r row) bool { return half == "all" || r.half == half })
		if len(rows) == 0 {
			continue
		}
		mean := func(column string, by float64) string {
			return fmt.Sprintf("%s%.4f", rows.bound(column, "≥"), rows.mean(column, by))
		}
		ratio := func(by float64) string {
			return fmt.Sprintf("%s%s%.2f", rows.bound(a, "≤"), rows.bound(b, "≥"), rows.mean(b, by)/rows.mean(a, by))
		}
		fmt.Fprintf(out, layout, half, len(rows), mean(a, shift), mean(b, shift), ratio(shift), mean(a, 0), mean(b, 0), ratio(0), rows.worst(a, b))
	}
}

// readBy has the models whose format all these columns read.
func (all results) readBy(columns ...string) results {
	return all.where(func(r row) bool {
		return !slices.ContainsFunc(columns, func(column string) bool { return r.of(column).verdict == skipped })
	})
}

// mean is geometric, and shifted by the given seconds.
func (all results) mean(column string, by float64) float64 {
	var shifted []float64
	for _, r := range all {
		shifted = append(shifted, r.of(column).seconds+by)
	}
	return stat.GeometricMean(shifted, nil) - by
}

// bound is the sign if one of the column's times is only a lower bound.
func (all results) bound(column, sign string) string {
	if all.count(column, cut) == 0 {
		return ""
	}
	return sign
}

// worst is the least ratio b/a, and its model.
func (all results) worst(a, b string) string {
	ratio := func(r row) float64 { return r.of(b).seconds / r.of(a).seconds }
	r := slices.MinFunc(all, func(r, s row) int { return cmp.Compare(ratio(r), ratio(s)) })
	return fmt.Sprintf("%s%s%.2f on %s", all.bound(a, "≤"), results{r}.bound(b, "≥"), ratio(r), r.model)
}
