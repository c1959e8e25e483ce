// Package check judges a placement by the rules in docs/rules.md.
//
// It shares no code with the solvers, and tests every pair in the plainest way, so that a fault in them cannot hide here.
package check

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/words"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Finding is a broken rule.
type Finding struct {
	Rule, Message string
	// Macros are indices into the design's macros. Box is the place at fault, or empty for the macros' outlines.
	Macros []int
	Box    geom.Rect
}

// Verdict is what the checker found. The placement is legal if there are no Violations.
type Verdict struct {
	Violations []Finding
	// Excused are the findings among fixed things alone, which were the user's choice.
	Excused []Finding
}

// mostPerMacro bounds the findings of one rule for one macro, since a heap of macros overlaps in every pair.
const mostPerMacro = 8

// gravity says who is excused from a finding.
type gravity int

const (
	// onlyHalo findings are excused for fixed macros, and for those that the settings locate.
	onlyHalo gravity = iota
	// onOutline findings are excused for the macros that were fixed in the floorplan.
	onOutline
	never
)

type checker struct {
	*design.Design
	Verdict
	at []design.Position
	// placed lists the macros that have a position. The others have empty outlines and footprints.
	placed               []int
	outlines, footprints []geom.Rect
	// Those are bounding boxes. The true outlines and footprints are unions of these.
	parts, feet [][]geom.Rect
	// loose is keyed by the index in Problem.Metal.
	loose  map[int]*design.Loose
	counts map[tally]int
}

type tally struct {
	rule    string
	macro   int
	excused bool
}

// Placement judges the positions of the design's macros.
func Placement(d *design.Design, at []design.Position) Verdict {
	c := newChecker(d, at)
	for i := range at {
		c.status(i)
	}
	c.geometry()
	c.channels()
	c.relations()
	return c.Verdict
}

// Fixed judges the macros that will not move, before any search.
func Fixed(d *design.Design) Verdict {
	at := make([]design.Position, len(d.Macros))
	for i, macro := range d.Problem.Macros {
		if macro.Fixed {
			at[i] = design.Position{Placement: macro.At, Status: lefdef.Fixed}
		}
	}
	c := newChecker(d, at)
	c.geometry()
	return c.Verdict
}

func newChecker(d *design.Design, at []design.Position) *checker {
	c := &checker{
		Design: d, at: at, counts: map[tally]int{},
		outlines: make([]geom.Rect, len(at)), footprints: make([]geom.Rect, len(at)),
		parts: make([][]geom.Rect, len(at)), feet: make([][]geom.Rect, len(at)), loose: map[int]*design.Loose{},
	}
	for k := range d.Loose {
		c.loose[d.Loose[k].Shape] = &d.Loose[k]
	}
	for i, macro := range d.Problem.Macros {
		if at[i].Status != lefdef.Unplaced {
			c.placed = append(c.placed, i)
			c.outlines[i] = at[i].Outline(macro.Size)
			c.footprints[i] = c.outlines[i].Grow(at[i].Orient.Margin(macro.Halo))
			for _, part := range macro.Parts {
				part = c.locate(i, part)
				c.parts[i], c.feet[i] = append(c.parts[i], part), append(c.feet[i], part.Grow(at[i].Orient.Margin(macro.Halo)))
			}
			if macro.Parts == nil {
				c.parts[i], c.feet[i] = c.outlines[i:i+1], c.footprints[i:i+1]
			}
		}
	}
	return c
}

func (c *checker) geometry() {
	for _, i := range c.placed {
		c.pose(i)
		c.core(i)
		c.obstacles(i)
		c.fences(i)
		c.metal(i)
	}
	c.pairs()
}

func (c *checker) add(rule string, weight gravity, macros []int, box geom.Rect, format string, args ...any) {
	excused := weight != never && !slices.ContainsFunc(macros, func(i int) bool {
		return !c.Problem.Macros[i].Fixed || weight == onOutline && c.Macros[i].Located
	})
	key := tally{rule, macros[0], excused}
	if c.counts[key]++; c.counts[key] > mostPerMacro {
		return
	}
	finding := Finding{Rule: rule, Message: fmt.Sprintf(format, args...), Macros: macros, Box: box}
	if excused {
		c.Excused = append(c.Excused, finding)
	} else {
		c.Violations = append(c.Violations, finding)
	}
}

func (c *checker) name(i int) string { return c.Problem.Macros[i].Name }

