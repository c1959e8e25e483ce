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
	// Macros are indices into the design's macros. Box is the area at fault. If it is empty, the macros' outlines are
	// that area.
	Macros []int
	Box    geom.Rect
}

// Verdict is what the checker found. The placement is legal if there are no Violations.
type Verdict struct {
	Violations []Finding
	// Excused are the findings among fixed things alone, which were the user's choice.
	Excused []Finding
}

// maxPerMacro bounds the findings of one rule for one macro. Without it, macros that all lie in one place would give a
// finding for every pair.
const maxPerMacro = 8

// severity says which macros are excused from a finding. A finding is excused only if all of its macros are.
type severity int

const (
	// excusedIfFixedOrLocated excuses the macros that the floorplan fixes, and those whose location the settings give.
	excusedIfFixedOrLocated severity = iota
	// excusedIfFixed excuses only the macros that the floorplan fixes.
	excusedIfFixed
	neverExcused
)

// checker holds one placement in die coordinates, and the findings so far. Its slices are indexed by macro.
type checker struct {
	*design.Design
	Verdict
	at []design.Position
	// placed lists the macros that have a position. The others have empty outlines and footprints.
	placed               []int
	outlines, footprints []geom.Rect
	// A macro need not be a rectangle: its true outline is the union of its parts.
	parts, partsWithHalo [][]geom.Rect
	// loose has the wiring and routing blockages that a flow can make anew, by their index in Problem.Metal.
	loose  map[int]*design.Loose
	counts map[countKey]int
}

// countKey groups the findings that maxPerMacro bounds.
type countKey struct {
	rule    string
	macro   int
	excused bool
}

// Placement judges the positions of the design's macros.
func Placement(d *design.Design, at []design.Position) Verdict {
	c := newChecker(d, at)
	for i := range at {
		c.checkStatus(i)
	}
	c.checkGeometry()
	c.checkChannels()
	c.checkRelations()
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
	c.checkGeometry()
	return c.Verdict
}

func newChecker(d *design.Design, at []design.Position) *checker {
	c := &checker{
		Design: d, at: at, counts: map[countKey]int{},
		outlines: make([]geom.Rect, len(at)), footprints: make([]geom.Rect, len(at)),
		parts: make([][]geom.Rect, len(at)), partsWithHalo: make([][]geom.Rect, len(at)), loose: map[int]*design.Loose{},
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
				c.parts[i] = append(c.parts[i], part)
				c.partsWithHalo[i] = append(c.partsWithHalo[i], part.Grow(at[i].Orient.Margin(macro.Halo)))
			}
			if macro.Parts == nil {
				c.parts[i] = c.outlines[i : i+1]
				c.partsWithHalo[i] = c.footprints[i : i+1]
			}
		}
	}
	return c
}

func (c *checker) checkGeometry() {
	for _, i := range c.placed {
		c.checkGridAndOrientation(i)
		c.checkCore(i)
		c.checkObstacles(i)
		c.checkFences(i)
		c.checkMetal(i)
	}
	c.checkPairs()
}

