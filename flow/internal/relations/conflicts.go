package relations

import (
	"fmt"

	"dualplace/internal/region"
	"dualplace/placer"
)

// The refusals of ties that cannot hold, each with a macro and the length at fault.

// missed says by how much a range of places for macro i lies beside the one that the rules so far leave it.
func (r *resolver) missed(i, axis int, low, high, wantLow, wantHigh int64) string {
	return fmt.Sprintf("; they disagree on the place of %s by %s um in %c", r.name(i), r.microns(max(low-wantHigh, wantLow-high)), "xy"[axis])
}

// bound keeps the corner of macro i in a range.
func (r *resolver) bound(rule string, i, axis int, least, most int64) {
	low, high := r.axes[axis].Range(i)
	if conflict := r.axes[axis].Bound(rule, i, least, most); conflict != nil {
		r.refuse(conflict, r.missed(i, axis, low, high, least, most))
	}
}

// join puts two macros at the distance of a tie.
func (r *resolver) join(tie placer.Tie, axis int) {
	low, high := r.apart(axis, tie.Macro, tie.Other)
	if conflict := r.axes[axis].Equate(tie.Name, tie.Macro, tie.Other, tie.Distance); conflict != nil {
		r.refuse(conflict, r.missed(tie.Macro, axis, low, high, tie.Distance, tie.Distance))
	}
}

// boundByCore keeps the movable macros of a class, which are tied to each other on an axis, in the core with their halos.
func (r *resolver) boundByCore(class []int, axis int) {
	const rule = "macros and their halos stay in the core"
	system := r.axes[axis]
	// The macros that reach lowest and highest, and how far from the class's root.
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

// lacking is the least by which two macros that the rules force together would have to part.
func (r *resolver) lacking(i, j int) int64 {
	var lack [2]int64
	for axis := range lack {
		least, most := r.apart(axis, i, j)
		halos := r.leastHalo(i, axis) + r.leastHalo(j, axis)
		lack[axis] = halos + min(region.SizeOn(axis, r.box(j))-most, region.SizeOn(axis, r.box(i))+least)
	}
	return min(lack[0], lack[1])
}
