package sizing

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// pins moves the placed IO pins with the die's edges, and knows what length of edge the unplaced ones need.
type pins struct {
	// die and margin are the DEF's own die, and the space between it and the core.
	die    geom.Rect
	margin geom.Margin
	// sides has the ports on each settings.Side, in their order along it.
	sides [4][]port
	// unplaced counts the pins that have no place yet. spacing has, for each side, the length of boundary that one of
	// them takes, or 0 if no layer gives a pitch.
	unplaced int
	spacing  [4]float64
	// closed marks the sides that the setting "closed_edge" closes to IO pins.
	closed [4]bool
}

// port is one placed shape of an IO pin.
type port struct {
	// pin and index find it among the design's pins and their ports.
	pin, index int
	// metal has the indices of its shapes in the pin's PinMetal.
	metal []int
	layer string
	// along is its middle, as a coordinate along its side.
	along int64
	// The port moves by multiples of step, and so stays on a track. gap is the distance that it wants from the next port
	// of its layer.
	step, gap int64
}

// maxPinDepthShare is how far a pin may reach into the core and still count as on the edge, as a share of the die's
// longer side.
const maxPinDepthShare = 0.02

// newPins sorts the placed ports onto the sides of the die. It hands the ports that lie on the pad ring to f.ring.
func newPins(f *floorplan, library *lefdef.Library, s *settings.Settings) (*pins, error) {
	spacing, err := freePinSpacing(library, s.PinLayers, f.units)
	if err != nil {
		return nil, err
	}
	p := &pins{die: f.die, margin: f.margin, spacing: spacing, closed: closedSides(s)}
	for i, pin := range f.def.Pins {
		placed := false
		for k, given := range pin.Ports {
			if given.Status == lefdef.Unplaced {
				continue
			}
			placed = true
			side, onEdge := p.sideOf(geom.Rect(given.Box))
			low, high := alongSide(side, geom.Rect(given.Box))
			step := cmp.Or(f.trackStep(given.Layer, isVertical(side)), library.Grid.Units(f.units), 1)
			pitch := step
			if k := slices.IndexFunc(library.Layers, func(l lefdef.Layer) bool { return l.Name == given.Layer }); k >= 0 {
				pitch = max(library.Layers[k].Pitch.Units(f.units).X, library.Layers[k].Pitch.Units(f.units).Y)
			}
			switch found := (port{i, k, metalIn(given.Box, f.def.PinMetal[i]), given.Layer, (low + high) / 2, step, max(2*pitch, high-low+pitch)}); {
			case f.ring.adopt(found, geom.Rect(given.Box), onEdge):
			case onEdge:
				p.sides[side] = append(p.sides[side], found)
			default:
				return nil, cannotResize(fmt.Sprintf("a floorplan with the pin %s (%s:%d), which does not lie at one edge of the die",
					pin.Name, f.def.File, pin.Line), addLater)
			}
		}
		if !placed && !pin.Use.Supply() {
			p.unplaced++
		}
	}
	for _, ports := range p.sides {
		slices.SortStableFunc(ports, func(a, b port) int { return cmp.Compare(a.along, b.along) })
	}
	return p, nil
}

// pinPitches is the length of edge that an unplaced pin takes on its layer, in pitches. OpenROAD's place_pins keeps
// pins two tracks apart, and 10% is added as a reserve.
const pinPitches = 2.2

// freePinSpacing is the length that one unplaced pin needs on each side. Horizontal layers serve the left and the right
// side, and vertical ones the others. names are the layers of the setting "pin_layers". If there are none, each side
// has one layer of the median pitch.
func freePinSpacing(library *lefdef.Library, names []string, units int64) (spacing [4]float64, _ error) {
	var pitches []int64
	var known []string
	var tracksPerUnit [4]float64
	for _, layer := range library.Layers {
		if layer.Type != "ROUTING" || layer.Backside {
			continue
		}
		pitch := layer.Pitch.Units(units)
		known = append(known, layer.Name)
		pitches = append(pitches, max(pitch.X, pitch.Y))
		switch {
		case !slices.Contains(names, layer.Name) || min(pitch.X, pitch.Y) <= 0:
		case layer.Direction == "HORIZONTAL":
			tracksPerUnit[settings.Left] += 1 / float64(pitch.Y)
		default:
			tracksPerUnit[settings.Bottom] += 1 / float64(pitch.X)
		}
	}
	slices.Sort(pitches)
	unknown := slices.IndexFunc(names, func(name string) bool { return !slices.Contains(known, name) })
	switch {
	case unknown >= 0:
		return spacing, fmt.Errorf("pin_layers: found %q, expected a routing layer of the LEFs: %s", names[unknown], words.List(known, 30))
	case names != nil && min(tracksPerUnit[settings.Left], tracksPerUnit[settings.Bottom]) == 0:
		return spacing, fmt.Errorf("pin_layers: found %s, expected a horizontal and a vertical layer that have a PITCH", words.List(names, 30))
	}
	for side := range spacing {
		if names != nil {
			spacing[side] = pinPitches / tracksPerUnit[side%2]
		} else if pitches != nil {
			spacing[side] = pinPitches * float64(pitches[len(pitches)/2])
		}
	}
	return spacing, nil
}

// trackStep is the largest step of a layer's tracks in one direction, or 0 if it has none.
func (f *floorplan) trackStep(layer string, horizontal bool) (step int64) {
	for _, t := range f.tracks {
		if t.Horizontal == horizontal && slices.Contains(t.Layers, layer) {
			step = max(step, t.Step)
		}
	}
	return step
}

func isVertical(side settings.Side) bool { return side == settings.Left || side == settings.Right }

func alongSide(side settings.Side, box geom.Rect) (low, high int64) {
	if isVertical(side) {
		return box.Y0, box.Y1
	}
	return box.X0, box.X1
}

