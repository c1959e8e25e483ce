package check

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/words"
	"dualplace/internal/num"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Advice lists the faults of a placement that break no rule. The most serious come first, since only the first lines of
// a long list are printed.
func Advice(d *design.Design, at []design.Position) []string {
	c := newChecker(d, at)
	return slices.Concat(c.sealedPins(), c.onIgnorableMetal(), c.leftBehind(), c.coveredFillers(), c.onCarriedBlockages(), c.betweenStraps(),
		c.missedGuides(), c.awayFromEdge(), c.offTrack())
}

// coveredFillers warns of tap and fill cells that lie under macros.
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

// missedGuides names the macros that are not wholly inside their guide region.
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

// awayFromEdge names the macros that were asked to be at the core's edge, and are not.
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

// nearEdge reports whether macro i is at the core's edge. It allows a gap of a tenth of the macro's shorter side, plus
// a channel that is wide enough for a power strap, between its halo and the edge.
func (c *checker) nearEdge(i int) bool {
	channels := c.Problem.Channels
	tolerance := min(c.outlines[i].Width(), c.outlines[i].Height())/10 + channels.MinWidth + channels.RowMargin.X + 1
	grown := c.footprints[i].Grow(geom.Margin{Left: tolerance, Bottom: tolerance, Right: tolerance, Top: tolerance})
	for k, obstacle := range c.Problem.Obstacles {
		if c.Obstacles[k].Outside && obstacle.Box.Overlaps(grown) {
			return true
		}
	}
	return !c.Problem.Core.Contains(grown)
}

// betweenStraps names the macros whose power pins a power strap does not cross.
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

// fedShapes are the shapes of the pin of macro i that the strap names, or else of all its power and ground pins.
func (c *checker) fedShapes(s placer.Strap, i int) (boxes []geom.Rect) {
	for _, pin := range c.Macros[i].Master.Pins {
		if pin.Use.Supply() && (s.Pin == "" || s.Pin == pin.Name) {
			for _, shape := range pin.Shapes {
				boxes = append(boxes, shape.Box)
			}
		}
	}
	boxes = slices.DeleteFunc(boxes, geom.Rect.Empty)
	if supply := c.Problem.Macros[i].Supply; len(boxes) == 0 && s.Pin == "" && !supply.Empty() {
		return []geom.Rect{supply}
	}
	return boxes
}

// misses reports whether macro i has shapes for the strap to feed, and none of them meets it. A shape meets the strap if,
// across the strap's direction, one of the two contains the other.
func (c *checker) misses(s placer.Strap, i int) bool {
	shapes := c.fedShapes(s, i)
	return len(shapes) > 0 && !slices.ContainsFunc(shapes, func(drawn geom.Rect) bool {
		box := c.locate(i, drawn)
		low, high := box.X0, box.X1
		if s.Horizontal {
			low, high = box.Y0, box.Y1
		}
		// next is where the first repeat of the strap starts, from the pin's low edge on.
		next := low + num.Mod(s.Start-low, s.Step)
		return next == low || next+s.Width <= high || next-s.Step+s.Width >= high
	})
}
