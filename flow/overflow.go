package flow

import (
	"fmt"
	"math"
	"slices"

	"dualplace/flow/internal/words"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// mostChannelWarnings is how many of the worst channels are named.
const mostChannelWarnings = 3

// The ends of the warnings about overflow: for a placement that we made, and for one that we were given.
const (
	searchedCure = "the search found no room for that, so enlarge the core, loosen its blockages, fences and fixed macros, " +
		"give more layers with --route-layers, or raise --effort"
	givenCure = "move the macros apart, or place them anew"
)

// overflowWarnings says where the wires of a placement find no tracks. They are none if it routes.
func (o *outcome) overflowWarnings(at []geom.Placement, cure string) (warnings []string) {
	e := o.result.Estimate
	for i, b := range e.Bottlenecks[:min(len(e.Bottlenecks), mostChannelWarnings)] {
		lead := "also "
		if i == 0 {
			lead = fmt.Sprintf("the placement is not expected to route (overflow %.0f): ", e.Overflow)
		}
		if b.Wires == 0 {
			warnings = append(warnings, lead+o.crowdedArea(b, at))
			continue
		}
		warning := lead + o.narrowChannel(b, at)
		if i == 0 {
			warning += "; " + cure
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

func (o *outcome) place(b placer.Bottleneck) string {
	return fmt.Sprintf("(%.0f, %.0f) um", o.microns(float64(b.Box.X0+b.Box.X1)/2), o.microns(float64(b.Box.Y0+b.Box.Y1)/2))
}

func (o *outcome) narrowChannel(b placer.Bottleneck, at []geom.Placement) string {
	edges := [2]string{"the die's left edge", "the die's right edge"}
	if b.Horizontal {
		edges = [2]string{"the die's bottom edge", "the die's top edge"}
	}
	width := b.Box.Width() + b.Box.Height()
	// The ends of the line lie on the macros, give or take the router's rounding.
	slack := max(o.design.Problem.Core.Width(), o.design.Problem.Core.Height())>>20 + 1
	flanks := edges
	line := b.Box.Grow(geom.Margin{Left: slack, Bottom: slack, Right: slack, Top: slack})
	for i := range at {
		outline := o.partOn(line, at, i)
		before := outline.X0+outline.X1 < 2*line.X0
		if b.Horizontal {
			before = outline.Y0+outline.Y1 < 2*line.Y0
		}
		switch {
		case !outline.Overlaps(line):
		case before:
			flanks[0] = o.design.Problem.Macros[i].Name
		default:
			flanks[1] = o.design.Problem.Macros[i].Name
		}
	}
	return fmt.Sprintf("the channel between %s and %s at %s has %s for %s, and should be %.0f um wide, not %.0f",
		flanks[0], flanks[1], o.place(b), words.Count(b.Tracks, "track"), words.Count(b.Wires, "wire"),
		math.Floor(o.microns(float64(width+b.Lack)))+1, o.microns(float64(width)))
}

// partOn is a rectangle of macro i's true outline: one that overlaps the area, if any does.
func (o *outcome) partOn(area geom.Rect, at []geom.Placement, i int) geom.Rect {
	macro := &o.design.Problem.Macros[i]
	outline := at[i].Outline(macro.Size)
	for _, part := range macro.Parts {
		if outline = at[i].Locate(part, macro.Size); outline.Overlaps(area) {
			break
		}
	}
	return outline
}

func (o *outcome) crowdedArea(b placer.Bottleneck, at []geom.Placement) string {
	direction := "vertical"
	if b.Horizontal {
		direction = "horizontal"
	}
	reach := max(b.Box.Width(), b.Box.Height())
	around := b.Box.Grow(geom.Margin{Left: reach, Bottom: reach, Right: reach, Top: reach})
	var near []string
	for i := range at {
		if o.partOn(around, at, i).Overlaps(around) {
			near = append(near, o.design.Problem.Macros[i].Name)
		}
	}
	for i, shape := range o.design.Problem.Metal {
		if name := o.design.MetalNames[i]; shape.Kind == placer.Obstruction && shape.Box.Overlaps(around) && !slices.Contains(near, name) {
			near = append(near, name)
		}
	}
	where, cure := o.place(b), "give more layers with --route-layers"
	if near != nil {
		where, cure = where+", by "+words.List(near, 4), "leave more room there, or "+cure
	}
	if len(o.design.Problem.Cells) > 0 {
		cure = "lower --density, " + cure
	}
	return fmt.Sprintf("%s tracks run out at %s; %s", direction, where, cure)
}

// unroutable is 1 for a placement with overflow, which ranks after those with none whatever its score.
func (o *outcome) unroutable() int {
	if o.Estimate != nil && o.Estimate.Overflow > 0 {
		return 1
	}
	return 0
}
