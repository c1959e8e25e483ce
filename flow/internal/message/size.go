package message

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/report"
	"dualplace/flow/internal/scene"
	"dualplace/flow/internal/sizing"
	"dualplace/flow/internal/words"
)

// SizeTable lists the cores that were tried, one a line.
func SizeTable(sizes []outcome.CoreSize) []string {
	if len(sizes) == 0 {
		return nil
	}
	var columns []report.Measure
	for _, size := range sizes {
		if measures := scene.Measures(size); len(measures) > len(columns) {
			columns = measures
		}
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "core um\tarea um^2\tfill\teffort\t")
	for _, column := range columns {
		fmt.Fprint(table, column.Name, "\t")
	}
	fmt.Fprintln(table, "verdict")
	for _, size := range sizes {
		fmt.Fprintf(table, "%.1f x %.1f\t%.0f\t%.2f\t%d\t", size.Width, size.Height, size.Area, size.Fill, size.Effort)
		measures := scene.Measures(size)
		for _, m := range measures {
			fmt.Fprint(table, m.Text, "\t")
		}
		if size.Chosen {
			size.Verdict += ", chosen"
		}
		fmt.Fprintln(table, strings.Repeat("-\t", len(columns)-len(measures))+size.Verdict)
	}
	_ = table.Flush() // A strings.Builder does not fail.
	return []string{text.String()}
}

// Sized is the summary of size: the table, the chosen core, its placement o, and the lines for the flows' configuration.
func Sized(o *outcome.Outcome, result outcome.Sizing, sizer *sizing.Sizer, found sizing.Outcome, written []string) []string {
	line := "The smallest core that passed is " + sizer.Text(found.Best.Size)
	if given := sizer.GivenArea(); given > 0 {
		line += fmt.Sprintf(", %.2f of the DEF's", found.Best.Area()/given)
	}
	if len(o.Design.Problem.Cells) > 0 {
		line += fmt.Sprintf(", at density %g", sizer.Density())
	}
	corners := func(box []float64, between string) string {
		var texts []string
		for _, v := range box {
			texts = append(texts, strconv.FormatFloat(v, 'f', -1, 64))
		}
		return strings.Join(texts, between)
	}
	lines := slices.Concat(SizeTable(result.Sizes), []string{line + "." + dieLimits(result, sizer) + shorterWiresHint(found, o.UnitsPerMicron)}, Placed(o, written), []string{
		"", "For config.mk of OpenROAD-flow-scripts, in place of CORE_UTILIZATION:",
		"  export DIE_AREA = " + corners(result.Die, " "), "  export CORE_AREA = " + corners(result.Core, " "),
		"For config.json of LibreLane:",
		`  "FP_SIZING": "absolute",`, `  "DIE_AREA": [` + corners(result.Die, ", ") + "],", `  "CORE_AREA": [` + corners(result.Core, ", ") + "]",
	})
	if o.Macros == 0 {
		// This replaces the first line of Placed, which would say that there was nothing to place.
		lines[2] = fmt.Sprintf("%s has %s and no macro.", o.Summary.Design, words.Count(len(o.Design.Problem.Cells), "cell"))
	}
	if !sizer.OnSiteGrid() {
		lines = append(lines, "The core's corner is off the grid of sites, as in the DEF given. The flows would move it; give them the sized DEF instead.")
	}
	return lines
}

// dieLimits says what was done with the pads, and what sets the die's size. It is empty if there are no pads, and the
// IO pins set neither side.
func dieLimits(result outcome.Sizing, sizer *sizing.Sizer) string {
	var text string
	placed, free := sizer.Pads()
	if placed > 0 {
		text += fmt.Sprintf("\nThe ring keeps the sides and the order of %s.", words.Count(placed, "pad"))
	}
	if free > 0 {
		text += fmt.Sprintf("\nThe ring has room for %s with no position, taken as free IO pins.", words.Count(free, "pad"))
	}
	width, height := sizing.Limit(result.WidthSetBy), sizing.Limit(result.HeightSetBy)
	atEdge := func(l sizing.Limit) bool { return l == sizing.ByRing || l == sizing.ByPins }
	switch {
	case text == "" && !atEdge(width) && !atEdge(height):
		return ""
	case width == height:
		return fmt.Sprintf("%s\nThe die's size is set by the %s.", text, width)
	}
	return fmt.Sprintf("%s\nThe die's width is set by the %s, and its height by the %s.", text, width, height)
}

// shorterWiresHint suggests a core with at most 30% more area and at least 15% less wire, if one has passed. Macros
// that only just fit cannot go near their nets.
func shorterWiresHint(found sizing.Outcome, unitsPerMicron int64) string {
	const maxAreaRatio, maxWireRatio = 1.3, 0.85
	best := found.Best
	for _, p := range found.Probes {
		area, wire := p.Area()/best.Area(), p.Estimate.Wirelength/best.Estimate.Wirelength
		if p.Verdict == sizing.Passes && area <= maxAreaRatio && wire <= maxWireRatio {
			return fmt.Sprintf("\nWith %.0f%% more area, the wires are %.0f%% shorter: --width %s --height %s.", 100*(area-1), 100*(1-wire),
				words.Microns(p.Size.X, unitsPerMicron), words.Microns(p.Size.Y, unitsPerMicron))
		}
	}
	return ""
}