func nearestSide(die, box geom.Rect) settings.Side {
	gaps := []int64{box.X0 - die.X0, box.Y0 - die.Y0, die.X1 - box.X1, die.Y1 - box.Y1}
	return settings.Side(slices.Index(gaps, slices.Min(gaps)))
}

// sideOf is the side of the die that is nearest to a pin's box. The pin is on that edge if it is not deep in the core,
// and covers less than half of the side.
func (p *pins) sideOf(box geom.Rect) (side settings.Side, onEdge bool) {
	die, m := p.die, p.margin
	side = nearestSide(die, box)
	depth := []int64{box.X1 - die.X0 - m.Left, box.Y1 - die.Y0 - m.Bottom, die.X1 - box.X0 - m.Right, die.Y1 - box.Y0 - m.Top}[side]
	low, high := alongSide(side, box)
	start, end := alongSide(side, die)
	return side, !die.Empty() && float64(depth) <= maxPinDepthShare*float64(max(die.Width(), die.Height())) && 2*(high-low) < end-start
}

// fit reports whether all pins have room on a die.
func (p *pins) fit(die geom.Rect) bool {
	room := 0.0
	for side, ports := range p.sides {
		if p.spread(settings.Side(side), die) == nil && len(ports) > 0 {
			return false
		}
		start, end := alongSide(settings.Side(side), die)
		for _, placed := range ports {
			end -= placed.gap
		}
		if !p.closed[side] && end > start {
			room += float64(end-start) / max(p.spacing[side], 1)
		}
	}
	return room >= float64(p.unplaced)
}

// spread gives the coordinate of each port along a side of a new die. It scales the old coordinates, and pushes apart
// the ports that come too close. It returns nil if they do not fit.
func (p *pins) spread(side settings.Side, die geom.Rect) []int64 {
	ports := p.sides[side]
	if len(ports) == 0 {
		return nil
	}
	oldStart, oldEnd := alongSide(side, p.die)
	start, end := alongSide(side, die)
	places := make([]int64, len(ports))
	for i, port := range ports {
		places[i] = start + int64(float64(port.along-oldStart)*float64(end-start)/float64(oldEnd-oldStart))
	}
	// The corners are kept as clear as they were, up to the margin and the port's own gap.
	first, last := ports[0], ports[len(ports)-1]
	corner := max(p.margin.Left, p.margin.Bottom, p.margin.Right, p.margin.Top)
	lowest := start + min(first.along-oldStart, corner+first.gap)
	highest := end - min(oldEnd-last.along, corner+last.gap)
	push(ports, places, lowest, +1)
	push(ports, places, highest, -1)
	if places[0] < lowest {
		return nil
	}
	return places
}

// push goes through the ports from a bound, upward for direction +1 and downward for -1. It moves each port on until it
// is clear of those before it.
func push(ports []port, places []int64, bound, direction int64) {
	lastOn := map[string]int{}
	for n := range ports {
		i := n
		if direction < 0 {
			i = len(ports) - 1 - n
		}
		// Going down is going up with all signs changed.
		oldPlace := direction * ports[i].along
		place := max(direction*places[i], direction*bound)
		keepFrom := func(k int, gap int64) {
			place = max(place, direction*places[k]+min(oldPlace-direction*ports[k].along, gap))
		}
		if n > 0 {
			keepFrom(i-int(direction), 1)
		}
		if k, found := lastOn[ports[i].layer]; found {
			keepFrom(k, max(ports[i].gap, ports[k].gap))
		}
		places[i] = direction * alignUp(place, oldPlace, ports[i].step)
		lastOn[ports[i].layer] = i
	}
}

// move puts the ports on the edges of def's die, on which they must fit. It writes to def's pins.
func (p *pins) move(def *lefdef.Design) {
	die := geom.Rect(def.Die.Bounds())
	outward := outwardShifts(p.die, die)
	for side, ports := range p.sides {
		for i, place := range p.spread(settings.Side(side), die) {
			ports[i].move(def, shiftOn(settings.Side(side), place-ports[i].along, outward[side]))
		}
	}
}

// outwardShifts is how far each edge moves from one die to another. The lower-left corner stays.
func outwardShifts(from, to geom.Rect) [4]int64 {
	return [4]int64{settings.Right: to.X1 - from.X1, settings.Top: to.Y1 - from.Y1}
}

// shiftOn is a shift along a side and across it.
func shiftOn(side settings.Side, along, across int64) lefdef.Point {
	if isVertical(side) {
		return lefdef.Point{X: across, Y: along}
	}
	return lefdef.Point{X: along, Y: across}
}

// move shifts the port and its metal in def.
func (p port) move(def *lefdef.Design, by lefdef.Point) {
	for _, k := range p.metal {
		metal := &def.PinMetal[p.pin][k]
		*metal = lefdef.Metal{Layer: metal.Layer, Box: shifted(metal.Box, by)}
	}
	moved := &def.Pins[p.pin].Ports[p.index]
	moved.At = lefdef.Point{X: moved.At.X + by.X, Y: moved.At.Y + by.Y}
	moved.Box = shifted(moved.Box, by)
}

// metalIn lists the shapes that lie in a port's box.
func metalIn(box lefdef.Rect, shapes []lefdef.Metal) (indices []int) {
	for k, metal := range shapes {
		if geom.Rect(box).Contains(geom.Rect(metal.Box)) {
			indices = append(indices, k)
		}
	}
	return indices
}

func shifted(box lefdef.Rect, by lefdef.Point) lefdef.Rect {
	return lefdef.Rect{X0: box.X0 + by.X, Y0: box.Y0 + by.Y, X1: box.X1 + by.X, Y1: box.Y1 + by.Y}
}
