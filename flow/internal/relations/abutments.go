package relations

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/internal/num"
	"dualplace/internal/region"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// distanceAcrossEdge is the corner of Macro minus the corner of Of, on the axis that crosses their common edge.
func (r *resolver) distanceAcrossEdge(a *Abutment) int64 {
	if a.Side == settings.Left || a.Side == settings.Bottom {
		return -region.SizeOn(a.Axis(), r.box(a.Macro))
	}
	return region.SizeOn(a.Axis(), r.box(a.Of))
}

// pairAt lays out the two macros of an abutment with a.Of at the origin. own is the orientation of a.Macro, and other
// the orientation of a.Of.
func (r *resolver) pairAt(a *Abutment, own, other geom.Orient, shift int64) Layout {
	var corner [2]int64
	corner[a.Axis()] = r.distanceAcrossEdge(a)
	corner[1-a.Axis()] = shift
	return Layout{[]int{a.Macro, a.Of}, []geom.Placement{{X: corner[0], Y: corner[1], Orient: own}, {Orient: other}}}
}

// constrainAcrossEdge makes the two macros touch.
func (r *resolver) constrainAcrossEdge(a *Abutment) {
	r.constrain(placer.Tie{Name: a.Rule, Macro: a.Macro, Other: a.Of, Distance: r.distanceAcrossEdge(a)}, a.Axis())
	r.touching.Equate(a.Rule, a.Macro, a.Of, 0)
}

// constrainAlongEdge fixes the shift along the common edge. If pins meet at that shift, it also fixes both
// orientations.
func (r *resolver) constrainAlongEdge(a *Abutment) {
	if r.err != nil {
		return
	}
	choice := r.bestPairing(a)
	// If no pins meet, the mirrors are left to keepPinsReachable, which sees the whole group.
	if choice.met > 0 {
		r.orientsLeft[a.Macro] = []geom.Orient{choice.own}
		r.orientsLeft[a.Of] = []geom.Orient{choice.other}
	}
	a.PinsDecide = choice.met > 0 && a.Shift == nil
	along, shift := 1-a.Axis(), choice.shift
	r.constrain(placer.Tie{Name: a.Rule, Macro: a.Macro, Other: a.Of, Distance: shift}, along)
	if shift >= region.SizeOn(along, r.box(a.Of)) || -shift >= region.SizeOn(along, r.box(a.Macro)) {
		r.refuse(r.rulesOf(a.Macro, a.Of), fmt.Sprintf("; they leave %s and %s no edge in common, at a shift of %s um",
			r.name(a.Of), r.name(a.Macro), r.microns(shift)))
	}
}

// pairing is one way to put two macros against each other: own is the orientation of Abutment.Macro, and other the
// orientation of Abutment.Of.
type pairing struct {
	own, other geom.Orient
	shift      int64
	// sealed counts the pins that no wire can reach, and met the joints whose pins touch.
	sealed, met int
}

// betterThan prefers fewer sealed pins, then more joints that meet, then a smaller shift.
func (p pairing) betterThan(q pairing) bool {
	return cmp.Or(cmp.Compare(p.sealed, q.sealed), cmp.Compare(q.met, p.met), cmp.Compare(num.Abs(p.shift), num.Abs(q.shift))) < 0
}

// bestPairing tries each pair of orientations. Where no pins can meet, the shift is the stated one, or else as near to
// 0 as the other rules allow.
func (r *resolver) bestPairing(a *Abutment) pairing {
	grid := r.Problem.Grid
	least, most := r.distanceRange(1-a.Axis(), a.Macro, a.Of)
	defaultShift := clampOnGrid(0, least, most, grid)
	if a.Shift != nil {
		defaultShift = *a.Shift
		least, most = defaultShift, defaultShift
	}
	best := pairing{shift: defaultShift, sealed: math.MaxInt}
	for _, other := range r.selectableOrients(a.Of) {
		for _, own := range r.selectableOrients(a.Macro) {
			p := pairing{own: own, other: other}
			p.shift, p.met = bestShift(r.meetings(a, own, other), least, most, grid)
			if p.met == 0 {
				p.shift = defaultShift
			}
			if a.Joints != nil {
				p.sealed = r.sealedIn(r.pairAt(a, own, other, p.shift))
			}
			if p.betterThan(best) {
				best = p
			}
		}
	}
	return best
}

// clampOnGrid clamps v, a multiple of the grid, to the multiples of the grid from least to most.
func clampOnGrid(v, least, most, grid int64) int64 {
	return min(max(v, num.CeilTo(least, grid)), num.FloorTo(most, grid))
}

// selectableOrients lists the orientations that an abutment may choose for macro i. The macros of an array can only
// mirror together, so each of them keeps its first orientation.
func (r *resolver) selectableOrients(i int) []geom.Orient {
	if r.arrayOf(i) != nil {
		return r.orients(i)[:1]
	}
	return r.orients(i)
}

// meeting is a range of shifts at which the two pins of a joint touch. Their centres line up at shift, and they touch
// at less than tolerance from it.
type meeting struct {
	joint            int
	shift, tolerance int64
}

// meetings finds the shapes of the joints that face each other on one layer across the common edge, in the given
// orientations.
func (r *resolver) meetings(a *Abutment, own, other geom.Orient) (found []meeting) {
	axis, along := a.Axis(), 1-a.Axis()
	after := a.Side == settings.Right || a.Side == settings.Top
	// onEdge is the shape, oriented, if it reaches the macro's high or low edge.
	onEdge := func(i int, o geom.Orient, shape placer.Shape, high bool) (geom.Rect, bool) {
		box := geom.Placement{Orient: o}.Locate(shape.Box, r.Problem.Macros[i].Size)
		if high {
			return box, region.StartOn(axis, box)+region.SizeOn(axis, box) >= region.SizeOn(axis, r.box(i))
		}
		return box, region.StartOn(axis, box) <= 0
	}
	for k, joint := range a.Joints {
		for _, mine := range joint[0] {
			for _, theirs := range joint[1] {
				myBox, mineOnEdge := onEdge(a.Macro, own, mine, !after)
				theirBox, theirsOnEdge := onEdge(a.Of, other, theirs, after)
				if !mineOnEdge || !theirsOnEdge || mine.Layer != theirs.Layer {
					continue
				}
				mySize, theirSize := region.SizeOn(along, myBox), region.SizeOn(along, theirBox)
				shift := region.StartOn(along, theirBox) - region.StartOn(along, myBox) + (theirSize-mySize)/2
				found = append(found, meeting{joint: k, shift: shift, tolerance: (mySize + theirSize) / 2})
			}
		}
	}
	return found
}

// bestShift finds the shift from least to most at which the most joints meet. Among equals it takes the one nearest to
// 0.
func bestShift(meetings []meeting, least, most, grid int64) (best int64, mostMet int) {
	var shifts []int64
	for _, m := range meetings {
		nearest := num.FloorTo(m.shift+grid/2, grid)
		shifts = append(shifts, clampOnGrid(nearest, least, most, grid))
	}
	slices.SortFunc(shifts, func(p, q int64) int { return cmp.Or(cmp.Compare(num.Abs(p), num.Abs(q)), cmp.Compare(p, q)) })
	for _, shift := range slices.Compact(shifts) {
		// The meetings of a joint follow each other, and a joint counts once.
		met, last := 0, -1
		for _, m := range meetings {
			if m.joint != last && num.Abs(shift-m.shift) < m.tolerance {
				met++
				last = m.joint
			}
		}
		if met > mostMet {
			best, mostMet = shift, met
		}
	}
	return best, mostMet
}
