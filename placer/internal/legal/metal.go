package legal

import (
	"cmp"
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// maxCoverBoxes is the most boxes that stand for one class of a macro's metal. Higher: a tighter cover that forbids
// fewer positions, and more zones to test.
const maxCoverBoxes = 8

// metal approximates the metal of a master, in orientation N, by a few boxes that contain it: a cover. In this file a
// shape is a rectangle of metal (problem.Shape).
type metal struct {
	shapes []problem.Shape
	// overhang covers the parts outside the true outline.
	overhang []box
	outline  []box
	covers   map[metalClass][]box
}

// metalClass is the part of a macro's metal that some fixed metal must not touch: all shapes on a layer, or for a
// routing blockage only the signal pins.
type metalClass struct {
	layer    int
	onlyPins bool
}

// master is a map key that is equal for macros that share their size and their slices of metal and parts.
type master struct {
	size          geom.Point
	firstShape    *problem.Shape
	firstPart     *geom.Rect
	shapes, parts int
}

func masterOf(m *problem.Macro) master {
	return master{m.Size, first(m.Metal), first(m.Parts), len(m.Metal), len(m.Parts)}
}

// first is the address of a slice's first element, or nil. It identifies a shared slice in a map key.
func first[T any](list []T) *T {
	if len(list) == 0 {
		return nil
	}
	return &list[0]
}

// metalOf is computed once for each master.
func (b *builder) metalOf(m *problem.Macro) *metal {
	key := masterOf(m)
	if b.metals[key] == nil {
		outline := boxesOf(problem.Outline(m, geom.Placement{}))
		var outside []box
		for _, shape := range m.Metal {
			if whole := boxOf(shape.Box); !shape.Box.Empty() && !anyContains(outline, &whole) {
				rest := freeSpace{boxes: []box{whole}}
				for _, part := range outline {
					rest.take(part)
				}
				outside = append(outside, rest.boxes...)
			}
		}
		b.metals[key] = &metal{m.Metal, cover(outside), outline, map[metalClass][]box{}}
	}
	return b.metals[key]
}

// coverOf is the cover of the shapes of one class.
func (m *metal) coverOf(s metalClass) []box {
	if _, known := m.covers[s]; !known {
		var boxes []box
		for _, shape := range m.shapes {
			if shape.Layer == s.layer && !shape.Box.Empty() && (!s.onlyPins || shape.Kind == problem.SignalPin) {
				boxes = append(boxes, boxOf(shape.Box))
			}
		}
		m.covers[s] = cover(boxes)
	}
	return m.covers[s]
}

// A layer whose cover fills at least filledShare of the outline counts as full: fixed metal should stay out of its
// openings too. Lower: more clearance, and fewer positions.
const filledShare = 0.75

// solidCoverOf is coverOf, but includes the whole outline if the layer counts as full.
func (m *metal) solidCoverOf(s metalClass) []box {
	var filled, whole float64
	for _, part := range m.outline {
		whole += part.area()
		for _, b := range m.coverOf(s) {
			if b.overlaps(&part) {
				filled += b.intersect(part).area()
			}
		}
	}
	if s.onlyPins || filled < filledShare*whole {
		return m.coverOf(s)
	}
	return append(slices.DeleteFunc(slices.Clone(m.coverOf(s)), func(b box) bool { return anyContains(m.outline, &b) }), m.outline...)
}

// cover returns at most maxCoverBoxes boxes that contain all the given ones. It adds them from the largest down. It
// merges the pair whose bounding box adds the least area whenever there are too many, or if that adds no area. It
// reorders its argument.
func cover(boxes []box) (kept []box) {
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.area(), a.area()) })
	for k := range boxes {
		if anyContains(kept, &boxes[k]) {
			continue
		}
		kept = append(kept, boxes[k])
		for {
			i, j, waste := closestPair(kept)
			if waste > 0 && len(kept) <= maxCoverBoxes {
				break
			}
			kept[i] = kept[i].union(kept[j])
			kept = slices.Delete(kept, j, j+1)
		}
	}
	return kept
}

// closestPair finds the two boxes whose bounding box adds the least area to them, and that area.
func closestPair(boxes []box) (i, j int, least float64) {
	least = math.Inf(1)
	for n, b := range boxes {
		for m, a := range boxes[:n] {
			waste := a.union(b).area() - a.area() - b.area()
			if a.overlaps(&b) {
				waste += a.intersect(b).area()
			}
			if waste < least {
				i, j, least = m, n, waste
			}
		}
	}
	return i, j, least
}

// fixedMetalGroup is the fixed metal that one class of each macro's metal must not touch.
type fixedMetalGroup struct {
	metalClass
	boxes   []box
	spacing int64
}

// groupFixedMetal fills fixedMetal with the shapes that the metal of a macro in the core can reach.
func (b *builder) groupFixedMetal() {
	reachable := b.core
	for _, i := range b.movable {
		for _, piece := range problem.Pieces(&b.design.Macros[i], geom.Placement{}) {
			size := vec{piece.Macro.Size.X, piece.Macro.Size.Y}
			for _, over := range b.metalOf(piece.Macro).overhang {
				beyond := max(-over.lo[xAxis], -over.lo[yAxis], over.hi[xAxis]-size[xAxis], over.hi[yAxis]-size[yAxis])
				reachable = reachable.union(b.core.grow(beyond, beyond))
			}
		}
	}
	for _, shape := range b.design.Metal {
		fixed := boxOf(shape.Box)
		class := metalClass{shape.Layer, shape.Kind == problem.Obstruction}
		// Metal that touches is a short too, so a layer that states no spacing gets half its pitch.
		spacing := cmp.Or(b.design.Layers[shape.Layer].Spacing, b.design.Layers[shape.Layer].Pitch/2)
		if near := fixed.grow(spacing, spacing); shape.Kind == problem.Planned || shape.Box.Empty() || !near.overlaps(&reachable) {
			continue
		}
		k := slices.IndexFunc(b.fixedMetal, func(f fixedMetalGroup) bool { return f.metalClass == class })
		if k < 0 {
			k = len(b.fixedMetal)
			b.fixedMetal = append(b.fixedMetal, fixedMetalGroup{metalClass: class, spacing: spacing})
		}
		b.fixedMetal[k].boxes = append(b.fixedMetal[k].boxes, fixed)
	}
}

// appendMetalZones adds the corners in a window that put a macro's shapes on fixed metal, or, withSpacing, too near it.
func (b *builder) appendMetalZones(zones []zone, pieces []problem.Piece, window box, withSpacing bool) []zone {
	for _, fixed := range b.fixedMetal {
		var own []box
		for _, piece := range pieces {
			if m := b.metalOf(piece.Macro); withSpacing {
				own = appendLocated(own, m.solidCoverOf(fixed.metalClass), piece)
			} else {
				own = appendLocated(own, m.coverOf(fixed.metalClass), piece)
			}
		}
		for k := 0; withSpacing && k < len(own); k++ {
			own[k] = own[k].grow(fixed.spacing, fixed.spacing)
		}
		zones = appendOverlapZones(zones, own, fixed.boxes, vec{}, window, 0)
	}
	return zones
}
