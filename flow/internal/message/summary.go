package message

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/words"
)

// Placed is the summary of place. In all functions of this file, written has the paths of the output files.
func Placed(o *outcome.Outcome, written []string) []string {
	moved := o.MovedCount()
	lines := []string{fmt.Sprintf("Placed %d of %s in %s, with %s, %s and %s.", moved, words.Count(o.Macros, "macro"), o.Summary.Design,
		words.Count(len(o.Design.Problem.Cells), "cell"), words.Count(o.Nets, "net"), words.Count(o.IOPins, "IO pin"))}
	switch {
	case moved == 0 && o.Design.PlacedIsFinal:
		lines[0] = fmt.Sprintf("No macro of %s is movable, so only the cells are placed.", o.Summary.Design)
	case o.Macros == 0:
		lines[0] = fmt.Sprintf("Nothing to place: %s has no macro (no master of class BLOCK). The DEF is copied.", o.Summary.Design)
	case moved == 0:
		lines[0] = fmt.Sprintf("Nothing to place: every macro of %s is fixed; --unfix frees them. The DEF is copied.", o.Summary.Design)
	}
	if e := o.Estimate; e != nil {
		lines = slices.Concat(lines, banksAndKeptLines(o), derivedHaloLines(o))
		lines = append(lines, fmt.Sprintf("Estimated wirelength %.0f um, congestion %.2f.", e.Wirelength, e.Congestion),
			fmt.Sprintf("Estimated routed length %.0f um, overflow %.0f.", e.Routed, e.Overflow))
		lines = append(lines, timingLines(o)...)
	}
	lines = append(lines, fmt.Sprintf("The placement is legal. It took %.1f s.", o.Seconds))
	return append(lines, wrote(written)...)
}

// maxHaloLines bounds the masters whose derived halo is printed. The JSON has all.
const maxHaloLines = 6

// derivedHaloLines lists, for each master, the halo that was chosen because the user gave none.
func derivedHaloLines(o *outcome.Outcome) []string {
	var lines []string
	seen := map[string]bool{}
	for i, m := range o.Instances {
		if !o.Design.Macros[i].DerivedHalo || seen[m.Master] {
			continue
		}
		seen[m.Master] = true
		var widths []string
		for _, width := range []int64{m.Halo.Left, m.Halo.Bottom, m.Halo.Right, m.Halo.Top} {
			widths = append(widths, words.Microns(width, o.UnitsPerMicron))
		}
		lines = append(lines, fmt.Sprintf("  %s: %s", m.Master, strings.Join(widths, ",")))
	}
	if len(lines) > maxHaloLines {
		lines = append(lines[:maxHaloLines], fmt.Sprintf("  and %d more", len(seen)-maxHaloLines))
	}
	if lines == nil {
		return nil
	}
	return append([]string{"No --halo was given; derived halos in um (left,bottom,right,top):"}, lines...)
}

// maxKeptNames bounds the macros that the lines about --keep name. The JSON has all.
const maxKeptNames = 6

// banksAndKeptLines tells what --style banks and --keep have done.
func banksAndKeptLines(o *outcome.Outcome) (lines []string) {
	if o.Result.Banks != nil {
		lines = append(lines, fmt.Sprintf("The macros form %s.", words.Count(slices.Max(o.Result.Banks), "bank")))
	}
	kept := o.Kept
	if kept == nil {
		return lines
	}
	lines = append(lines, fmt.Sprintf("Kept %d of %s where %s has them.", kept.Stayed, words.Count(kept.Stayed+len(kept.Moved), "macro"), kept.From))
	lines = append(lines, renamedLines(kept.Renamed)...)
	var moves []string
	for _, m := range kept.Moved {
		moves = append(moves, fmt.Sprintf("%s (by %.4g um)", m.Name, m.Distance))
	}
	if moves != nil {
		lines = append(lines, "  Moved: "+words.List(moves, maxKeptNames))
	}
	if len(kept.New) > 0 {
		lines = append(lines, "  New: "+words.List(kept.New, maxKeptNames))
	}
	if kept.FreshGain > 0 {
		lines = append(lines, fmt.Sprintf("A run without --keep would score about %.0f%% better.", 100*kept.FreshGain))
	}
	return lines
}

// Checked is the summary of check.
func Checked(o *outcome.Outcome, haloGiven bool, written []string) []string {
	line := fmt.Sprintf("Checked %s of %s: %s.", words.Count(o.Macros, "macro"), o.Summary.Design, o.Legality())
	if !haloGiven && o.Macros > 0 {
		line += " No --halo was given."
	}
	return append([]string{line}, wrote(written)...)
}

// Ranked is the table of eval. It takes the outcomes from the best to the worst.
func Ranked(ranked []*outcome.Outcome, written []string) []string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	timingHead, _ := timingColumns(ranked[0], ranked[0])
	fmt.Fprintln(table, "rank\tscore/best\twirelength um\tcongestion\trouted um\toverflow"+timingHead+"\trules\tDEF")
	for _, o := range ranked {
		figures := "-\t-\t-\t-\t-"
		if e := o.Estimate; e != nil {
			ratio := 1.0
			if best := ranked[0].Score(); best > 0 {
				ratio = e.Score / best
			}
			figures = fmt.Sprintf("%.3f\t%.0f\t%.2f\t%.0f\t%.0f", ratio, e.Wirelength, e.Congestion, e.Routed, e.Overflow)
		}
		_, timing := timingColumns(ranked[0], o)
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", o.Rank, figures+timing, o.Legality(), o.DEF)
	}
	_ = table.Flush() // A strings.Builder does not fail.
	return slices.Concat([]string{strings.TrimSuffix(text.String(), "\n")}, wireRCLines(ranked[0]), wrote(written))
}

func wrote(paths []string) []string {
	if paths == nil {
		return nil
	}
	return []string{"Wrote " + strings.Join(paths, ", ")}
}
