package relations

import (
	"slices"

	"dualplace/internal/region"
	"dualplace/placer/geom"
)

const (
	// openGapClearances is a gap between two macros, in multiples of Input.WireClearance, that has room for a via and a
	// track on any usual layer. Macros farther apart are taken not to seal each other's pins.
	openGapClearances = 64
	// smallGroup is the largest number of macros for which a group is tested as a whole. That test also finds the
	// spaces that the group encloses. Higher: more sealed pins are found. Lower: faster.
	smallGroup = 12
)

// sealedIn counts the pins that the macros of a layout seal among themselves. It is 0 if that cannot be known.
func (r *resolver) sealedIn(l Layout) int {
	if r.SealedPins == nil {
		return 0
	}
	return r.SealedPins(l)
}

// withLeastCount keeps the orientations for which count is smallest, in their order.
func withLeastCount(orients []geom.Orient, count func(geom.Orient) int) (kept []geom.Orient) {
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

// leastSealingBases keeps the orientations of an array's lower-left slot that seal the fewest pins. It tests only the first
// four rows and columns, since the pattern repeats.
func (r *resolver) leastSealingBases(a *Array, bases []geom.Orient) []geom.Orient {
	const sample = 4
	return withLeastCount(bases, func(base geom.Orient) int {
		var l Layout
		pitches := r.pitchesOf(a, base)
		for k, i := range a.Macros {
			if slot := a.Slot(k); max(slot[0], slot[1]) < sample {
				corner := pitches.corner(slot)
				at := geom.Placement{X: corner[0], Y: corner[1], Orient: base ^ a.Mirror(k)}
				l.Macros = append(l.Macros, i)
				l.At = append(l.At, at)
			}
		}
		return r.sealedIn(l)
	})
}

// keepPinsReachable limits each mirror set of a group (macros that must mirror together) to the mirrors that seal the
// fewest pins.
func (r *resolver) keepPinsReachable(g *Group) {
	if r.SealedPins == nil {
		return
	}
	for _, set := range r.mirrorSets(g) {
		mirrors := slices.DeleteFunc([]geom.Orient{geom.N, geom.FN, geom.FS, geom.S}, func(mirror geom.Orient) bool {
			return slices.ContainsFunc(set, func(k int) bool { return !slices.Contains(r.orientsLeft[g.Macros[k]], g.At[k].Orient^mirror) })
		})
		// A group that is just one array was already oriented by leastSealingBases.
		if len(mirrors) < 2 || len(set) == len(g.Macros) {
			continue
		}
		members := r.withNeighbours(g, set)
		kept := withLeastCount(mirrors, func(mirror geom.Orient) int {
			var l Layout
			for n, k := range members {
				l.Macros = append(l.Macros, g.Macros[k])
				l.At = append(l.At, g.At[k])
				if n < len(set) {
					l.At[n].Orient ^= mirror
				}
			}
			return r.sealedIn(l)
		})
		if len(kept) == len(mirrors) {
			continue
		}
		for _, k := range set {
			var orients []geom.Orient
			for _, mirror := range kept {
				orients = append(orients, g.At[k].Orient^mirror)
			}
			r.orientsLeft[g.Macros[k]] = orients
			g.At[k].Orient = orients[0]
		}
	}
}

// mirrorSets splits a group into the sets that must mirror together: each array, and each other macro alone. The
// numbers are indices into g.Macros.
func (r *resolver) mirrorSets(g *Group) (sets [][]int) {
	ofArray := map[*Array]int{}
	for k, i := range g.Macros {
		array := r.arrayOf(i)
		if n, known := ofArray[array]; known && array != nil {
			sets[n] = append(sets[n], k)
		} else {
			ofArray[array] = len(sets)
			sets = append(sets, []int{k})
		}
	}
	return sets
}

// withNeighbours lists the members of a mirror set, and then the other members of the group that are near enough to
// seal its pins or be sealed by it.
func (r *resolver) withNeighbours(g *Group, set []int) []int {
	outline := func(k int) geom.Rect { return g.At[k].Outline(r.Problem.Macros[g.Macros[k]].Size) }
	near := outline(set[0])
	for _, k := range set {
		near = near.Union(outline(k))
	}
	near = region.Grow(near, openGapClearances*r.WireClearance)
	members := slices.Clone(set)
	for k := range g.Macros {
		if _, own := slices.BinarySearch(set, k); !own && (len(g.Macros) <= smallGroup || outline(k).Overlaps(near)) {
			members = append(members, k)
		}
	}
	return members
}
