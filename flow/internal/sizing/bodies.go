package sizing

import (
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/relations"
	"dualplace/flow/internal/settings"
	"dualplace/internal/num"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// body is what is packed as one rectangle: a macro, a rigid group of macros, or a line of aligned ones.
type body struct {
	macros []int
	// size includes the halos, and the distance from the core's edge that a "places" rule asks for.
	size geom.Point
	// area is the area of the macros with their halos. cutArea is the area in which they remove rows, which the cells
	// lose.
	area, cutArea float64
}

// bodiesOf groups the movable macros into bodies. The margin is how far rows are cut around a macro, and site is the
// size of a site.
func bodiesOf(d *design.Design, margin, site geom.Point) ([]body, error) {
	groups, err := d.RigidGroups()
	if err != nil {
		return nil, err
	}
	grouped := make([]bool, len(d.Macros))
	for _, group := range groups {
		for _, i := range group.Macros {
			grouped[i] = true
		}
	}
	for i := range d.Macros {
		if !grouped[i] {
			groups = append(groups, relations.Group{Macros: []int{i}, At: make([]geom.Placement, 1)})
		}
	}
	var bodies []body
	for _, group := range groups {
		if !slices.ContainsFunc(group.Macros, func(i int) bool { return d.Problem.Macros[i].Fixed }) {
			bodies = append(bodies, rigidBody(d.Problem.Macros, group, margin, site))
		}
	}
	rigid := slices.Clone(bodies)
	for _, line := range linesOf(d) {
		bodies = lineUp(bodies, rigid, line)
	}
	for _, place := range d.Places {
		makeRoomFor(place, bodies, d.Problem.Macros)
	}
	return bodies, nil
}

func rigidBody(macros []placer.Macro, group relations.Group, margin, site geom.Point) body {
	b := body{macros: group.Macros}
	var box, cutBox geom.Rect
	for k, i := range group.Macros {
		outline, halo := group.At[k].Outline(macros[i].Size), group.At[k].Orient.Margin(macros[i].Halo)
		footprint := outline.Grow(halo)
		// A row or a site that is partly covered is lost whole.
		cut := outline.Grow(geom.Margin{
			Left: max(halo.Left, margin.X), Right: max(halo.Right, margin.X) + site.X,
			Bottom: max(halo.Bottom, margin.Y), Top: max(halo.Top, margin.Y) + site.Y,
		})
		if k == 0 {
			box, cutBox = footprint, cut
		}
		box, cutBox = box.Union(footprint), cutBox.Union(cut)
		b.area += footprint.Area()
		b.cutArea += cut.Area()
	}
	// The halos of macros that abut lie over each other.
	b.area, b.cutArea = min(b.area, box.Area()), min(b.cutArea, cutBox.Area())
	b.size = geom.Point{X: box.Width(), Y: box.Height()}
	return b
}

// linesOf lists the sets of macros that must stand in one line: the alignments, and the macros that "places" rules hold
// at the same distance from the same edge or centre of the core.
func linesOf(d *design.Design) []relations.Alignment {
	type coreOffset struct {
		axis  int
		mark  settings.Mark
		inset int64
	}
	lines := slices.Clone(d.Alignments)
	lineAt := map[coreOffset]int{}
	for _, place := range d.Places {
		at := coreOffset{place.Axis, place.Mark, place.Inset()}
		if _, known := lineAt[at]; !known {
			lineAt[at] = len(lines)
			lines = append(lines, relations.Alignment{Axis: place.Axis})
		}
		line := &lines[lineAt[at]]
		line.Macros = append(line.Macros, place.Macros...)
	}
	return lines
}

func (b body) hasAny(macros []int) bool {
	return slices.ContainsFunc(b.macros, func(i int) bool { return slices.Contains(macros, i) })
}

// lineUp replaces the bodies of an alignment by one. Its length is the sum over the rigid bodies, as they were before
// any line was joined, so that lines which cross do not add to each other's length.
func lineUp(bodies, rigid []body, alignment relations.Alignment) []body {
	var line body
	for _, b := range rigid {
		switch {
		case !b.hasAny(alignment.Macros):
		case alignment.Axis == 0:
			line.size.Y += b.size.Y
		default:
			line.size.X += b.size.X
		}
	}
	bodies = slices.DeleteFunc(bodies, func(b body) bool {
		if !b.hasAny(alignment.Macros) {
			return false
		}
		line.macros = append(line.macros, b.macros...)
		line.area += b.area
		line.cutArea += b.cutArea
		line.size = geom.Point{X: max(line.size.X, b.size.X), Y: max(line.size.Y, b.size.Y)}
		return true
	})
	if line.macros == nil {
		return bodies
	}
	return append(bodies, line)
}

// makeRoomFor lengthens the body of a "places" rule, so that a core which holds the body also has room for the rule's
// inset: its distance from the core's edge or middle.
func makeRoomFor(place relations.Place, bodies []body, macros []placer.Macro) {
	first := &macros[place.Macros[0]]
	macroSize := first.Orients[0].Size(first.Size)
	insetRoom := place.Inset()
	if place.Mark == settings.Middle {
		insetRoom = 2 * num.Abs(insetRoom)
	}
	for k := range bodies {
		switch size := &bodies[k].size; {
		case !bodies[k].hasAny(place.Macros):
		case place.Axis == 0:
			size.X = max(size.X, macroSize.X+insetRoom)
		default:
			size.Y = max(size.Y, macroSize.Y+insetRoom)
		}
	}
}

// maxPeriodSteps bounds the period of a macro's tracks, in multiples of the widest pitch. Where the common period of
// the layers is longer, that pitch is used.
const maxPeriodSteps = 8

// withRoomForTracks lengthens a body by the distance that it may have to move until its pins are on tracks. It adds
// nothing along a side of the core that the settings give, since the room may not be there.
func (b body) withRoomForTracks(p *placer.Problem, s *settings.Settings) body {
	// period and widest (the largest track step) are indexed by axis. Horizontal tracks constrain y, which is axis 1.
	period, widest := [2]int64{1, 1}, [2]int64{}
	onLayer := make([]bool, len(p.Layers))
	for _, i := range b.macros {
		for _, pin := range p.Macros[i].TrackPins {
			onLayer[pin.Layer] = true
		}
	}
	for i, layer := range p.Layers {
		axis := 0
		if layer.Horizontal {
			axis = 1
		}
		for k := 0; k < len(layer.Tracks) && onLayer[i]; k++ {
			step := layer.Tracks[k].Step
			widest[axis] = max(widest[axis], step)
			period[axis] *= step / num.GCD(period[axis], step)
			if period[axis] > maxPeriodSteps*widest[axis] {
				period[axis] = widest[axis]
			}
		}
	}
	before := area(b.size)
	if widest[0] > 0 && s.Width == 0 && (s.Aspect == 0 || s.Height == 0) {
		b.size.X += period[0]
	}
	if widest[1] > 0 && s.Height == 0 && (s.Aspect == 0 || s.Width == 0) {
		b.size.Y += period[1]
	}
	b.area *= area(b.size) / before
	return b
}
