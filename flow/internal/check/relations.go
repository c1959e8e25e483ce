package check

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/relations"
	"dualplace/flow/internal/settings"
	"dualplace/internal/num"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Groups judges each rigid group (macros whose distances the relations fix on both axes) by itself, in a core with no
// bounds, before any search. Its error names the rules that cannot all hold.
func Groups(d *design.Design) error {
	const far = 1 << 50
	unbounded := *d
	unbounded.Problem.Core = geom.Rect{X0: -far, Y0: -far, X1: far, Y1: far}
	for _, group := range d.Groups {
		at := make([]design.Position, len(d.Macros))
		for k, i := range group.Macros {
			at[i] = design.Position{Placement: group.At[k], Status: lefdef.Fixed}
		}
		c := newChecker(&unbounded, at)
		c.checkPairs()
		c.checkChannels()
		if len(c.Violations) > 0 {
			// Coordinates within the group mean nothing to the user, so the message gives the depth of the overlap
			// instead.
			fault, _, cut := strings.Cut(c.Violations[0].Message, ", from (")
			if box := c.Violations[0].Box; cut {
				fault += fmt.Sprintf(", by %s um", c.microns(min(box.Width(), box.Height())))
			}
			return fmt.Errorf("these cannot all hold: %s; the rule %q. With them %s", strings.Join(group.Rules, "; "), c.Violations[0].Rule, fault)
		}
	}
	return nil
}

// checkRelations tests the rules that hold macros to each other and to the core.
func (c *checker) checkRelations() {
	for k := range c.Arrays {
		if a := &c.Arrays[k]; c.allPlaced(a.Macros...) {
			c.checkArray(a)
		}
	}
	for k := range c.Abutments {
		if a := &c.Abutments[k]; c.allPlaced(a.Macro, a.Of) {
			c.checkAbutment(a)
		}
	}
	for _, o := range c.Offsets {
		if x, y := c.distance(0, o.Macro, o.From), c.distance(1, o.Macro, o.From); c.allPlaced(o.Macro, o.From) && o.By != [2]int64{x, y} {
			c.add("offset", neverExcused, []int{o.Macro, o.From}, geom.Rect{}, "%s is at %s from %s, but %s wants %s",
				c.name(o.Macro), c.point(x, y), c.name(o.From), o.Rule, c.point(o.By[0], o.By[1]))
		}
	}
	for _, a := range c.Alignments {
		if c.allPlaced(a.Macros...) {
			c.checkAlignment(a)
		}
	}
	for _, p := range c.Places {
		if c.allPlaced(p.Macros...) {
			c.checkPlace(p)
		}
	}
}

func (c *checker) allPlaced(macros ...int) bool {
	return !slices.ContainsFunc(macros, func(i int) bool { return c.at[i].Status == lefdef.Unplaced })
}

// distance is the coordinate of macro i's lower-left corner minus that of macro j, on an axis: 0 for x, 1 for y.
func (c *checker) distance(axis, i, j int) int64 {
	return region.StartOn(axis, c.outlines[i]) - region.StartOn(axis, c.outlines[j])
}

// checkArray requires each macro to be in its slot, with the orientation of that slot. A pitch that is not stated is
// measured on the first macros. With mirrored columns or rows, two pitches may alternate.
func (c *checker) checkArray(a *relations.Array) {
	first := a.Macros[0]
	// firstIn has, for each column and each row, the first macro in it.
	firstIn := [2][]int{make([]int, a.Counts[0]), make([]int, a.Counts[1])}
	for k, i := range slices.Backward(a.Macros) {
		for axis, n := range a.Slot(k) {
			firstIn[axis][n] = i
		}
	}
	for k, i := range a.Macros {
		var want [2]int64
		inOrder := true
		for axis, lines := range firstIn {
			// Columns and rows are counted from the column and the row of the first macro, which is in a corner.
			direction := 1
			if a.Order.Reversed[axis] {
				direction = -1
			}
			start := a.Slot(0)[axis]
			measured := func(n int) int64 { return int64(direction) * c.distance(axis, lines[start+direction*n], first) }
			switch n := num.Abs(a.Slot(k)[axis] - start); {
			case n == 0 || a.Pitch[axis] != 0:
				want[axis] = int64(n) * a.Pitch[axis]
			case a.Mirrored[axis] && n >= 2:
				want[axis] = int64(n/2)*measured(2) + int64(n%2)*measured(1)
				inOrder = inOrder && measured(2) > measured(1)
			default:
				want[axis] = int64(n) * measured(1)
				inOrder = inOrder && measured(1) > 0
			}
			want[axis] *= int64(direction)
		}
		x, y := c.distance(0, i, first), c.distance(1, i, first)
		orient := c.at[first].Orient ^ a.Mirror(0) ^ a.Mirror(k)
		switch {
		case !inOrder:
			c.add("array", neverExcused, []int{i}, geom.Rect{}, "%s is out of order in %s, which is filled in %v, starting with %s",
				c.name(i), a.Rule, a.Order, c.name(first))
		case want != [2]int64{x, y}:
			c.add("array", neverExcused, []int{i}, geom.Rect{}, "%s is at %s from %s, but %s has its slot at %s",
				c.name(i), c.point(x, y), c.name(first), a.Rule, c.point(want[0], want[1]))
		case c.at[i].Orient != orient:
			c.add("array", neverExcused, []int{i}, geom.Rect{}, "%s has orientation %v, but %s wants %v, as %s has %v",
				c.name(i), c.at[i].Orient, a.Rule, orient, c.name(first), c.at[first].Orient)
		}
	}
}

