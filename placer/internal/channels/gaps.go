package channels

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/route"
)

const (
	// In a slide, a lacking track costs this many times its length. A higher price opens channels at the cost of more wire.
	trackPrice = 4
	// A channel draws more wires as it widens, so it gets this multiple of the width that it lacks.
	widening = 1.3
	// A channel with tracks to spare gives up this share of them at a time.
	narrowing = 0.3
	// bondWeight is so high that an open channel always wins over the alignment of copies.
	bondWeight = 1 << 28
)

// Gaps is the widths that earlier routings of one arrangement asked for, raised to what the channels of a new one need.
func Gaps(earlier []legal.Gap, core geom.Rect, channels []route.Channel) []legal.Gap {
	return mergeGaps(earlier, core, channels, 0)
}

// mergeGaps is Gaps, but a gap that is wider than its channel needs gives up a share of the excess.
func mergeGaps(earlier []legal.Gap, core geom.Rect, channels []route.Channel, narrowingShare float64) []legal.Gap {
	gaps := slices.Clone(earlier)
	indexOf := make(map[[2]legal.Side]int, len(gaps))
	for i, gap := range gaps {
		indexOf[gap.Sides] = i
	}
	for _, c := range channels {
		gap := legal.Gap{Sides: sidesOf(core, c), Width: c.Width() + c.Lack, Weight: trackPrice * c.Worth}
		if c.Lack > 0 {
			gap.Width = c.Width() + int64(widening*float64(c.Lack))
		}
		switch i, known := indexOf[gap.Sides]; {
		case !known:
			indexOf[gap.Sides] = len(gaps)
			gaps = append(gaps, gap)
		case gap.Width < gaps[i].Width:
			gaps[i].Width -= int64(narrowingShare * float64(gaps[i].Width-gap.Width))
		default:
			gaps[i] = gap
		}
	}
	return gaps
}

// sidesOf identifies a channel, whichever of its two macros stands first. The die's edge is a line as long as the core.
func sidesOf(core geom.Rect, c route.Channel) [2]legal.Side {
	sides := [2]legal.Side{{Macro: c.Low, Box: c.Parts[0]}, {Macro: c.High, Box: c.Parts[1]}}
	for k, end := range [2]geom.Point{{X: c.Across.X0, Y: c.Across.Y0}, {X: c.Across.X1, Y: c.Across.Y1}} {
		switch {
		case sides[k].Macro != route.DieEdge:
		case c.Horizontal:
			sides[k].Box = geom.Rect{X0: core.X0, Y0: end.Y, X1: core.X1, Y1: end.Y}
		default:
			sides[k].Box = geom.Rect{X0: end.X, Y0: core.Y0, X1: end.X, Y1: core.Y1}
		}
	}
	if c.Low > c.High {
		sides[0], sides[1] = sides[1], sides[0]
	}
	return sides
}

// Bonds are the soft distance constraints, by axis, that keep channels open while copies are lined up. A channel stays
// as wide as it is, or 1.5 times as wide as its wires need if that is less.
func Bonds(at []geom.Placement, channels []route.Channel) (bonds [2][]legal.Bond) {
	for _, c := range channels {
		axis := 0
		if c.Horizontal {
			axis = 1
		}
		corner := func(macro int) (index int, coordinate int64) {
			if macro == route.DieEdge {
				return legal.Origin, 0
			}
			return macro, [2]int64{at[macro].X, at[macro].Y}[axis]
		}
		low, from := corner(c.Low)
		high, to := corner(c.High)
		needed := c.Width() + c.Lack
		spare := max(c.Width()-needed-needed/2, 0)
		bonds[axis] = append(bonds[axis], legal.Bond{Macro: high, Other: low, Distance: to - from - spare, Weight: bondWeight, OrMore: true})
	}
	return bonds
}
