package search

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/route"
)

const (
	// A lacking track costs so many times its length, when macros slide.
	trackPrice = 4
	// A channel that lacks tracks draws more wires as it widens, so it gets more than it lacks. One with tracks to spare
	// gives up only a share of them at a time.
	widening, narrowing = 1.3, 0.3
)

// gaps are the widths that the routings of one arrangement have asked for so far.
type gaps []legal.Gap

// with takes in the channels of another routing.
func (g gaps) with(core geom.Rect, channels []route.Channel, narrow float64) gaps {
	g = slices.Clone(g)
	known := make(map[[2]legal.Side]int, len(g))
	for i, gap := range g {
		known[gap.Sides] = i
	}
	for _, c := range channels {
		gap := legal.Gap{Sides: sidesOf(core, c), Width: c.Width() + c.Lack, Weight: trackPrice * c.Worth}
		if c.Lack > 0 {
			gap.Width = c.Width() + int64(widening*float64(c.Lack))
		}
		if i, seen := known[gap.Sides]; !seen {
			known[gap.Sides], g = len(g), append(g, gap)
		} else if old := g[i].Width; gap.Width < old {
			g[i].Width -= int64(narrow * float64(old-gap.Width))
		} else {
			g[i] = gap
		}
	}
	return g
}

// sidesOf has the same order however the two macros stand. The die's edge is a line along the core.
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
