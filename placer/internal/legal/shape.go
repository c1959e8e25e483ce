package legal

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/tracks"
)

// shape is a movable macro in one orientation. Its boxes are relative to its corner.
type shape struct {
	body
	orient geom.Orient
	// plain reports that the figure is just the foot, as it is for most macros.
	plain   bool
	outline box
	// reach holds the figure, and half of the widest forbidden strip to each side. Macros whose reaches are apart
	// cannot break a rule together, but for their lines.
	reach box
	// bounds are the corners that keep the macro inside the core, the bounding boxes of its fences, and its ties.
	bounds box
	// walls are those of the floor that hold for this macro.
	walls []box
	// fenceWalls keep the outline out: other macros' fences, and the notches of its own.
	fenceWalls []box
	// barred are the other corners that fixed things forbid, such as those that put its metal on theirs.
	// Most of them lie along the core's edge, so that searches within unbarred can pass them over.
	barred   []box
	unbarred box
	lines    [2]line
	// tiers are those of strapTiers, for each axis.
	tiers [2][]*diffcon.Lattice
	// onTrack is the first tier of each axis, or the grid where that tier has no room even with no other macro about.
	onTrack mesh
	// fits reports that the shape has room on the floor when it is alone.
	fits bool
	figure
}

// ordinary reports that nothing but its boxes tells the shape from others.
func (s *shape) ordinary() bool { return s.plain && len(s.barred) == 0 && s.lines == [2]line{} }

func (s *shape) takesRoomOf(other *shape) bool {
	return s == other || s.body == other.body && s.plain && other.plain && slices.Equal(s.barred, other.barred)
}

// kind tells the macros that are alike in every rule.
type kind struct {
	master          master
	halo            geom.Margin
	supply          geom.Rect
	firstPin        *problem.TrackPin
	pins            int
	orients, fences string
	mayOverlap      bool
	fusion          *problem.Fusion
	lines           [2]line
	window          box
}

// addShapes gives macros that are alike in every rule the same shapes, which marks them as exchangeable.
func (b *builder) addShapes() {
	known := map[kind][]*shape{}
	for _, i := range b.movable {
		m := &b.design.Macros[i]
		key := kind{
			master: masterOf(m), halo: m.Halo, supply: m.Supply, firstPin: first(m.TrackPins), pins: len(m.TrackPins),
			orients: string(m.Orients), fences: fmt.Sprint(fencesOf(b.design.Regions, i)),
			mayOverlap: m.MayOverlap, fusion: problem.FusionOf(m),
		}
		if key.lines, key.window = b.tie(i); known[key] == nil {
			shapes := b.newShapes(i, &key)
			known[key] = shapes
			if slices.ContainsFunc(shapes, func(s *shape) bool { return !s.ordinary() }) {
				b.intricate = true
			} else if len(b.design.Straps) == 0 && len(m.Parts) == 0 && shapes[0].overhang == nil {
				// Masters that differ only in metal that meets nothing are alike too.
				bare := key
				if bare.master = (master{size: m.Size}); known[bare] == nil {
					known[bare] = shapes
				}
				known[key] = known[bare]
			}
		}
		b.shapes = append(b.shapes, known[key])
	}
}

func (b *builder) newShapes(macro int, key *kind) (shapes []*shape) {
	m := &b.design.Macros[macro]
	orients := m.Orients
	if len(orients) == 0 {
		orients = []geom.Orient{geom.N}
	}
	// The spacing from fixed metal gives way only if the macro has no room with it.
	for _, roomy := range []bool{true, false} {
		shapes = shapes[:0]
		for _, orient := range orients {
			s := b.newShape(m, orient)
			s.lines, s.bounds = key.lines, s.bounds.intersect(key.window)
			b.bar(s, macro, roomy)
			b.chooseMesh(s, m)
			shapes = append(shapes, s)
		}
		if slices.ContainsFunc(shapes, func(s *shape) bool { return s.fits }) {
			break
		}
	}
	return shapes
}

func (b *builder) newShape(m *problem.Macro, orient geom.Orient) *shape {
	at := geom.Placement{Orient: orient}
	s := &shape{
		body: b.bodyOf(at.Outline(m.Size), orient.Margin(m.Halo)), figure: b.figureOf(m, at),
		orient: orient, outline: boxOf(at.Outline(m.Size)), walls: b.wallsFor(m),
	}
	s.plain = len(s.feet) == 1 && s.feet[0] == s.foot && len(s.bodies) <= 1 && !s.spills() && len(touches(m)) == 0
	s.reach = s.foot.union(s.cut.grow((b.channels.MinWidth+1)/2, 0))
	s.bounds = s.foot.within(b.core)
	for _, over := range s.overhang {
		s.reach = s.reach.union(over)
		s.bounds = s.bounds.intersect(over.within(boxOf(cmp.Or(b.design.Die, b.design.Core))))
	}
	return s
}

// bar forbids a shape the corners that break a rule with a fence or with fixed metal.
func (b *builder) bar(s *shape, macro int, roomy bool) {
	m := &b.design.Macros[macro]
	pieces := problem.Pieces(m, geom.Placement{Orient: s.orient})
	zones := b.fence(s, macro, pieces)
	if !m.MayOverlap {
		zones = b.appendMetalZones(zones, pieces, s.bounds, roomy)
	}
	for k := range b.fixed {
		if fixed := &b.fixed[k]; (!s.plain || fixed.spills()) && !slices.Contains(touches(m), fixed.index) {
			zones = s.appendShorts(zones, &fixed.figure, vec{}, s.bounds, 0)
		}
	}
	s.unbarred = s.bounds
	for _, z := range zones {
		// As with walls, a side beyond the bounds is no way out.
		s.barred, s.unbarred = appendWall(s.barred, z.box, s.bounds.grow(1, 1)), s.unbarred.beside(z.box)
	}
}

func (b *builder) chooseMesh(s *shape, m *problem.Macro) {
	var best mesh
	for axis := range s.tiers {
		s.tiers[axis] = tracks.Tiers(b.design, m, s.orient, axis == yAxis, b.grid)
		// The macros of a line may have no track in common. They find what they have once the layout is legal.
		if best[axis] = s.tiers[axis][0]; s.lines[axis].number != 0 {
			best[axis] = b.grid
		}
	}
	middle := pointBox(best.nearest(s.bounds.middle()))
	if s.bounds.contains(&middle) && len(b.appendFixedZones(nil, s, middle, false)) == 0 {
		s.onTrack, s.fits = best, true
		return
	}
	zones := b.appendFixedZones(nil, s, s.bounds, false)
	for _, s.onTrack = range []mesh{best, {b.grid, best[yAxis]}, {best[xAxis], b.grid}, {b.grid, b.grid}} {
		if _, s.fits = nearestFree(s.onTrack, s.bounds, zones, goalAt(s.bounds.lo)); s.fits {
			break
		}
	}
}
