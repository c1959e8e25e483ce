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

// distanceAcross is from the corner of the other macro to that of the one which abuts it.
func (r *resolver) distanceAcross(a *Abutment) int64 {
	if a.Side == settings.Left || a.Side == settings.Bottom {
		return -region.SizeOn(a.Axis(), r.box(a.Macro))
	}
	return region.SizeOn(a.Axis(), r.box(a.Of))
}

func (r *resolver) pairAt(a *Abutment, own, other geom.Orient, shift int64) Layout {
	var corner [2]int64
	corner[a.Axis()], corner[1-a.Axis()] = r.distanceAcross(a), shift
	return Layout{[]int{a.Macro, a.Of}, []geom.Placement{{X: corner[0], Y: corner[1], Orient: own}, {Orient: other}}}
}

func (r *resolver) tieAcross(a *Abutment) {
	r.tie(placer.Tie{Name: a.Rule, Macro: a.Macro, Other: a.Of, Distance: r.distanceAcross(a)}, a.Axis())
	r.touching.Equate(a.Rule, a.Macro, a.Of, 0)
}

// tieAlong settles the shift and the orientations that seal the fewest pins, and of those the ones at which the most
// meet. With none to meet, the macros start together.
func (r *resolver) tieAlong(a *Abutment) {
	if r.err != nil {
		return
	}
	along, grid := 1-a.Axis(), r.Problem.Grid
	least, most := r.apart(along, a.Macro, a.Of)
	shift := min(max(0, num.CeilTo(least, grid)), num.FloorTo(most, grid))
	if a.Shift != nil {
		shift, least, most = *a.Shift, *a.Shift, *a.Shift
	}
	owns, others, mostMet := r.orients(a.Macro), r.orients(a.Of), 0
	fewestSealed, flush := math.MaxInt, shift
	for _, other := range r.pinnable(a.Of) {
		for _, own := range r.pinnable(a.Macro) {
			best, met := bestShift(r.meetings(a, own, other), least, most, grid)
			if met == 0 {
				best = flush
			}
			sealed := 0
			if a.Joints != nil {
				sealed = r.sealedIn(r.pairAt(a, own, other, best))
			}
			if cmp.Or(sealed-fewestSealed, mostMet-met, cmp.Compare(max(best, -best), max(shift, -shift))) < 0 {
				shift, mostMet, fewestSealed, owns, others = best, met, sealed, []geom.Orient{own}, []geom.Orient{other}
			}
		}
	}
	if mostMet == 0 {
		// The mirrors are left to keepPinsOpen, which sees the whole group.
		owns, others = r.orients(a.Macro), r.orients(a.Of)
	}
	r.choices[a.Macro], r.choices[a.Of], a.PinsDecide = owns, others, mostMet > 0 && a.Shift == nil
	r.tie(placer.Tie{Name: a.Rule, Macro: a.Macro, Other: a.Of, Distance: shift}, along)
	if shift >= region.SizeOn(along, r.box(a.Of)) || -shift >= region.SizeOn(along, r.box(a.Macro)) {
		r.refuse(r.rulesOf(a.Macro, a.Of), fmt.Sprintf("; they leave %s and %s no edge in common, at a shift of %s um",
			r.name(a.Of), r.name(a.Macro), r.microns(shift)))
	}
}

// pinnable is the orientations in which macro i can be held alone. In an array, all go with the first of each.
func (r *resolver) pinnable(i int) []geom.Orient {
	if r.arrayOf(i) != nil {
		return r.orients(i)[:1]
	}
	return r.orients(i)
}

// meeting says that the pins of a joint meet at shifts less than reach away from one that lines up their middles.
type meeting struct {
	joint        int
	shift, reach int64
}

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
				p, faces := onEdge(a.Macro, own, mine, !after)
				if q, faced := onEdge(a.Of, other, theirs, after); faces && faced && mine.Layer == theirs.Layer {
					shift := region.StartOn(along, q) - region.StartOn(along, p) + (region.SizeOn(along, q)-region.SizeOn(along, p))/2
					found = append(found, meeting{k, shift, (region.SizeOn(along, p) + region.SizeOn(along, q)) / 2})
				}
			}
		}
	}
	return found
}

// bestShift is the one from least to most at which the most joints meet, and of those the smallest.
func bestShift(meetings []meeting, least, most, grid int64) (best int64, mostMet int) {
	var shifts []int64
	for _, m := range meetings {
		shifts = append(shifts, min(max(num.FloorTo(m.shift+grid/2, grid), num.CeilTo(least, grid)), num.FloorTo(most, grid)))
	}
	slices.SortFunc(shifts, func(p, q int64) int { return cmp.Or(cmp.Compare(max(p, -p), max(q, -q)), cmp.Compare(p, q)) })
	for _, shift := range slices.Compact(shifts) {
		met, last := 0, -1
		for _, m := range meetings {
			if m.joint != last && max(shift-m.shift, m.shift-shift) < m.reach {
				met, last = met+1, m.joint
			}
		}
		if met > mostMet {
			best, mostMet = shift, met
		}
	}
	return best, mostMet
}
