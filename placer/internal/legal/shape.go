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
	// rectangular reports that the geometry is just the one footprint box, as it is for most macros.
	rectangular bool
	outline     box
	// reach holds the geometry, and half of the widest forbidden strip to each side. Macros whose reaches do not
	// overlap cannot break a rule together, except an alignment.
	reach box
	// bounds are the corners that keep the macro inside the core and the bounding boxes of its fences, and that obey its
	// relations (problem.Tie) to fixed things.
	bounds box
	// keepouts are the Floor's keepouts that apply to this macro.
	keepouts []box
	// fenceKeepouts keep the outline out: other macros' fences, and what its own fences leave open of their bounding box.
	fenceKeepouts []box
	// forbidden are the other corners that fixed things rule out, such as those that put the macro's metal on fixed
	// metal.
	forbidden []box
	// unrestricted is a box of corners that meets none of forbidden. Most of those lie along the core's edge, so
	// searches inside this box can skip them.
	unrestricted box
	// lines are the macro's alignments on each axis.
	lines [2]line
	// tiers are the lattices from tracks.Tiers for each axis, the best first.
	tiers [2][]*diffcon.Lattice
	// onTrack is the first tier of each axis, or the grid where that tier has no room even with no other movable macro
	// placed.
	onTrack mesh
	// fits reports that the shape has room in the core when it is alone.
	fits bool
	geometry
}

// isSimple reports that the shape is rectangular, and has no forbidden corners and no alignment.
func (s *shape) isSimple() bool {
	return s.rectangular && len(s.forbidden) == 0 && s.lines == [2]line{}
}

func (s *shape) occupiesSameSpace(other *shape) bool {
	return s == other || s.body == other.body && s.rectangular && other.rectangular && slices.Equal(s.forbidden, other.forbidden)
}

// ruleKey is equal for macros that every rule treats alike.
type ruleKey struct {
	master          master
	halo            geom.Margin
	supply          geom.Rect
	firstPin        *problem.TrackPin
	pins            int
	orients, fences string
	fedPins         string
	mayOverlap      bool
	fusion          *problem.Fusion
	lines           [2]line
	window          box
}

// fedPins identifies the shapes of the pins that straps name. As with a macro's metal, copies share the slices.
func fedPins(m *problem.Macro, straps []problem.Strap) (key string) {
	for _, s := range straps {
		shapes := m.SupplyPins[s.Pin]
		key += fmt.Sprintf("%p %d,", first(shapes), len(shapes))
	}
	return key
}

// addShapes gives macros that are alike in every rule the same shapes, which marks them as exchangeable.
func (b *builder) addShapes() {
	known := map[ruleKey][]*shape{}
	for _, i := range b.movable {
		m := &b.design.Macros[i]
		key := ruleKey{
			master: masterOf(m), halo: m.Halo, supply: m.Supply, firstPin: first(m.TrackPins), pins: len(m.TrackPins),
			orients: string(m.Orients), fences: fmt.Sprint(fencesOf(b.design.Regions, i)),
			mayOverlap: m.MayOverlap, fusion: problem.FusionOf(m), fedPins: fedPins(m, b.design.Straps),
		}
		key.lines, key.window = b.linesAndWindow(i)
		if known[key] == nil {
			shapes := b.newShapes(i, &key)
			known[key] = shapes
			if slices.ContainsFunc(shapes, func(s *shape) bool { return !s.isSimple() }) {
				b.hasSpecialShapes = true
			} else if len(b.design.Straps) == 0 && len(m.Parts) == 0 && shapes[0].overhang == nil {
				// No rule depends on this master's metal, so it is alike with others of its size.
				bare := key
				bare.master = master{size: m.Size}
				if known[bare] == nil {
					known[bare] = shapes
				}
				known[key] = known[bare]
			}
		}
		b.shapes = append(b.shapes, known[key])
	}
}

// newShapes makes a shape for each allowed orientation of a macro.
func (b *builder) newShapes(macro int, key *ruleKey) (shapes []*shape) {
	m := &b.design.Macros[macro]
	orients := m.Orients
	if len(orients) == 0 {
		orients = []geom.Orient{geom.N}
	}
	// The spacing from fixed metal is given up only if the macro fits nowhere with it.
	for _, withSpacing := range []bool{true, false} {
		shapes = shapes[:0]
		for _, orient := range orients {
			s := b.newShape(m, orient)
			s.lines = key.lines
			s.bounds = s.bounds.intersect(key.window)
			b.addForbidden(s, macro, withSpacing)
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
		body: b.bodyOf(at.Outline(m.Size), orient.Margin(m.Halo)), geometry: b.geometryOf(m, at),
		orient: orient, outline: boxOf(at.Outline(m.Size)), keepouts: b.keepoutsFor(m),
	}
	isOneBox := len(s.footprints) == 1 && s.footprints[0] == s.footprint && len(s.bodies) <= 1
	s.rectangular = isOneBox && !s.overhangsHalo() && len(touches(m)) == 0
	s.reach = s.footprint.union(s.rowCut.grow((b.channels.MinWidth+1)/2, 0))
	s.bounds = s.footprint.insideShifts(b.core)
	for _, over := range s.overhang {
		s.reach = s.reach.union(over)
		s.bounds = s.bounds.intersect(over.insideShifts(boxOf(cmp.Or(b.design.Die, b.design.Core))))
	}
	return s
}

// addForbidden records the corners at which a shape breaks a rule with a fence or with fixed metal.
func (b *builder) addForbidden(s *shape, macro int, withSpacing bool) {
	m := &b.design.Macros[macro]
	pieces := problem.Pieces(m, geom.Placement{Orient: s.orient})
	zones := b.applyFences(s, macro, pieces)
	if !m.MayOverlap {
		zones = b.appendMetalZones(zones, pieces, s.bounds, withSpacing)
	}
	for k := range b.fixed {
		if fixed := &b.fixed[k]; (!s.rectangular || fixed.overhangsHalo()) && !slices.Contains(touches(m), fixed.index) {
			zones = s.appendOverhangZones(zones, &fixed.geometry, vec{}, s.bounds, 0)
		}
	}
	s.unrestricted = s.bounds
	for _, z := range zones {
		// As with keepouts, a side beyond the bounds is no way out.
		s.forbidden = appendKeepout(s.forbidden, z.box, s.bounds.grow(1, 1))
		s.unrestricted = s.unrestricted.largestPartOutside(z.box)
	}
}

// chooseMesh sets the shape's tiers, onTrack and fits.
func (b *builder) chooseMesh(s *shape, m *problem.Macro) {
	var best mesh
	for axis := range s.tiers {
		s.tiers[axis] = tracks.Tiers(b.design, m, s.orient, axis == yAxis, b.grid)
		best[axis] = s.tiers[axis][0]
		// Aligned macros may have no on-track position in common. They are moved onto tracks once the layout is legal.
		if s.lines[axis].number != 0 {
			best[axis] = b.grid
		}
	}
	middle := pointBox(best.nearest(s.bounds.middle()))
	if s.bounds.contains(&middle) && len(b.appendFixedZones(nil, s, middle, false)) == 0 {
		s.onTrack, s.fits = best, true
		return
	}
	zones := b.appendFixedZones(nil, s, s.bounds, false)
	for _, candidate := range []mesh{best, {b.grid, best[yAxis]}, {best[xAxis], b.grid}, {b.grid, b.grid}} {
		s.onTrack = candidate
		_, s.fits = nearestFree(candidate, s.bounds, zones, goalAt(s.bounds.lo))
		if s.fits {
			break
		}
	}
}