var sideNames = [...]string{settings.Left: "left", settings.Bottom: "bottom", settings.Right: "right", settings.Top: "top"}

// checkAbutment requires two macros to touch on the stated side, at the stated shift or so that their pins meet.
func (c *checker) checkAbutment(a *relations.Abutment) {
	own, other := c.outlines[a.Macro], c.outlines[a.Of]
	along := 1 - a.Axis()
	gap := [...]int64{other.X0 - own.X1, other.Y0 - own.Y1, own.X0 - other.X1, own.Y0 - other.Y1}[a.Side]
	fault := func(format string, args ...any) {
		c.add("abutment", neverExcused, []int{a.Macro, a.Of}, geom.Rect{}, "%s does not abut the %s side of %s as %s wants: %s",
			c.name(a.Macro), sideNames[a.Side], c.name(a.Of), a.Rule, fmt.Sprintf(format, args...))
	}
	switch shift := c.distance(along, a.Macro, a.Of); {
	case gap != 0:
		fault("the gap is %s um", c.microns(gap))
	case region.SizeOn(along, own.Intersect(other)) <= 0:
		fault("they have no edge in common")
	case a.Shift != nil && shift != *a.Shift:
		fault("it is shifted by %s um, not by %s", c.microns(shift), c.microns(*a.Shift))
	case a.PinsDecide && !slices.ContainsFunc(a.Joints, func(joint relations.Joint) bool { return c.meet(a, joint) }):
		fault("none of the pins that nets join meet")
	}
}

// meet reports whether the two pins of a joint, which a net connects across an abutment, touch along a stretch of the
// common edge.
func (c *checker) meet(a *relations.Abutment, joint relations.Joint) bool {
	return slices.ContainsFunc(joint[0], func(own placer.Shape) bool {
		return slices.ContainsFunc(joint[1], func(other placer.Shape) bool {
			shared := c.locate(a.Macro, own.Box).Intersect(c.locate(a.Of, other.Box))
			return own.Layer == other.Layer && region.SizeOn(a.Axis(), shared) >= 0 && region.SizeOn(1-a.Axis(), shared) > 0
		})
	})
}

var markNames = [2][4]string{{"", "left edge", "centre", "right edge"}, {"", "bottom edge", "centre", "top edge"}}

// twiceMark is twice the coordinate of a box's low edge, middle or high edge. A middle may lie on a half unit.
func twiceMark(axis int, mark settings.Mark, box geom.Rect) int64 {
	return 2*region.StartOn(axis, box) + int64(mark-settings.LowEdge)*region.SizeOn(axis, box)
}

// checkAlignment requires the same edge or centre of all macros to line up, to within one step of the grid.
func (c *checker) checkAlignment(a relations.Alignment) {
	first := a.Macros[0]
	for _, i := range a.Macros[1:] {
		twiceDistance := twiceMark(a.Axis, a.Mark, c.outlines[i]) - twiceMark(a.Axis, a.Mark, c.outlines[first])
		twiceDistance = num.Abs(twiceDistance)
		if twiceDistance >= 2*c.Problem.Grid {
			c.add("alignment", neverExcused, []int{i, first}, geom.Rect{}, "the %s of %s is %s um from that of %s, but %s lines them up",
				markNames[a.Axis][a.Mark], c.name(i), c.microns(twiceDistance/2), c.name(first), a.Rule)
		}
	}
}

// checkPlace requires the bounding box of the macros to be at its stated distance from an edge or the centre of the
// core.
func (c *checker) checkPlace(p relations.Place) {
	box := c.outlines[p.Macros[0]]
	for _, i := range p.Macros {
		box = box.Union(c.outlines[i])
	}
	twiceDistance := twiceMark(p.Axis, p.Mark, box) - twiceMark(p.Axis, p.Mark, c.Problem.Core)
	if p.Mark == settings.HighEdge {
		twiceDistance = -twiceDistance
	}
	if twiceDistance < 2*p.Least-1 || twiceDistance > 2*p.Most+1 {
		c.add("place", neverExcused, p.Macros, box, "%s is %s um in %c from the core's %s, but %s allows %s to %s um", c.name(p.Macros[0]),
			c.microns(twiceDistance/2), "xy"[p.Axis], markNames[p.Axis][p.Mark], p.Rule, c.microns(p.Least), c.microns(p.Most))
	}
}
