package relations

import (
	"slices"

	"dualplace/internal/region"
	"dualplace/placer/geom"
)

const (
	// A gap of so many clearances between two macros has room for a via and a track on any usual layer.
	openGap = 64
	// A group of up to so many macros is judged as a whole, which finds the pockets in it too.
	smallGroup = 12
)

// sealedIn counts the pins that some macros seal among themselves.
func (r *resolver) sealedIn(l Layout) int {
	if r.SealedPins == nil {
		return 0
	}
	return r.SealedPins(l)
}

// fewest keeps the orientations at which the count is least, in their order.
func fewest(orients []geom.Orient, count func(geom.Orient) int) (kept []geom.Orient) {
	if len(orients) < 2 {
		return orients
	}
	least := 0
	for _, o := range orients {
		switch n := count(o); {
		case kept == nil || n < least:
			kept, least = []geom.Orient{o}, n
		case n == least:
			kept = append(kept, o)
		}
	}
	return kept
}

// openBases keeps the orientations of an array's first macro that seal the fewest pins. Four rows and columns
// show all that a larger array does.
func (r *resolver) openBases(a *Array, bases []geom.Orient) []geom.Orient {
	const sample = 4
	return fewest(bases, func(base geom.Orient) int {
		var l Layout
		pitches := r.pitchesOf(a, base)
		for k, i := range a.Macros {
			if slot := a.Slot(k); max(slot[0], slot[1]) < sample {
				corner := pitches.corner(slot)
				at := geom.Placement{X: corner[0], Y: corner[1], Orient: base ^ a.Mirror(k)}
				l.Macros, l.At = append(l.Macros, i), append(l.At, at)
			}
		}
		return r.sealedIn(l)
	})
}

// keepPinsOpen leaves each member of a group, or each array in it, the mirrors that seal the fewest pins.
func (r *resolver) keepPinsOpen(g *Group) {
	if r.SealedPins == nil {
		return
	}
	for _, unit := range r.mirrorUnits(g) {
		mirrors := slices.DeleteFunc([]geom.Orient{geom.N, geom.FN, geom.FS, geom.S}, func(mirror geom.Orient) bool {
			return slices.ContainsFunc(unit, func(k int) bool { return !slices.Contains(r.choices[g.Macros[k]], g.At[k].Orient^mirror) })
		})
		// An array alone has been through openBases.
		if len(mirrors) < 2 || len(unit) == len(g.Macros) {
			continue
		}
		members := r.around(g, unit)
		kept := fewest(mirrors, func(mirror geom.Orient) int {
			var l Layout
			for n, k := range members {
				if l.Macros, l.At = append(l.Macros, g.Macros[k]), append(l.At, g.At[k]); n < len(unit) {
					l.At[n].Orient ^= mirror
				}
			}
			return r.sealedIn(l)
		})
		if len(kept) == len(mirrors) {
			continue
		}
		for _, k := range unit {
			var orients []geom.Orient
			for _, mirror := range kept {
				orients = append(orients, g.At[k].Orient^mirror)
			}
			r.choices[g.Macros[k]], g.At[k].Orient = orients, orients[0]
		}
	}
}

// mirrorUnits lists the members of a group that mirror together, by their places in it: each array, and each other macro.
func (r *resolver) mirrorUnits(g *Group) (units [][]int) {
	ofArray := map[*Array]int{}
	for k, i := range g.Macros {
		array := r.arrayOf(i)
		if n, known := ofArray[array]; known && array != nil {
			units[n] = append(units[n], k)
		} else {
			ofArray[array], units = len(units), append(units, []int{k})
		}
	}
	return units
}

// around lists the members of a unit, and then the others of the group that could seal their pins or be sealed by them.
func (r *resolver) around(g *Group, unit []int) []int {
	outline := func(k int) geom.Rect { return g.At[k].Outline(r.Problem.Macros[g.Macros[k]].Size) }
	near := outline(unit[0])
	for _, k := range unit {
		near = near.Union(outline(k))
	}
	near = region.Grow(near, openGap*r.WireClearance)
	members := slices.Clone(unit)
	for k := range g.Macros {
		if _, own := slices.BinarySearch(unit, k); !own && (len(g.Macros) <= smallGroup || outline(k).Overlaps(near)) {
			members = append(members, k)
		}
	}
	return members
}
