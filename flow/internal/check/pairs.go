package check

import (
	"slices"

	"dualplace/flow/internal/design"
)

// checkPairs tests the rules between two macros.
func (c *checker) checkPairs() {
	for n, i := range c.placed {
		for _, j := range c.placed[:n] {
			c.checkOverlap(i, j)
		}
	}
	c.checkOverhangs()
}

// checkOverlap requires two macros, and their halos, not to overlap.
func (c *checker) checkOverlap(i, j int) {
	if !c.footprints[i].Overlaps(c.footprints[j]) || c.Problem.Macros[i].MayOverlap || c.Problem.Macros[j].MayOverlap {
		return
	}
	if shared := largestOverlap(c.parts[i], c.parts[j]); !shared.Empty() {
		level := neverExcused
		switch {
		// This is design.Macro.MayOverlap: the bounding box is not all solid. The test above is of the user's
		// "may_overlap".
		case c.Macros[i].MayOverlap || c.Macros[j].MayOverlap:
			level = excusedIfFixedOrLocated
		case c.isOverlay(i, j) || c.isOverlay(j, i):
			level = excusedIfFixed
		}
		c.add("overlap", level, []int{i, j}, shared, "%s and %s overlap, from %s", c.name(j), c.name(i), c.span(shared))
		return
	}
	// Macros that abut, or whose distance is fixed, may be exempt from the halo rule: see HalosGiveWay.
	if shared := largestOverlap(c.partsWithHalo[i], c.partsWithHalo[j]); !shared.Empty() && !c.HalosGiveWay(i, j) {
		c.add("halo", excusedIfFixedOrLocated, []int{i, j}, shared, "%s and %s are closer than their halos allow, by %s um",
			c.name(j), c.name(i), c.microns(min(shared.Width(), shared.Height())))
	}
}

// isOverlay reports whether macro i does no harm on top of macro j, as with a logo or a power overlay: it has no signal
// pin, and shorts none of the metal of macro j.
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
