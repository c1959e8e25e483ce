package flow

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/report"
	"dualplace/flow/internal/sizing"
	"dualplace/flow/internal/words"
	"dualplace/lefdef"
)

// measures are the figures of a size that the table lists and the report plots against its area.
func (c CoreSize) measures() []report.Measure {
	e := c.Estimate
	if e == nil {
		return nil
	}
	measure := func(name, format string, value float64) report.Measure {
		return report.Measure{Name: name, Text: fmt.Sprintf(format, value), Value: value}
	}
	measures := []report.Measure{
		measure("wirelength um", "%.0f", e.Wirelength), measure("congestion", "%.2f", e.Congestion), measure("overflow", "%.0f", e.Overflow),
	}
	if e.Timing != nil {
		measures = append(measures, measure("period ps", "%.0f", e.Timing.Period))
	}
	return measures
}

func (s *sizeRun) table() []string {
	sizes := s.sizing().Sizes
	if len(sizes) == 0 {
		return nil
	}
	var columns []report.Measure
	for _, size := range sizes {
		if measures := size.measures(); len(measures) > len(columns) {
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
		measures := size.measures()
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

func (s *sizeRun) summary() []string {
	result, size := s.sizing(), s.found.Best.Size
	line := "The smallest core that passed is " + s.sizer.Text(size)
	if given := s.sizer.GivenArea(); given > 0 {
		line += fmt.Sprintf(", %.2f of the DEF's", s.found.Best.Area()/given)
	}
	if len(s.best.design.Problem.Cells) > 0 {
		line += fmt.Sprintf(", at density %g", s.sizer.Density())
	}
	corners := func(box []float64, between string) string {
		var texts []string
		for _, v := range box {
			texts = append(texts, strconv.FormatFloat(v, 'f', -1, 64))
		}
		return strings.Join(texts, between)
	}
	lines := slices.Concat(s.table(), []string{line + "." + s.shorterWires()}, s.placeSummary(s.best), []string{
		"", "For config.mk of OpenROAD-flow-scripts, in place of CORE_UTILIZATION:",
		"  export DIE_AREA = " + corners(result.Die, " "), "  export CORE_AREA = " + corners(result.Core, " "),
		"For config.json of LibreLane:",
		`  "FP_SIZING": "absolute",`, `  "DIE_AREA": [` + corners(result.Die, ", ") + "],", `  "CORE_AREA": [` + corners(result.Core, ", ") + "]",
	})
	if s.best.Macros == 0 {
		lines[2] = fmt.Sprintf("%s has %s and no macro.", s.best.Design, words.Count(len(s.best.design.Problem.Cells), "cell"))
	}
	if !s.sizer.OnSiteGrid() {
		lines = append(lines, "The core's corner is off the grid of sites, as in the DEF given. The flows would move it; give them the sized DEF instead.")
	}
	return lines
}

// shorterWires points to a core that is little larger and far better. Macros that only just fit cannot go near their nets.
func (s *sizeRun) shorterWires() string {
	const littleLarger, farShorter = 1.3, 0.85
	best := s.found.Best
	for _, p := range s.found.Probes {
		area, wire := p.Area()/best.Area(), p.Estimate.Wirelength/best.Estimate.Wirelength
		if p.Verdict == sizing.Passes && area <= littleLarger && wire <= farShorter {
			return fmt.Sprintf("\nWith %.0f%% more area, the wires are %.0f%% shorter: --width %s --height %s.", 100*(area-1), 100*(1-wire),
				words.Microns(p.Size.X, s.best.UnitsPerMicron), words.Microns(p.Size.Y, s.best.UnitsPerMicron))
		}
	}
	return ""
}

// stagePictures draws the chosen size in the image, and every size that has a placement in the report.
func (s *sizeRun) stagePictures() error {
	if s.Image == "" && s.Report == "" {
		return nil
	}
	s.console.Progress("drawing", 1)
	if err := s.stageImage(s.scenes([]*outcome{s.best})); err != nil || s.Report == "" {
		return err
	}
	var points []report.Point
	for _, p := range s.found.Probes {
		if p.Verdict == sizing.NoRoom {
			continue
		}
		o, err := s.outcomeOf(p)
		if err != nil {
			return err
		}
		o.Instances, o.Legal = s.best.Instances, true
		for _, at := range p.Macros {
			o.positions = append(o.positions, design.Position{Placement: at, Status: lefdef.Fixed})
		}
		size, scene := s.coreSize(p), o.scene()
		scene.Name = fmt.Sprintf("%s at effort %d: %s", s.sizer.Text(p.Size), p.Effort, p.Verdict)
		points = append(points, report.Point{
			Scene: scene, Area: size.Area, Measures: size.measures(), Passes: p.Verdict == sizing.Passes, Chosen: size.Chosen,
		})
	}
	return s.stage(s.Report, func(w io.Writer) error { return report.WriteTrade(w, points) })
}
