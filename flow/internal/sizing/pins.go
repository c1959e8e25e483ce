package sizing

import (
	"cmp"
	"fmt"
	"slices"

	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// pins moves the placed IO pins with the die's edges, and knows what length of edge the unplaced ones need.
type pins struct {
	die    geom.Rect
	margin geom.Margin
	// sides has the ports on each settings.Side, in their order along it.
	sides [4][]port
	// unplacedLength is the length of boundary that the unplaced pins take.
	unplacedLength int64
}

// port is one placed shape of an IO pin.
type port struct {
	// pin and index find it among the design's pins and their ports.
	pin, index int
	layer      string
	// along is its middle, as a coordinate along its side.
	along int64
	// The port moves by multiples of step, and so stays on a track. gap is the distance that it wants from the next port
	// of its layer.
	step, gap int64
}

// maxPinDepthShare is how far a pin may reach into the core and still count as on the edge, as a share of the die's
// longer side.
const maxPinDepthShare = 0.02

func newPins(f *floorplan, library *lefdef.Library) (*pins, error) {
	p := &pins{die: f.die, margin: f.margin}
	var unplaced int64
	for i, pin := range f.def.Pins {
		placed := false
		for k, given := range pin.Ports {
			if given.Status == lefdef.Unplaced {
				continue
			}
			placed = true
			side, onEdge := p.sideOf(geom.Rect(given.Box))
			if !onEdge {
				return nil, cannotResize(fmt.Sprintf("a floorplan with the pin %s (%s:%d), which does not lie at one edge of the die",
					pin.Name, f.def.File, pin.Line), addLater)
			}
			low, high := alongSide(side, geom.Rect(given.Box))
			step := cmp.Or(f.trackStep(given.Layer, isVertical(side)), library.Grid.Units(f.units), 1)
			pitch := step
			if k := slices.IndexFunc(library.Layers, func(l lefdef.Layer) bool { return l.Name == given.Layer }); k >= 0 {
				pitch = max(library.Layers[k].Pitch.Units(f.units).X, library.Layers[k].Pitch.Units(f.units).Y)
			}
			p.sides[side] = append(p.sides[side], port{i, k, given.Layer, (low + high) / 2, step, max(2*pitch, high-low+pitch)})
		}
		if !placed && !pin.Use.Supply() {
			unplaced++
		}
	}
	p.unplacedLength = unplaced * freePinSpacing(library, f.units)
	for _, ports := range p.sides {
		slices.SortStableFunc(ports, func(a, b port) int { return cmp.Compare(a.along, b.along) })
	}
	return p, nil
}

// freePinSpacing is the length of edge that one unplaced pin needs: 2.2 times the median pitch of the routing layers.
// OpenROAD's place_pins keeps pins two tracks apart, and a tenth is added to spare.
func freePinSpacing(library *lefdef.Library, units int64) int64 {
	var pitches []int64
	for _, layer := range library.Layers {
		if layer.Type == "ROUTING" && !layer.Backside {
			pitches = append(pitches, max(layer.Pitch.X, layer.Pitch.Y).Units(units))
		}
	}
	if len(pitches) == 0 {
		return 0
	}
	slices.Sort(pitches)
	return pitches[len(pitches)/2] * 22 / 10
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

// sideOf is the side of the die that is nearest to a pin's box. The pin is on that edge if it is not deep in the core,
// and covers less than half of the side.
func (p *pins) sideOf(box geom.Rect) (side settings.Side, onEdge bool) {
	die, m := p.die, p.margin
	gaps := []int64{box.X0 - die.X0, box.Y0 - die.Y0, die.X1 - box.X1, die.Y1 - box.Y1}
	side = settings.Side(slices.Index(gaps, slices.Min(gaps)))
	depth := []int64{box.X1 - die.X0 - m.Left, box.Y1 - die.Y0 - m.Bottom, die.X1 - box.X0 - m.Right, die.Y1 - box.Y0 - m.Top}[side]
	low, high := alongSide(side, box)
	start, end := alongSide(side, die)
	return side, !die.Empty() && float64(depth) <= maxPinDepthShare*float64(max(die.Width(), die.Height())) && 2*(high-low) < end-start
}

// fit reports whether all pins have room on a die.
func (p *pins) fit(die geom.Rect) bool {
	taken := p.unplacedLength
	for side, ports := range p.sides {
		if p.spread(settings.Side(side), die) == nil && len(ports) > 0 {
			return false
		}
		for i := 0; i < len(ports) && p.unplacedLength > 0; i++ {
			taken += ports[i].gap
		}
	}
	return taken <= 2*(die.Width()+die.Height())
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
		was := direction * ports[i].along
		place := max(direction*places[i], direction*bound)
		keepFrom := func(k int, gap int64) { place = max(place, direction*places[k]+min(was-direction*ports[k].along, gap)) }
		if n > 0 {
			keepFrom(i-int(direction), 1)
		}
		if k, found := lastOn[ports[i].layer]; found {
			keepFrom(k, max(ports[i].gap, ports[k].gap))
		}
		places[i] = direction * alignUp(place, was, ports[i].step)
		lastOn[ports[i].layer] = i
	}
}

// move replaces the pins of def by copies on the edges of its die. It reports whether they fit.
func (p *pins) move(def *lefdef.Design) bool {
	die := geom.Rect(def.Die.Bounds())
	if !p.fit(die) {
		return false
	}
	old, oldMetal := def.Pins, def.PinMetal
	def.Pins, def.PinMetal = slices.Clone(old), slices.Clone(oldMetal)
	for i := range old {
		def.Pins[i].Ports, def.PinMetal[i] = slices.Clone(old[i].Ports), slices.Clone(oldMetal[i])
	}
	outward := [4]int64{settings.Right: die.X1 - p.die.X1, settings.Top: die.Y1 - p.die.Y1}
	for side, ports := range p.sides {
		for i, place := range p.spread(settings.Side(side), die) {
			at := ports[i]
			shift := lefdef.Point{X: place - at.along, Y: outward[side]}
			if isVertical(settings.Side(side)) {
				shift.X, shift.Y = shift.Y, shift.X
			}
			moved := &def.Pins[at.pin].Ports[at.index]
			for k, metal := range oldMetal[at.pin] {
				if geom.Rect(moved.Box).Contains(geom.Rect(metal.Box)) {
					def.PinMetal[at.pin][k] = lefdef.Metal{Layer: metal.Layer, Box: shifted(metal.Box, shift)}
				}
			}
			moved.At = lefdef.Point{X: moved.At.X + shift.X, Y: moved.At.Y + shift.Y}
			moved.Box = shifted(moved.Box, shift)
		}
	}
	return true
}

func shifted(box lefdef.Rect, by lefdef.Point) lefdef.Rect {
	return lefdef.Rect{X0: box.X0 + by.X, Y0: box.Y0 + by.Y, X1: box.X1 + by.X, Y1: box.Y1 + by.Y}
}
