package fuse

import (
	"slices"

	"dualplace/internal/equality"
	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/tracks"
)

// Each member of a group can be mirrored in its own place, which the search cannot do to a fused macro. So the mirrors
// are chosen between two searches: a fast search of the problem that Blurred returns, and the real search.

// mirrors are applied to an orientation by XOR.
var mirrors = [...]geom.Orient{geom.FN, geom.FS, geom.S}

// Blurred returns the problem with the pins of each member that can be mirrored moved to its centre, so that wirelength
// does not depend on its mirror. It returns nil if no member can be mirrored.
func Blurred(p *problem.Problem, groups []Group) *problem.Problem {
	mirrorable := map[int32]bool{}
	for _, group := range groups {
		for _, member := range group.Members {
			if slices.ContainsFunc(mirrors[:], func(mirror geom.Orient) bool { return member.allows(p, mirror) }) {
				mirrorable[int32(member.Macro)] = true
			}
		}
	}
	if len(mirrorable) == 0 {
		return nil
	}
	q := *p
	q.Nets = movePins(p.Nets, func(pin *problem.Pin) {
		if size := p.Macros[pin.Index].Size; mirrorable[pin.Index] {
			pin.X, pin.Y = int32(size.X/2), int32(size.Y/2)
		}
	})
	return &q
}

func (m Member) allows(p *problem.Problem, mirror geom.Orient) bool {
	return slices.Contains(p.Macros[m.Macro].Orients, m.At.Orient^mirror)
}

// mirrorChooser mirrors members in a placement in which everything else stays where it is.
type mirrorChooser struct {
	*problem.Problem
	// at has the macros' placements, cells the cells' centres, and netsOf the nets on each macro.
	at     []geom.Placement
	cells  []geom.Point
	netsOf [][]int
}

// ChooseMirrors mirrors the members in their places wherever that shortens the wires of a placement, whose cells have
// the given centres, and takes no pin off the tracks. A whole group is tried, and each set of its members that must be
// mirrored together (problem.Tie.Alike).
func ChooseMirrors(p *problem.Problem, groups []Group, at []geom.Placement, cells []geom.Point) {
	c := &mirrorChooser{p, slices.Clone(at), cells, make([][]int, len(p.Macros))}
	for n, net := range p.Nets {
		for _, pin := range net.Pins {
			if pin.On == problem.OnMacro {
				c.netsOf[pin.Index] = append(c.netsOf[pin.Index], n)
			}
		}
	}
	alike := equality.New(len(p.Macros))
	for _, relation := range p.Ties {
		if relation.Alike && relation.Other != problem.Origin {
			alike.Equate(relation.Name, relation.Macro, relation.Other, 0)
		}
	}
	const passes = 2
	for range passes {
		for _, group := range groups {
			var all []int
			for _, member := range group.Members {
				all = append(all, alike.Class(member.Macro)...)
			}
			c.improve(group, slices.Compact(slices.Sorted(slices.Values(all))))
			for _, member := range group.Members {
				if root, _ := alike.Find(member.Macro); root == member.Macro {
					c.improve(group, alike.Class(root))
				}
			}
		}
	}
}

// improve gives some macros of a group the best mirror that all of them allow.
func (c *mirrorChooser) improve(group Group, macros []int) {
	var moved []*Member
	var nets []int
	for k := range group.Members {
		if member := &group.Members[k]; slices.Contains(macros, member.Macro) {
			moved = append(moved, member)
			nets = append(nets, c.netsOf[member.Macro]...)
		}
	}
	if len(moved) < len(macros) {
		return // One of them is no movable member of this group, and the others must stay alike with it.
	}
	slices.Sort(nets)
	nets = slices.Compact(nets)
	flip := func(mirror geom.Orient) {
		for _, member := range moved {
			member.At.Orient ^= mirror
			c.at[member.Macro].Orient = member.At.Orient
		}
	}
	onTrack := func() int {
		macro := macroOf(c.Problem, group)
		return tracks.MostOnTrack(c.Problem, &macro)
	}
	best, least := geom.N, c.length(nets)
	needed := onTrack()
	for _, mirror := range mirrors {
		if slices.ContainsFunc(moved, func(m *Member) bool { return !m.allows(c.Problem, mirror) }) {
			continue
		}
		flip(mirror)
		if length := c.length(nets); length < least && onTrack() >= needed {
			best, least = mirror, length
		}
		flip(mirror)
	}
	flip(best)
}

// length is the weighted half-perimeter wirelength of the nets, without the pins that have no position yet.
func (c *mirrorChooser) length(nets []int) (sum float64) {
	for _, n := range nets {
		var box geom.Rect
		count := 0
		for _, pin := range c.Nets[n].Pins {
			if point, placed := c.position(pin); placed {
				count++
				if count == 1 {
					box = point
				}
				box = box.Union(point)
			}
		}
		sum += c.Nets[n].Weight * float64(box.Width()+box.Height())
	}
	return sum
}

// position is where a pin is, as a rectangle of no size. placed is false if the pin has no position yet.
func (c *mirrorChooser) position(pin problem.Pin) (point geom.Rect, placed bool) {
	pointRect := func(p geom.Point) geom.Rect { return geom.Rect{X0: p.X, Y0: p.Y, X1: p.X, Y1: p.Y} }
	switch {
	case pin.On == problem.OnMacro:
		return c.at[pin.Index].Locate(pointRect(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}), c.Macros[pin.Index].Size), true
	case pin.On == problem.OnTerminal:
		return pointRect(c.Terminals[pin.Index].At), !c.Terminals[pin.Index].Free
	case int(pin.Index) < len(c.cells):
		return pointRect(c.cells[pin.Index]), true
	}
	return geom.Rect{}, false
}
