package check

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/words"
	"dualplace/internal/num"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// leftBehind names the wiring and the routing blockages that were made for the macros' former places.
func (c *checker) leftBehind() (advice []string) {
	var wiredMacros, wiring, blockedMacros, blockages []string
	for _, i := range c.placed {
		macro := &c.Problem.Macros[i]
		former, hasMoved := c.formerPlace(i)
		if !hasMoved && (macro.Placed || macro.Fixed) {
			continue
		}
		for _, loose := range c.Loose {
			box, name := c.Problem.Metal[loose.Shape].Box, c.MetalNames[loose.Shape]
			switch {
			case !loose.Blockage:
				if hasMoved && c.wasWiredFor(i, box, former) {
					wiredMacros = appendNew(wiredMacros, macro.Name)
					wiring = appendNew(wiring, name)
				}
			case hasMoved && mostlyCoincide(box, former), !hasMoved && hasAboutSize(box, macro.Size):
				if !slices.ContainsFunc(c.outlines, func(outline geom.Rect) bool { return mostlyCoincide(box, outline) }) {
					blockedMacros = appendNew(blockedMacros, macro.Name)
					blockages = appendNew(blockages, name)
				}
			}
		}
	}
	if wiring != nil {
		advice = append(advice, fmt.Sprintf("wiring was made for the former place of %s, and stays there: %s; "+
			"remove it, and make the power grid anew", words.List(wiredMacros, 3), words.List(wiring, 3)))
	}
	if blockages != nil {
		advice = append(advice, fmt.Sprintf("routing blockages fit a former place of %s, and now only stop wires: %s; "+
			"remove them, or make them anew over the macros' new places", words.List(blockedMacros, 3), words.List(blockages, 3)))
	}
	return advice
}

// formerPlace is the outline that macro i has in the floorplan. The second result reports that it was placed there and
// has moved.
func (c *checker) formerPlace(i int) (geom.Rect, bool) {
	was := &c.DEF.Components[c.Macros[i].Component]
	at := geom.Placement{X: was.At.X, Y: was.At.Y, Orient: geom.Orient(was.Orient)}
	return at.Outline(c.Problem.Macros[i].Size), was.Status != lefdef.Unplaced && at != c.at[i].Placement
}

// wasWiredFor reports whether a wire crosses the former place of macro i, or ends beside it as a ring or a cut strap does.
func (c *checker) wasWiredFor(i int, wire, former geom.Rect) bool {
	// A power ring or the end of a cut strap is looked for within 5 um of the halo, or within a tenth of the macro's
	// shorter side if that is more.
	const minMicrons, sideDivisor = 5, 10
	halo := c.Problem.Macros[i].Halo
	distance := max(minMicrons*c.Problem.UnitsPerMicron, min(former.Width(), former.Height())/sideDivisor) + max(halo.Left, halo.Bottom, halo.Right, halo.Top)
	near := former.Grow(geom.Margin{Left: distance, Bottom: distance, Right: distance, Top: distance})
	runsPast := wire.X0 < near.X0 && wire.X1 > near.X1 || wire.Y0 < near.Y0 && wire.Y1 > near.Y1
	return wire.Overlaps(former) || wire.Overlaps(near) && !runsPast
}

// mostlyCoincide reports whether the overlap of two boxes is at least half the area of each.
func mostlyCoincide(a, b geom.Rect) bool {
	return !a.Empty() && 2*a.Intersect(b).Area() >= max(a.Area(), b.Area())
}

// hasAboutSize reports whether a box is within 10% of a size, as it is or with width and height swapped.
func hasAboutSize(box geom.Rect, size geom.Point) bool {
	near := func(a, b int64) bool { return 10*num.Abs(a-b) <= b }
	return near(box.Width(), size.X) && near(box.Height(), size.Y) || near(box.Width(), size.Y) && near(box.Height(), size.X)
}
