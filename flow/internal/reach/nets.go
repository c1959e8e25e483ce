package reach

import (
	"slices"

	"dualplace/placer"
	"dualplace/placer/geom"
)

// Net is what a wire must join.
type Net struct {
	// Pins has the shapes of each pin whose place is known.
	Pins [][]placer.Shape
	// ToCells marks a net that also goes to something out in the open, and ToRim one that goes to an IO pin yet to be placed.
	ToCells, ToRim bool
}

// Sealed lists the pins that are cut off from the rest of the net. Pins that meet need no wire, and a wire may go on
// from any shape of a pin.
func (s *Space) Sealed(net Net) []int {
	if !slices.ContainsFunc(net.Pins, func(pin []placer.Shape) bool { return !s.leadsToLargest(pin) }) {
		return nil
	}
	// The sets are the pins, the open, and then each zone that a pin leads to.
	var joined sets
	for range net.Pins {
		joined.add()
	}
	open, ofZone := joined.add(), map[int]int{}
	var ends []placer.Shape
	var owners []int
	for k, pin := range net.Pins {
		for _, shape := range pin {
			ends, owners = append(ends, placer.Shape{Box: grow(shape.Box, 1), Layer: s.level(shape.Layer)}), append(owners, k)
		}
		s.eachExit(pin, func(stub placer.Shape, zone int) {
			if zone == deadEnd {
				ends, owners = append(ends, stub), append(owners, k)
				return
			}
			if _, known := ofZone[zone]; !known {
				ofZone[zone] = joined.add()
			}
			joined.join(k, ofZone[zone])
			if zone == s.largest || net.ToCells && s.isRoomy(zone) || net.ToRim && !net.ToCells && s.onRim[zone] {
				joined.join(k, open)
			}
		})
	}
	eachTouching(ends, func(a, b int) { joined.join(owners[a], owners[b]) })

	var sealed []int
	together := !net.ToCells && !net.ToRim
	for k := range net.Pins {
		together = together && joined.root(k) == joined.root(0)
		if joined.root(k) != joined.root(open) {
			sealed = append(sealed, k)
		}
	}
	if together {
		return nil
	}
	return sealed
}

func (s *Space) leadsToLargest(pin []placer.Shape) bool {
	found := false
	for k := 0; !found && k < len(pin); k++ {
		s.eachExit(pin[k:k+1], func(_ placer.Shape, zone int) { found = found || zone == s.largest })
	}
	return found
}

// deadEnd stands for the zone of tracks that have no room for a via.
const deadEnd = -1

// eachExit visits the zones that a pin leads to, on its own layer or by a via. The stub is the part of a strip that it
// leads along, with its level for a Layer.
func (s *Space) eachExit(pin []placer.Shape, visit func(stub placer.Shape, zone int)) {
	for _, shape := range pin {
		own := s.level(shape.Layer)
		for level := max(own-1, 0); level <= min(own+1, len(s.layers)-1); level++ {
			box := shape.Box
			if level == own {
				// A wire may come up to its pin through the clearance of an obstruction that is drawn around the pin.
				box = grow(box, s.Clearance+1)
			}
			s.strips[level].each(box, func(strip int, shared geom.Rect) {
				stub := s.strips[level].boxes[strip]
				low, high := s.across(level, shared)
				if pinLow, pinHigh := s.across(level, shape.Box); s.layers[level].Horizontal {
					stub.Y0, stub.Y1 = pinLow, pinHigh
				} else {
					stub.X0, stub.X1 = pinLow, pinHigh
				}
				visit(placer.Shape{Box: stub, Layer: level}, deadEnd)
				for _, lane := range s.lanes[level][strip] {
					if lane.low < high && low < lane.high {
						visit(placer.Shape{Box: stub, Layer: level}, s.zones.root(lane.zone))
					}
				}
			})
		}
	}
}

func eachTouching(shapes []placer.Shape, visit func(a, b int)) {
	boxes := make([]geom.Rect, len(shapes))
	for k, shape := range shapes {
		boxes[k] = shape.Box
	}
	found := newIndex(boxes)
	for a, shape := range shapes {
		found.each(shape.Box, func(b int, _ geom.Rect) {
			if b < a && shapes[b].Layer == shape.Layer {
				visit(a, b)
			}
		})
	}
}
