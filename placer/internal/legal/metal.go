package legal

import (
	"cmp"
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
)

// mostCovers is the number of boxes that stand for a macro's shapes of one kind. Fewer shapes are taken as they are.
const mostCovers = 8

// metal sums up the shapes of a master, as drawn, in a few boxes that cover them.
type metal struct {
	shapes []problem.Shape
	// overhang covers the parts outside the true outline.
	overhang []box
	outline  []box
	covers   map[sheet][]box
}

// sheet is the shapes of one layer that a kind of fixed metal keeps off: a routing blockage only the signal pins.
type sheet struct {
	layer    int
	onlyPins bool
}

// master tells the macros that share their shapes and outline.
type master struct {
	size          geom.Point
	firstShape    *problem.Shape
	firstPart     *geom.Rect
	shapes, parts int
}

func masterOf(m *problem.Macro) master {
	return master{m.Size, first(m.Metal), first(m.Parts), len(m.Metal), len(m.Parts)}
}

func first[T any](list []T) *T {
	if len(list) == 0 {
		return nil
	}
	return &list[0]
}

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
		b.metals[key] = &metal{m.Metal, cover(outside), outline, map[sheet][]box{}}
	}
	return b.metals[key]
}

func (m *metal) on(s sheet) []box {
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

// filledShare of its outline makes a layer the macro's own: its edges and slots are no place for other metal.
const filledShare = 0.75

// roomyOn is on, but with the whole outline if the shapes all but fill it.
func (m *metal) roomyOn(s sheet) []box {
	var filled, whole float64
	for _, part := range m.outline {
		whole += part.area()
		for _, b := range m.on(s) {
			if b.overlaps(&part) {
				filled += b.intersect(part).area()
			}
		}
	}
	if s.onlyPins || filled < filledShare*whole {
		return m.on(s)
	}
	return append(slices.DeleteFunc(slices.Clone(m.on(s)), func(b box) bool { return anyContains(m.outline, &b) }), m.outline...)
}

// cover is at most mostCovers boxes that hold all the given ones. It takes them in from the largest down, and joins the
// two whose bounding box adds least area whenever there are too many, or that adds none. It reorders the boxes.
func cover(boxes []box) (kept []box) {
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.area(), a.area()) })
	for k := range boxes {
		if anyContains(kept, &boxes[k]) {
			continue
		}
		kept = append(kept, boxes[k])
		for {
			i, j, waste := closestPair(kept)
			if waste > 0 && len(kept) <= mostCovers {
				break
			}
			kept[i] = kept[i].union(kept[j])
			kept = slices.Delete(kept, j, j+1)
		}
	}
	return kept
}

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

// fixedSheet is the fixed metal that keeps off one sheet of each macro.
type fixedSheet struct {
	sheet
	boxes   []box
	spacing int64
}

// sortFixedMetal keeps the fixed metal that a macro in the core can reach.
func (b *builder) sortFixedMetal() {
	within := b.core
	for _, i := range b.movable {
		for _, piece := range problem.Pieces(&b.design.Macros[i], geom.Placement{}) {
			size := vec{piece.Macro.Size.X, piece.Macro.Size.Y}
			for _, over := range b.metalOf(piece.Macro).overhang {
				beyond := max(-over.lo[xAxis], -over.lo[yAxis], over.hi[xAxis]-size[xAxis], over.hi[yAxis]-size[yAxis])
				within = within.union(b.core.grow(beyond, beyond))
			}
		}
	}
	for _, shape := range b.design.Metal {
		fixed, on := boxOf(shape.Box), sheet{shape.Layer, shape.Kind == problem.Obstruction}
		// Metal that touches is a short too, so a layer that states no spacing gets half its pitch.
		spacing := cmp.Or(b.design.Layers[shape.Layer].Spacing, b.design.Layers[shape.Layer].Pitch/2)
		if near := fixed.grow(spacing, spacing); shape.Kind == problem.Planned || shape.Box.Empty() || !near.overlaps(&within) {
			continue
		}
		k := slices.IndexFunc(b.fixedMetal, func(f fixedSheet) bool { return f.sheet == on })
		if k < 0 {
			k, b.fixedMetal = len(b.fixedMetal), append(b.fixedMetal, fixedSheet{sheet: on, spacing: spacing})
		}
		b.fixedMetal[k].boxes = append(b.fixedMetal[k].boxes, fixed)
	}
}

// appendMetalZones adds the corners in a window that put a macro's shapes on fixed metal, or with roomy near it.
func (b *builder) appendMetalZones(zones []zone, pieces []problem.Piece, window box, roomy bool) []zone {
	for _, fixed := range b.fixedMetal {
		var own []box
		for _, piece := range pieces {
			if m := b.metalOf(piece.Macro); roomy {
				own = appendLocated(own, m.roomyOn(fixed.sheet), piece)
			} else {
				own = appendLocated(own, m.on(fixed.sheet), piece)
			}
		}
		for k := 0; roomy && k < len(own); k++ {
			own[k] = own[k].grow(fixed.spacing, fixed.spacing)
		}
		zones = appendHits(zones, own, fixed.boxes, vec{}, window, 0)
	}
	return zones
}