// add records a finding as a violation, or as excused.
func (c *checker) add(rule string, level severity, macros []int, box geom.Rect, format string, args ...any) {
	isExcused := func(i int) bool {
		return c.Problem.Macros[i].Fixed && (level == excusedIfFixedOrLocated || !c.Macros[i].Located)
	}
	excused := level != neverExcused
	for _, i := range macros {
		excused = excused && isExcused(i)
	}
	key := countKey{rule, macros[0], excused}
	c.counts[key]++
	if c.counts[key] > maxPerMacro {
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

// span prints the corners of a rectangle in microns.
func (c *checker) span(r geom.Rect) string { return c.point(r.X0, r.Y0) + " to " + c.point(r.X1, r.Y1) }

// checkStatus requires macro i to be placed and FIXED, and to be where the floorplan fixed it, if it did.
func (c *checker) checkStatus(i int) {
	macro, at := c.Problem.Macros[i], c.at[i]
	switch {
	case at.Status == lefdef.Unplaced:
		c.add("unplaced", neverExcused, []int{i}, geom.Rect{}, "%s is not placed", macro.Name)
	case macro.Fixed && at.Placement != macro.At:
		c.add("moved", neverExcused, []int{i}, geom.Rect{}, "%s is at %s %v, but must stay at %s %v",
			macro.Name, c.point(at.X, at.Y), at.Orient, c.point(macro.At.X, macro.At.Y), macro.At.Orient)
	case at.Status == lefdef.Placed && !c.PlacedIsFinal:
		c.add("not_fixed", neverExcused, []int{i}, geom.Rect{}, "%s is PLACED but not FIXED, so later steps may move it", macro.Name)
	}
}

func (c *checker) checkGridAndOrientation(i int) {
	macro, at, grid := c.Problem.Macros[i], c.at[i], c.Problem.Grid
	if at.X%grid != 0 || at.Y%grid != 0 {
		c.add("grid", excusedIfFixed, []int{i}, geom.Rect{}, "%s at %s is off the manufacturing grid of %s um",
			macro.Name, c.point(at.X, at.Y), c.microns(grid))
	}
	if !slices.Contains(macro.Orients, at.Orient) {
		hint := ""
		if at.Orient >= geom.W {
			hint = "; a quarter turn needs --quarter-turns, and R90 in the master's SYMMETRY"
		}
		c.add("orientation", excusedIfFixed, []int{i}, geom.Rect{}, "%s has orientation %v, but only %v are allowed%s",
			macro.Name, at.Orient, macro.Orients, hint)
	}
}

// whoIsAtFault names the macro, or only its halo, which is the lesser fault.
func (c *checker) whoIsAtFault(i int, outlineAtFault bool) (string, severity) {
	if outlineAtFault {
		return c.name(i), excusedIfFixed
	}
	return "the halo of " + c.name(i), excusedIfFixedOrLocated
}

// checkCore requires the footprint of macro i to lie in the core.
func (c *checker) checkCore(i int) {
	core := c.Problem.Core
	if core.Empty() || core.Contains(c.footprints[i]) || c.Macros[i].Frame {
		return
	}
	// A location outside the core may be intended: blocks can stand in the pad ring.
	who, level := c.whoIsAtFault(i, !core.Contains(c.outlines[i]))
	if c.Die != nil && geom.Rect(c.DEF.Die.Bounds()).Contains(c.outlines[i]) {
		level = excusedIfFixedOrLocated
	}
	c.add("core", level, []int{i}, c.footprints[i], "%s leaves the core: with its halo it spans %s, and the core %s",
		who, c.span(c.footprints[i]), c.span(core))
}

// checkObstacles requires the footprint of macro i to avoid hard blockages, fixed instances and the notches of the core.
func (c *checker) checkObstacles(i int) {
	for k, obstacle := range c.Problem.Obstacles {
		shared := largestOverlap(c.partsWithHalo[i], []geom.Rect{obstacle.Box})
		if !obstacle.Hard || shared.Empty() || c.Macros[i].Frame || c.Obstacles[k].Instance && c.Problem.Macros[i].MayOverlap {
			continue
		}
		rule := "blockage"
		if c.Obstacles[k].Outside {
			rule = "core"
		}
		who, level := c.whoIsAtFault(i, slices.ContainsFunc(c.parts[i], obstacle.Box.Overlaps))
		c.add(rule, level, []int{i}, shared, "%s overlaps %s, from %s", who, c.Obstacles[k].Name, c.span(shared))
	}
}

// checkFences requires macro i to be inside the fences that it is a member of, and outside the other fences, unless
// they are Inclusive, which lets other instances in.
func (c *checker) checkFences(i int) {
	for k, region := range c.Problem.Regions {
		_, member := slices.BinarySearch(region.Macros, i)
		switch {
		case region.Guide:
		case member && !c.isInside(i, region):
			c.add("fence", excusedIfFixedOrLocated, []int{i}, geom.Rect{}, "%s is not inside its fence %s", c.name(i), region.Name)
		case !member && !c.Inclusive[k] && !largestOverlap(c.parts[i], region.Boxes).Empty() && !c.Macros[i].Frame:
			c.add("fence", excusedIfFixedOrLocated, []int{i}, geom.Rect{}, "%s is in the fence %s, but is not its member", c.name(i), region.Name)
		}
	}
}

func (c *checker) isInside(i int, region placer.Region) bool {
	return !slices.ContainsFunc(c.parts[i], func(part geom.Rect) bool { return !covered(part, region.Boxes) })
}