func (c *checker) microns(length int64) string {
	return words.Microns(length, c.Problem.UnitsPerMicron)
}

func (c *checker) point(x, y int64) string { return "(" + c.microns(x) + ", " + c.microns(y) + ")" }

func (c *checker) span(r geom.Rect) string { return c.point(r.X0, r.Y0) + " to " + c.point(r.X1, r.Y1) }

func (c *checker) status(i int) {
	macro, at := c.Problem.Macros[i], c.at[i]
	switch {
	case at.Status == lefdef.Unplaced:
		c.add("unplaced", never, []int{i}, geom.Rect{}, "%s is not placed", macro.Name)
	case macro.Fixed && at.Placement != macro.At:
		c.add("moved", never, []int{i}, geom.Rect{}, "%s is at %s %v, but must stay at %s %v",
			macro.Name, c.point(at.X, at.Y), at.Orient, c.point(macro.At.X, macro.At.Y), macro.At.Orient)
	case at.Status == lefdef.Placed:
		c.add("not_fixed", never, []int{i}, geom.Rect{}, "%s is PLACED but not FIXED, so later steps may move it", macro.Name)
	}
}

func (c *checker) pose(i int) {
	macro, at, grid := c.Problem.Macros[i], c.at[i], c.Problem.Grid
	if at.X%grid != 0 || at.Y%grid != 0 {
		c.add("grid", onOutline, []int{i}, geom.Rect{}, "%s at %s is off the manufacturing grid of %s um",
			macro.Name, c.point(at.X, at.Y), c.microns(grid))
	}
	if !slices.Contains(macro.Orients, at.Orient) {
		hint := ""
		if at.Orient >= geom.W {
			hint = "; a quarter turn needs --quarter-turns, and R90 in the master's SYMMETRY"
		}
		c.add("orientation", onOutline, []int{i}, geom.Rect{}, "%s has orientation %v, but only %v are allowed%s",
			macro.Name, at.Orient, macro.Orients, hint)
	}
}

// culprit names the macro, or only its halo.
func (c *checker) culprit(i int, outlineAtFault bool) (string, gravity) {
	if outlineAtFault {
		return c.name(i), onOutline
	}
	return "the halo of " + c.name(i), onlyHalo
}

func (c *checker) core(i int) {
	core := c.Problem.Core
	if core.Empty() || core.Contains(c.footprints[i]) || c.Macros[i].Frame {
		return
	}
	// A location outside the core may be meant: blocks can stand in the pad ring.
	who, weight := c.culprit(i, !core.Contains(c.outlines[i]))
	if c.Die != nil && geom.Rect(c.DEF.Die.Bounds()).Contains(c.outlines[i]) {
		weight = onlyHalo
	}
	c.add("core", weight, []int{i}, c.footprints[i], "%s leaves the core: with its halo it spans %s, and the core %s",
		who, c.span(c.footprints[i]), c.span(core))
}

func (c *checker) obstacles(i int) {
	for k, obstacle := range c.Problem.Obstacles {
		shared := common(c.feet[i], []geom.Rect{obstacle.Box})
		if !obstacle.Hard || shared.Empty() || c.Macros[i].Frame || c.Obstacles[k].Instance && c.Problem.Macros[i].MayOverlap {
			continue
		}
		rule := "blockage"
		if c.Obstacles[k].Outside {
			rule = "core"
		}
		who, weight := c.culprit(i, slices.ContainsFunc(c.parts[i], obstacle.Box.Overlaps))
		c.add(rule, weight, []int{i}, shared, "%s overlaps %s, from %s", who, c.Obstacles[k].Name, c.span(shared))
	}
}

func (c *checker) fences(i int) {
	for k, region := range c.Problem.Regions {
		_, member := slices.BinarySearch(region.Macros, i)
		switch {
		case region.Guide:
		case member && !c.isInside(i, region):
			c.add("fence", onlyHalo, []int{i}, geom.Rect{}, "%s is not inside its fence %s", c.name(i), region.Name)
		case !member && !c.Inclusive[k] && !common(c.parts[i], region.Boxes).Empty() && !c.Macros[i].Frame:
			c.add("fence", onlyHalo, []int{i}, geom.Rect{}, "%s is in the fence %s, but is not its member", c.name(i), region.Name)
		}
	}
}

func (c *checker) isInside(i int, region placer.Region) bool {
	return !slices.ContainsFunc(c.parts[i], func(part geom.Rect) bool { return !covered(part, region.Boxes) })
}
