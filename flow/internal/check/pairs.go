package check

import (
	"slices"

	"dualplace/flow/internal/design"
)

// pairs tests the rules between two macros.
func (c *checker) pairs() {
	for n, i := range c.placed {
		for _, j := range c.placed[:n] {
			c.overlap(i, j)
		}
	}
	c.overhangs()
}

func (c *checker) overlap(i, j int) {
	if !c.footprints[i].Overlaps(c.footprints[j]) || c.Problem.Macros[i].MayOverlap || c.Problem.Macros[j].MayOverlap {
		return
	}
	if shared := common(c.parts[i], c.parts[j]); !shared.Empty() {
		weight := never
		switch {
		case c.Macros[i].MayOverlap || c.Macros[j].MayOverlap:
			weight = onlyHalo
		case c.isOverlay(i, j) || c.isOverlay(j, i):
			weight = onOutline
		}
		c.add("overlap", weight, []int{i, j}, shared, "%s and %s overlap, from %s", c.name(j), c.name(i), c.span(shared))
		return
	}
	if shared := common(c.feet[i], c.feet[j]); !shared.Empty() && !c.HalosGiveWay(i, j) {
		c.add("halo", onlyHalo, []int{i, j}, shared, "%s and %s are closer than their halos allow, by %s um",
			c.name(j), c.name(i), c.microns(min(shared.Width(), shared.Height())))
	}
}

// isOverlay reports whether macro i does no harm on top of macro j, as with a logo or a power overlay: it has no signal
// pin, and shorts none of the other's metal.
func (c *checker) isOverlay(i, j int) bool {
	hasSignals := func(k int) bool {
		return slices.ContainsFunc(c.Macros[k].Master.Pins, func(pin design.Pin) bool { return !pin.Use.Supply() })
	}
	if !c.Problem.Macros[i].Fixed || hasSignals(i) || !hasSignals(j) {
		return false
	}
	_, shorts := firstShort(c.shapesOf(i), c.shapesOf(j), false)
	return !shorts
}
