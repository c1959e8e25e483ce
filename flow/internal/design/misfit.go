package design

import (
	"fmt"

	"dualplace/placer"
)

// The refusals of ties that cannot hold, each with a macro and the length at fault.

// missed says by how much a range of places for macro i lies beside the one that the rules so far leave it.
func (t *tier) missed(i, axis int, low, high, wantLow, wantHigh int64) string {
	return fmt.Sprintf("; they disagree on the place of %s by %s um in %c", t.name(i), t.microns(max(low-wantHigh, wantLow-high)), "xy"[axis])
}

// bound keeps the corner of macro i in a range.
func (t *tier) bound(rule string, i, axis int, least, most int64) {
	low, high := t.axes[axis].Range(i)
	if conflict := t.axes[axis].Bound(rule, i, least, most); conflict != nil {
		t.refuse(conflict, t.missed(i, axis, low, high, least, most))
	}
}

// join puts two macros at the distance of a tie.
func (t *tier) join(tie placer.Tie, axis int) {
	low, high := t.apart(axis, tie.Macro, tie.Other)
	if conflict := t.axes[axis].Equate(tie.Name, tie.Macro, tie.Other, tie.Distance); conflict != nil {
		t.refuse(conflict, t.missed(tie.Macro, axis, low, high, tie.Distance, tie.Distance))
	}
}

// boundByCore keeps the movable macros of a class, which are tied to each other on an axis, in the core with their halos.
func (t *tier) boundByCore(class []int, axis int) {
	const rule = "macros and their halos stay in the core"
	system := t.axes[axis]
	// The macros that reach lowest and highest, and how far from the class's root.
	first, last := -1, -1
	var from, to int64
	for _, i := range class {
		if t.Problem.Macros[i].Fixed {
			continue
		}
		_, offset := system.Find(i)
		halo := t.leastHalo(i, axis)
		if start := offset - halo; first < 0 || start < from {
			first, from = i, start
		}
		if end := offset + SizeOn(axis, t.box(i)) + halo; last < 0 || end > to {
			last, to = i, end
		}
	}
	if first < 0 {
		return
	}
	start, room := StartOn(axis, t.Problem.Core), SizeOn(axis, t.Problem.Core)
	if to-from > room {
		who := t.name(first) + " takes"
		if last != first {
			who = fmt.Sprintf("the macros from %s to %s take", t.name(first), t.name(last))
		}
		t.refuse(append(t.rulesOf(first, last), rule), fmt.Sprintf("; with halos, %s %s um in %c, but the core has %s um",
			who, t.microns(to-from), "xy"[axis], t.microns(room)))
		return
	}
	for _, i := range []int{first, last} {
		halo := t.leastHalo(i, axis)
		least, most := start+halo, start+room-SizeOn(axis, t.box(i))-halo
		low, high := system.Range(i)
		if conflict := system.Bound(rule, i, least, most); conflict != nil {
			t.refuse(conflict, fmt.Sprintf("; with its halo, %s would leave the core by %s um in %c",
				t.name(i), t.microns(max(low-most, least-high)), "xy"[axis]))
			return
		}
	}
}

// lacking is the least by which two macros that the rules force together would have to part.
func (t *tier) lacking(i, j int) int64 {
	var lack [2]int64
	for axis := range lack {
		least, most := t.apart(axis, i, j)
		halos := t.leastHalo(i, axis) + t.leastHalo(j, axis)
		lack[axis] = halos + min(SizeOn(axis, t.box(j))-most, SizeOn(axis, t.box(i))+least)
	}
	return min(lack[0], lack[1])
}
