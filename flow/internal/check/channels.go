package check

import (
	"slices"

	"dualplace/placer/geom"
)

// checkChannels finds the vertical strips beside macros that are wide enough to keep rows, but too narrow for a power
// strap. Cells in those rows would have no power. Such a strip is wider than Channels.MaxEmpty and narrower than
// Channels.MinWidth.
func (c *checker) checkChannels() {
	rule, core := c.Problem.Channels, c.Problem.Core
	if rule.MinWidth == 0 {
		return
	}
	margin := geom.Margin{Left: rule.RowMargin.X, Bottom: rule.RowMargin.Y, Right: rule.RowMargin.X, Top: rule.RowMargin.Y}
	// cuts has the area from which each macro removes the rows.
	cuts := make([]geom.Rect, len(c.at))
	// A frame around the core stands on no rows.
	cuttingRows := slices.DeleteFunc(slices.Clone(c.placed), func(i int) bool {
		macro := &c.Problem.Macros[i]
		return macro.MayOverlap || macro.Parts != nil && c.outlines[i].Contains(core)
	})
	for _, i := range cuttingRows {
		cuts[i] = c.outlines[i].Grow(margin)
	}
	checkStrip := func(strip geom.Rect, other string, macros ...int) {
		strip = strip.Intersect(core)
		if strip.Empty() || strip.Width() <= rule.MaxEmpty || strip.Width() >= rule.MinWidth || !isUnobstructed(strip, cuts) {
			return
		}
		c.add("channel", excusedIfFixedOrLocated, macros, strip,
			"the rows between %s and %s are %s um wide, too narrow for a power strap; expected at most %s or at least %s",
			c.name(macros[0]), other, c.microns(strip.Width()), c.microns(rule.MaxEmpty), c.microns(rule.MinWidth))
	}
	const edge = "the core's edge"
	for _, i := range cuttingRows {
		cut := cuts[i]
		checkStrip(geom.Rect{X0: core.X0, Y0: cut.Y0, X1: cut.X0, Y1: cut.Y1}, edge, i)
		checkStrip(geom.Rect{X0: cut.X1, Y0: cut.Y0, X1: core.X1, Y1: cut.Y1}, edge, i)
		for _, j := range cuttingRows {
			between := geom.Rect{X0: cut.X1, Y0: max(cut.Y0, cuts[j].Y0), X1: cuts[j].X0, Y1: min(cut.Y1, cuts[j].Y1)}
			if !between.Empty() {
				checkStrip(between, c.name(j), i, j)
			}
		}
	}
}

// isUnobstructed reports whether, at some height, no cut (an area where a macro removes the rows) lies between the
// strip's two sides.
func isUnobstructed(strip geom.Rect, cuts []geom.Rect) bool {
	var shadows []geom.Rect
	for _, cut := range cuts {
		if cut.Overlaps(strip) {
			shadows = append(shadows, geom.Rect{X0: strip.X0, Y0: cut.Y0, X1: strip.X1, Y1: cut.Y1})
		}
	}
	return !covered(strip, shadows)
}
