package scene

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/report"
	"dualplace/internal/circuit"
	"dualplace/placer/geom"
)

// Max is the number of placements that a picture sets side by side, at most.
const Max = 6

// SideBySide has a scene for each of the first Max outcomes. out is the path of the DEF that this run has placed, if
// any.
func SideBySide(outcomes []*outcome.Outcome, out string) []report.Scene {
	var scenes []report.Scene
	for _, o := range outcomes[:min(len(outcomes), Max)] {
		scene := sceneOf(o)
		switch {
		case len(outcomes) > 1:
			// The whole path, since the DEFs of several runs may differ only in their folders.
			scene.Name = o.DEF
		case o.MovedCount() > 0:
			scene.Name = filepath.Base(out)
		}
		scenes = append(scenes, scene)
	}
	return scenes
}

// ringKinds lacks design.Block, a fixed macro in the pad ring, which is drawn as a macro.
var ringKinds = map[design.RingKind]report.RingKind{
	design.Pad: report.Pad, design.Corner: report.Corner, design.PadFiller: report.PadFiller, design.Cover: report.Cover, design.Frame: report.Frame,
}

func sceneOf(o *outcome.Outcome) report.Scene {
	d := o.Design
	scene := report.Scene{
		Title: o.Summary.Design, Name: filepath.Base(o.DEF), Figures: figures(o), Problem: &d.Problem, Die: d.Die,
		Placements: o.Placements(), Estimate: o.Result.Estimate, Replay: o.Result.Replay, Changes: changes(o), Slacks: macroSlacks(o),
	}
	for _, m := range o.Instances {
		scene.Unplaced = append(scene.Unplaced, !m.Placed)
		scene.Masters = append(scene.Masters, m.Master)
	}
	for _, name := range d.TerminalNames {
		scene.Terminals = append(scene.Terminals, report.Terminal{Name: name, IO: name != ""})
	}
	for _, c := range d.Ring {
		scene.Ring = append(scene.Ring, report.RingCell{Name: d.DEF.Components[c.Component].Name, Kind: ringKinds[c.Kind], Parts: c.Parts})
	}
	for _, finding := range o.Verdict.Violations {
		violation := report.Violation{Rule: finding.Rule, Message: finding.Message, Macros: finding.Macros}
		if !finding.Box.Empty() {
			violation.Boxes = []geom.Rect{finding.Box}
		}
		scene.Violations = append(scene.Violations, violation)
	}
	return scene
}

// figures are the numbers printed above the picture.
func figures(o *outcome.Outcome) []report.Figure {
	var figures []report.Figure
	add := func(name, value string) { figures = append(figures, report.Figure{Name: name, Value: value}) }
	if o.Rank > 0 {
		add("Rank", strconv.Itoa(o.Rank))
	}
	add("Macros", strconv.Itoa(o.Macros))
	add("Cells", strconv.Itoa(len(o.Design.Problem.Cells)))
	if e := o.Estimate; e != nil {
		if o.Rank > 0 {
			add("Score", fmt.Sprintf("%.0f", e.Score))
		}
		add("Wirelength", fmt.Sprintf("%.1f mm", e.Wirelength/1000))
		add("Routed", fmt.Sprintf("%.1f mm", e.Routed/1000))
		add("Overflow", fmt.Sprintf("%.0f", e.Overflow))
		add("Congestion", fmt.Sprintf("%.2f", e.Congestion))
	}
	figures = append(figures, timingFigures(o)...)
	add("Rules", o.Legality())
	return figures
}

// timingFigures is nil unless some path is timed.
func timingFigures(o *outcome.Outcome) []report.Figure {
	t := o.Timing()
	if t == nil || t.Endpoints == 0 {
		return nil
	}
	return []report.Figure{
		{Name: "Period", Value: fmt.Sprintf("%.0f ps", t.Period)},
		{Name: "WNS", Value: fmt.Sprintf("%.0f ps", t.WNS)},
		{Name: "TNS", Value: fmt.Sprintf("%.1f ns", t.TNS/1000)},
	}
}

// macroSlacks has the worst slack at each macro's pins in ps, or +Inf. It is nil for a design that is not timed.
func macroSlacks(o *outcome.Outcome) []float64 {
	t := o.Result.Estimate.Timing
	if t == nil {
		return nil
	}
	slacks := make([]float64, len(o.Design.Macros))
	for i, macro := range o.Design.Macros {
		slacks[i] = math.Inf(1)
		if slack, timed := circuit.DetailsOf(t).MacroSlacks[int32(macro.Component)]; timed {
			slacks[i] = float64(slack)
		}
	}
	return slacks
}

// changes lists the macros that --keep could not leave at their earlier place, and those that had none.
func changes(o *outcome.Outcome) (changes []report.Change) {
	for i, m := range o.Design.Problem.Macros {
		switch {
		case o.Kept == nil || m.Fixed || m.Placed && m.At == o.Positions[i].Placement:
		case m.Placed:
			changes = append(changes, report.Change{Macro: i, From: &m.At})
		default:
			changes = append(changes, report.Change{Macro: i})
		}
	}
	return changes
}
