package flow

import (
	"fmt"
	"path/filepath"
	"strconv"

	"dualplace/flow/internal/report"
	"dualplace/placer/geom"
)

// mostScenes is how many of the best placements the pictures set side by side.
const mostScenes = 6

func (r *run) scenes(outcomes []*outcome) []report.Scene {
	if len(outcomes) > mostScenes {
		r.console.List("warning: ", []string{fmt.Sprintf(
			"only the best %d of the %d placements are drawn; to see others, evaluate them apart", mostScenes, len(outcomes))})
	}
	var scenes []report.Scene
	for _, o := range outcomes[:min(len(outcomes), mostScenes)] {
		scene := o.scene()
		switch {
		case len(outcomes) > 1:
			// The runs of a sweep may differ in their folders alone.
			scene.Name = o.DEF
		case o.moved() > 0:
			scene.Name = filepath.Base(r.Out)
		}
		scenes = append(scenes, scene)
	}
	return scenes
}

func (o *outcome) scene() report.Scene {
	d := o.design
	scene := report.Scene{
		Title: o.Design, Name: filepath.Base(o.DEF), Figures: o.figures(), Problem: &d.Problem, Die: d.Die,
		Placements: o.placements(), Estimate: o.result.Estimate, Replay: o.result.Replay, Changes: o.changes(), Slacks: o.macroSlacks(),
	}
	for _, m := range o.Instances {
		scene.Unplaced = append(scene.Unplaced, !m.Placed)
		scene.Masters = append(scene.Masters, m.Master)
	}
	for _, name := range d.TerminalNames {
		scene.Terminals = append(scene.Terminals, report.Terminal{Name: name, IO: name != ""})
	}
	for _, finding := range o.verdict.Violations {
		violation := report.Violation{Rule: finding.Rule, Message: finding.Message, Macros: finding.Macros}
		if !finding.Box.Empty() {
			violation.Boxes = []geom.Rect{finding.Box}
		}
		scene.Violations = append(scene.Violations, violation)
	}
	return scene
}

func (o *outcome) figures() []report.Figure {
	var figures []report.Figure
	add := func(name, value string) { figures = append(figures, report.Figure{Name: name, Value: value}) }
	if o.Rank > 0 {
		add("Rank", strconv.Itoa(o.Rank))
	}
	add("Macros", strconv.Itoa(o.Macros))
	add("Cells", strconv.Itoa(len(o.design.Problem.Cells)))
	if e := o.Estimate; e != nil {
		if o.Rank > 0 {
			add("Score", fmt.Sprintf("%.0f", e.Score))
		}
		add("Wirelength", fmt.Sprintf("%.1f mm", e.Wirelength/1000))
		add("Routed", fmt.Sprintf("%.1f mm", e.Routed/1000))
		add("Overflow", fmt.Sprintf("%.0f", e.Overflow))
		add("Congestion", fmt.Sprintf("%.2f", e.Congestion))
	}
	figures = append(figures, o.timingFigures()...)
	add("Rules", o.legality())
	return figures
}
