package message

import (
	"fmt"
	"math"
	"slices"

	"dualplace/flow/internal/outcome"
	"dualplace/flow/internal/words"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// maxChannelWarnings is how many of the worst channels are named.
const maxChannelWarnings = 3

// The ends of the warnings about overflow: for a placement that we made, and for one that we were given.
const (
	CureForOwnPlacement = "the search found no room for that, so enlarge the core, loosen its blockages, fences and fixed macros, " +
		"give more layers with --route-layers, or raise --effort"
	CureForGivenPlacement = "move the macros apart, or place them anew"
)

// OverflowWarnings says where the wires of a placement find no tracks, the worst place first. It is nil if the
// placement routes. cure is CureForOwnPlacement or CureForGivenPlacement.
func OverflowWarnings(o *outcome.Outcome, at []geom.Placement, cure string) (warnings []string) {
	e := o.Result.Estimate
	for i, b := range e.Bottlenecks[:min(len(e.Bottlenecks), maxChannelWarnings)] {
		lead := "also "
		if i == 0 {
			lead = fmt.Sprintf("the placement is not expected to route (overflow %.0f): ", e.Overflow)
		}
		// Only a bottleneck in a channel has a count of wires.
		if b.Wires == 0 {
			warnings = append(warnings, lead+crowdedArea(o, b, at))
			continue
		}
		warning := lead + narrowChannel(o, b, at)
		if i == 0 {
			warning += "; " + cure
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

// centreOf gives the coordinates of a bottleneck.
func centreOf(o *outcome.Outcome, b placer.Bottleneck) string {
	return fmt.Sprintf("(%.0f, %.0f) um", o.Microns(float64(b.Box.X0+b.Box.X1)/2), o.Microns(float64(b.Box.Y0+b.Box.Y1)/2))
}

// narrowChannel describes a channel with more wires than tracks: what lies on its two sides, and how wide it should be.
// That is its width plus b.Lack, the missing width.
func narrowChannel(o *outcome.Outcome, b placer.Bottleneck, at []geom.Placement) string {
	edges := [2]string{"the die's left edge", "the die's right edge"}
	if b.Horizontal {
		edges = [2]string{"the die's bottom edge", "the die's top edge"}
	}
	// The box is a line across the channel, so one of its sides is 0.
	width := b.Box.Width() + b.Box.Height()
	// The ends of the line lie on the macros, except for the rounding of the router's float32 coordinates.
	tolerance := max(o.Design.Problem.Core.Width(), o.Design.Problem.Core.Height())>>20 + 1
	neighbours := edges
	line := b.Box.Grow(geom.Margin{Left: tolerance, Bottom: tolerance, Right: tolerance, Top: tolerance})
	for i := range at {
		outline := partOn(o, line, at, i)
		before := outline.X0+outline.X1 < 2*line.X0
		if b.Horizontal {
			before = outline.Y0+outline.Y1 < 2*line.Y0
		}
		switch {
		case !outline.Overlaps(line):
		case before:
			neighbours[0] = o.Design.Problem.Macros[i].Name
		default:
			neighbours[1] = o.Design.Problem.Macros[i].Name
		}
	}
	return fmt.Sprintf("the channel between %s and %s at %s has %s for %s, and should be %.0f um wide, not %.0f",
		neighbours[0], neighbours[1], centreOf(o, b), words.Count(b.Tracks, "track"), words.Count(b.Wires, "wire"),
		math.Floor(o.Microns(float64(width+b.Lack)))+1, o.Microns(float64(width)))
}

// partOn is a rectangle of macro i's true outline: one that overlaps the area, if any does.
func partOn(o *outcome.Outcome, area geom.Rect, at []geom.Placement, i int) geom.Rect {
	macro := &o.Design.Problem.Macros[i]
	outline := at[i].Outline(macro.Size)
	for _, part := range macro.Parts {
		outline = at[i].Locate(part, macro.Size)
		if outline.Overlaps(area) {
			break
		}
	}
	return outline
}

// crowdedArea describes overflow that is not in a channel, with the macros and routing blockages near it.
func crowdedArea(o *outcome.Outcome, b placer.Bottleneck, at []geom.Placement) string {
	direction := "vertical"
	if b.Horizontal {
		direction = "horizontal"
	}
	distance := max(b.Box.Width(), b.Box.Height())
	around := b.Box.Grow(geom.Margin{Left: distance, Bottom: distance, Right: distance, Top: distance})
	var near []string
	for i := range at {
		if partOn(o, around, at, i).Overlaps(around) {
			near = append(near, o.Design.Problem.Macros[i].Name)
		}
	}
	for i, shape := range o.Design.Problem.Metal {
		if name := o.Design.MetalNames[i]; shape.Kind == placer.Obstruction && shape.Box.Overlaps(around) && !slices.Contains(near, name) {
			near = append(near, name)
		}
	}
	where := centreOf(o, b)
	cure := "give more layers with --route-layers"
	if near != nil {
		where += ", by " + words.List(near, 4)
		cure = "leave more room there, or " + cure
	}
	if len(o.Design.Problem.Cells) > 0 {
		cure = "lower --density, " + cure
	}
	return fmt.Sprintf("%s tracks run out at %s; %s", direction, where, cure)
}
