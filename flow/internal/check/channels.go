package check

import (
	"slices"

	"dualplace/placer/geom"
)

// channels finds the strips that keep rows but are too narrow for a power strap.
func (c *checker) channels() {
	rule, core := c.Problem.Channels, c.Problem.Core
	if rule.MinWidth == 0 {
		return
	}
	margin := geom.Margin{Left: rule.RowMargin.X, Bottom: rule.RowMargin.Y, Right: rule.RowMargin.X, Top: rule.RowMargin.Y}
	cuts := make([]geom.Rect, len(c.at))
	// A frame around the core stands on no rows.
	cutting := slices.DeleteFunc(slices.Clone(c.placed), func(i int) bool {
		macro := &c.Problem.Macros[i]
		return macro.MayOverlap || macro.Parts != nil && c.outlines[i].Contains(core)
	})
	for _, i := range cutting {
		cuts[i] = c.outlines[i].Grow(margin)
	}
	judge := func(strip geom.Rect, other string, macros ...int) {
		strip = strip.Intersect(core)
		if strip.Empty() || strip.Width() <= rule.MaxEmpty || strip.Width() >= rule.MinWidth || !open(strip, cuts) {
			return
		}
		c.add("channel", onlyHalo, macros, strip,
			"the rows between %s and %s are %s um wide, too narrow for a power strap; expected at most %s or at least %s",
			c.name(macros[0]), other, c.microns(strip.Width()), c.microns(rule.MaxEmpty), c.microns(rule.MinWidth))
	}
	const edge = "the core's edge"
	for _, i := range cutting {
		cut := cuts[i]
		judge(geom.Rect{X0: core.X0, Y0: cut.Y0, X1: cut.X0, Y1: cut.Y1}, edge, i)
		judge(geom.Rect{X0: cut.X1, Y0: cut.Y0, X1: core.X1, Y1: cut.Y1}, edge, i)
		for _, j := range cutting {
			between := geom.Rect{X0: cut.X1, Y0: max(cut.Y0, cuts[j].Y0), X1: cuts[j].X0, Y1: min(cut.Y1, cuts[j].Y1)}
			if !between.Empty() {
				judge(between, c.name(j), i, j)
			}
		}
	}
}

// open reports whether, at some height, no cut lies between the strip's two sides.
func open(strip geom.Rect, cuts []geom.Rect) bool {
	var shadows []geom.Rect
	for _, cut := range cuts {
		if cut.Overlaps(strip) {
			shadows = append(shadows, geom.Rect{X0: strip.X0, Y0: cut.Y0, X1: strip.X1, Y1: cut.Y1})
		}
	}
	return !covered(strip, shadows)
}
