package check

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/words"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Advice lists what a placement leaves to be desired without breaking a rule. The gravest comes first, since a long list is cut.
func Advice(d *design.Design, at []design.Position) []string {
	c := newChecker(d, at)
	return slices.Concat(c.sealedPins(), c.onYieldedMetal(), c.leftBehind(), c.coveredFillers(), c.onTiedBlockages(), c.betweenStraps(),
		c.missedGuides(), c.awayFromEdge(), c.offTrack())
}

func (c *checker) coveredFillers() []string {
	count := 0
	for _, filler := range c.Fillers {
		for _, i := range c.placed {
			if filler.Overlaps(c.outlines[i]) && slices.ContainsFunc(c.parts[i], filler.Overlaps) {
				count++
				break
			}
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("macros cover %s; remove the tap and fill cells and place them again",
		words.Count(count, "tap or fill cell"))}
}

func (c *checker) missedGuides() []string {
	var advice []string
	for _, region := range c.Problem.Regions {
		var outside []string
		for _, i := range region.Macros {
			if region.Guide && !c.Problem.Macros[i].Fixed && !c.isInside(i, region) {
				outside = append(outside, c.name(i))
			}
		}
		if outside != nil {
			advice = append(advice, fmt.Sprintf("not wholly inside the guide %s: %s", region.Name, words.List(outside, 10)))
		}
	}
	return advice
}

func (c *checker) awayFromEdge() []string {
	var away []string
	for _, i := range c.placed {
		if macro := c.Problem.Macros[i]; macro.AtEdge && !macro.Fixed && !c.nearEdge(i) {
			away = append(away, c.name(i))
		}
	}
	if away == nil {
		return nil
	}
	return []string{"not at the core's edge: " + words.List(away, 10)}
}

// nearEdge allows a tenth of the macro's shorter side, and a power channel, between its halo and the edge.
func (c *checker) nearEdge(i int) bool {
	channels := c.Problem.Channels
	slack := min(c.outlines[i].Width(), c.outlines[i].Height())/10 + channels.MinWidth + channels.RowMargin.X + 1
	reach := c.footprints[i].Grow(geom.Margin{Left: slack, Bottom: slack, Right: slack, Top: slack})
	for k, obstacle := range c.Problem.Obstacles {
		if c.Obstacles[k].Outside && obstacle.Box.Overlaps(reach) {
			return true
		}
	}
	return !c.Problem.Core.Contains(reach)
}

func (c *checker) betweenStraps() []string {
	var missed []string
	for _, i := range c.placed {
		if slices.ContainsFunc(c.Problem.Straps, func(s placer.Strap) bool { return c.misses(s, i) }) && !c.Macros[i].Frame {
			missed = append(missed, c.name(i))
		}
	}
	if missed == nil {
		return nil
	}
	return []string{"a power strap misses the power pins of " + words.List(missed, 10)}
}

// misses reports whether macro i has power pins, but no shape of them that holds a repeat of the strap or lies in one.
func (c *checker) misses(s placer.Strap, i int) bool {
	var shapes []geom.Rect
	for _, shape := range c.Problem.Macros[i].Metal {
		if shape.Kind == placer.Wiring {
			shapes = append(shapes, shape.Box)
		}
	}
	if supply := c.Problem.Macros[i].Supply; shapes == nil && !supply.Empty() {
		shapes = append(shapes, supply)
	}
	return shapes != nil && !slices.ContainsFunc(shapes, func(drawn geom.Rect) bool {
		box := c.locate(i, drawn)
		low, high := box.X0, box.X1
		if s.Horizontal {
			low, high = box.Y0, box.Y1
		}
		next := low + ((s.Start-low)%s.Step+s.Step)%s.Step
		return next == low || next+s.Width <= high || next-s.Step+s.Width >= high
	})
}
