package flow

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"dualplace/flow/internal/console"
	"dualplace/flow/internal/output"
	"dualplace/flow/internal/words"
)

// printSummary keeps out of the way of a file on standard output.
func (r *run) printSummary(lines []string) {
	r.console.Progress("", 1)
	out := r.stdout
	targets := slices.Concat([]target{{path: r.Out}}, r.exportTargets(), r.viewTargets())
	if r.JSON == standardOutput || slices.ContainsFunc(targets, func(t target) bool { return output.IsStandardOutput(t.path) }) {
		out = r.stderr
	}
	if !r.Quiet {
		fmt.Fprintln(out, console.Printable(strings.Join(lines, "\n")))
	}
}

func (r *run) listViolations(o *outcome) {
	var lines []string
	for _, v := range o.Violations {
		lines = append(lines, v.Rule+": "+v.Message)
	}
	r.console.List("violation: ", lines)
}

func (r *run) placeSummary(o *outcome) []string {
	moved := o.moved()
	lines := []string{fmt.Sprintf("Placed %d of %s in %s, with %s, %s and %s.", moved, words.Count(o.Macros, "macro"), o.Design,
		words.Count(len(o.design.Problem.Cells), "cell"), words.Count(o.Nets, "net"), words.Count(o.IOPins, "IO pin"))}
	switch {
	case o.Macros == 0:
		lines[0] = fmt.Sprintf("Nothing to place: %s has no macro (no master of class BLOCK). The DEF is copied.", o.Design)
	case moved == 0:
		lines[0] = fmt.Sprintf("Nothing to place: every macro of %s is fixed; --unfix frees them. The DEF is copied.", o.Design)
	}
	if e := o.Estimate; e != nil {
		lines = slices.Concat(lines, o.styleLines(), o.derivedHalos())
		lines = append(lines, fmt.Sprintf("Estimated wirelength %.0f um, congestion %.2f.", e.Wirelength, e.Congestion),
			fmt.Sprintf("Estimated routed length %.0f um, overflow %.0f.", e.Routed, e.Overflow))
		lines = append(lines, o.timingLines()...)
	}
	lines = append(lines, fmt.Sprintf("The placement is legal. It took %.1f s.", o.Seconds))
	return append(lines, wrote(slices.Concat([]target{{path: r.Out}}, r.exportTargets(), r.viewTargets()))...)
}

// mostHaloLines bounds the masters whose derived halo is printed. The JSON has all.
const mostHaloLines = 6

func (o *outcome) derivedHalos() []string {
	var lines []string
	seen := map[string]bool{}
	for i, m := range o.Instances {
		if !o.design.Macros[i].DerivedHalo || seen[m.Master] {
			continue
		}
		seen[m.Master] = true
		var widths []string
		for _, width := range []int64{m.Halo.Left, m.Halo.Bottom, m.Halo.Right, m.Halo.Top} {
			widths = append(widths, words.Microns(width, o.UnitsPerMicron))
		}
		lines = append(lines, fmt.Sprintf("  %s: %s", m.Master, strings.Join(widths, ",")))
	}
	if len(lines) > mostHaloLines {
		lines = append(lines[:mostHaloLines], fmt.Sprintf("  and %d more", len(seen)-mostHaloLines))
	}
	if lines == nil {
		return nil
	}
	return append([]string{"No --halo was given; derived halos in um (left,bottom,right,top):"}, lines...)
}

func (r *run) checkSummary(o *outcome) []string {
	line := fmt.Sprintf("Checked %s of %s: %s.", words.Count(o.Macros, "macro"), o.Design, o.legality())
	if r.Halo == nil && o.Macros > 0 {
		line += " No --halo was given."
	}
	return append([]string{line}, wrote(r.viewTargets())...)
}

func (r *run) evalSummary(ranked []*outcome) []string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	timingHead, _ := timingColumns(ranked[0], ranked[0])
	fmt.Fprintln(table, "rank\tscore/best\twirelength um\tcongestion\trouted um\toverflow"+timingHead+"\trules\tDEF")
	for _, o := range ranked {
		figures := "-\t-\t-\t-\t-"
		if e := o.Estimate; e != nil {
			ratio := 1.0
			if best := ranked[0].score(); best > 0 {
				ratio = e.Score / best
			}
			figures = fmt.Sprintf("%.3f\t%.0f\t%.2f\t%.0f\t%.0f", ratio, e.Wirelength, e.Congestion, e.Routed, e.Overflow)
		}
		_, timing := timingColumns(ranked[0], o)
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", o.Rank, figures+timing, o.legality(), o.DEF)
	}
	_ = table.Flush() // A strings.Builder does not fail.
	return slices.Concat([]string{strings.TrimSuffix(text.String(), "\n")}, ranked[0].wireLines(), wrote(r.viewTargets()))
}

func wrote(targets []target) []string {
	var paths []string
	for _, t := range targets {
		if t.path != "" {
			paths = append(paths, t.path)
		}
	}
	if paths == nil {
		return nil
	}
	return []string{"Wrote " + strings.Join(paths, ", ")}
}

func (o *outcome) legality() string {
	if o.Legal {
		return "legal"
	}
	return words.Count(len(o.Violations), "violation")
}

func (o *outcome) moved() int {
	count := 0
	for _, m := range o.Instances {
		if m.Moved {
			count++
		}
	}
	return count
}
