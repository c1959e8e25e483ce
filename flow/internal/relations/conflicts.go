package relations

import (
	"fmt"

	"dualplace/internal/region"
	"dualplace/placer"
)

// This file adds bounds and equalities to the axes. If one cannot hold, the error names a macro and the missing length.

// describeMiss describes, for an error, the gap between the range low..high that earlier rules leave macro i, and the
// range that a new rule wants.
func (r *resolver) describeMiss(i, axis int, low, high, wantLow, wantHigh int64) string {
	return fmt.Sprintf("; they disagree on the place of %s by %s um in %c", r.name(i), r.microns(max(low-wantHigh, wantLow-high)), "xy"[axis])
}

// bound keeps the corner of macro i in a range.
func (r *resolver) bound(rule string, i, axis int, least, most int64) {
	low, high := r.axes[axis].Range(i)
	if conflict := r.axes[axis].Bound(rule, i, least, most); conflict != nil {
		r.refuse(conflict, r.describeMiss(i, axis, low, high, least, most))
	}
}

// equate fixes the distance between the corners of two macros on an axis.
func (r *resolver) equate(constraint placer.Tie, axis int) {
	low, high := r.distanceRange(axis, constraint.Macro, constraint.Other)
	if conflict := r.axes[axis].Equate(constraint.Name, constraint.Macro, constraint.Other, constraint.Distance); conflict != nil {
		r.refuse(conflict, r.describeMiss(constraint.Macro, axis, low, high, constraint.Distance, constraint.Distance))
	}
}

// boundByCore keeps the movable macros of a class in the core, with their halos. A class is a set of macros whose
// distances on the axis are fixed.
func (r *resolver) boundByCore(class []int, axis int) {
	const rule = "macros and their halos stay in the core"
	system := r.axes[axis]
	// first and last are the macros that reach lowest and highest. from and to are how far, measured from the corner of
	// the class's root in the union-find.
	first, last := -1, -1
	var from, to int64
	for _, i := range class {
		if r.Problem.Macros[i].Fixed {
			continue
		}
		_, offset := system.Find(i)
		halo := r.leastHalo(i, axis)
		if start := offset - halo; first < 0 || start < from {
			first, from = i, start
		}
		if end := offset + region.SizeOn(axis, r.box(i)) + halo; last < 0 || end > to {
			last, to = i, end
		}
	}
	if first < 0 {
		return
	}
	start, room := region.StartOn(axis, r.Problem.Core), region.SizeOn(axis, r.Problem.Core)
	if to-from > room {
		who := r.name(first) + " takes"
		if last != first {
			who = fmt.Sprintf("the macros from %s to %s take", r.name(first), r.name(last))
		}
		r.refuse(append(r.rulesOf(first, last), rule), fmt.Sprintf("; with halos, %s %s um in %c, but the core has %s um",
			who, r.microns(to-from), "xy"[axis], r.microns(room)))
		return
	}
	for _, i := range []int{first, last} {
		halo := r.leastHalo(i, axis)
		least, most := start+halo, start+room-region.SizeOn(axis, r.box(i))-halo
		low, high := system.Range(i)
		if conflict := system.Bound(rule, i, least, most); conflict != nil {
			r.refuse(conflict, fmt.Sprintf("; with its halo, %s would leave the core by %s um in %c",
				r.name(i), r.microns(max(low-most, least-high)), "xy"[axis]))
			return
		}
	}
}

// overlapDepth is the shortest move, in x or y, that would separate two macros that the rules force to overlap.
func (r *resolver) overlapDepth(i, j int) int64 {
	var lack [2]int64
	for axis := range lack {
		least, most := r.distanceRange(axis, i, j)
		halos := r.leastHalo(i, axis) + r.leastHalo(j, axis)
		lack[axis] = halos + min(region.SizeOn(axis, r.box(j))-most, region.SizeOn(axis, r.box(i))+least)
	}
	return min(lack[0], lack[1])
}
