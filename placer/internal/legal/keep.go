package legal

import (
	"context"
	"slices"

	"dualplace/placer/geom"
)

// Clashes lists the pairs of present macros that break a rule together. One that breaks a rule alone is paired with
// itself. present marks the macros to check; the others are ignored.
func (f *Floor) Clashes(at []geom.Placement, present []bool) (pairs [][2]int) {
	l, _ := f.layoutOf(at)
	for i, macro := range f.movable {
		switch s, p := l.shape[i], l.pos[i]; {
		case !present[macro]:
			// Move it far from the core and from the other absent macros.
			l.pos[i] = vec{-infinity / 2, int64(i) * (infinity / 2 / int64(len(l.pos)))}
		case s.orient != at[macro].Orient || !f.inBoundsAndOnGrid(s, p):
			pairs = append(pairs, [2]int{macro, macro})
		}
	}
	for _, c := range (&conflictFinder{layout: l}).conflicts(len(l.pos) * l.maxConflicts()) {
		pair := [2]int{f.movable[c.macro], f.movable[c.macro]}
		if c.other != l.ground() {
			pair[1] = f.movable[c.other]
		}
		if present[pair[0]] && present[pair[1]] {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// Return takes the given macros of a legal placement back to their earlier places, wherever that is legal,
// until ctx ends.
func (f *Floor) Return(ctx context.Context, at, earlier []geom.Placement, macros []int) []geom.Placement {
	at = slices.Clone(at)
	for returned := true; returned; {
		returned = false
		for _, i := range macros {
			if current := at[i]; current != earlier[i] && ctx.Err() == nil {
				at[i] = earlier[i]
				if f.Legal(at) {
					returned = true
				} else {
					at[i] = current
				}
			}
		}
	}
	return at
}
