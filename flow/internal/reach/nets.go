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
	// ToCells marks a net that also goes to a standard cell. ToRim marks one that goes to an unplaced IO pin, which will
	// lie somewhere on the die's edge.
	ToCells, ToRim bool
}

// Sealed lists the indices in net.Pins of the pins that no wire can join to the rest of the net. Pins that meet need no
// wire, and a wire may go on from any shape of a pin.
func (s *Space) Sealed(net Net) []int {
	if !slices.ContainsFunc(net.Pins, func(pin []placer.Shape) bool { return !s.leadsToLargest(pin) }) {
		return nil
	}
	// The members of this union-find are the pins, then one for the open space where cells lie, then each zone that a
	// pin leads to.
	var joined unionFind
	for range net.Pins {
		joined.add()
	}
	openSpace := joined.add()
	ofZone := map[int]int{}
	// ends are the shapes of the pins and their straight wires, which may touch without a via. owners has the pin of
	// each.
	var ends []placer.Shape
	var owners []int
	for k, pin := range net.Pins {
		for _, shape := range pin {
			ends = append(ends, placer.Shape{Box: grow(shape.Box, 1), Layer: s.level(shape.Layer)})
			owners = append(owners, k)
		}
		s.eachExit(pin, func(stub placer.Shape, zone int) {
			if zone == deadEnd {
				ends = append(ends, stub)
				owners = append(owners, k)
				return
			}
			if _, known := ofZone[zone]; !known {
				ofZone[zone] = joined.add()
			}
			joined.join(k, ofZone[zone])
			if zone == s.largest || net.ToCells && s.isLargeZone(zone) || net.ToRim && !net.ToCells && s.atDieEdge[zone] {
				joined.join(k, openSpace)
			}
		})
	}
	eachTouching(ends, func(a, b int) { joined.join(owners[a], owners[b]) })

	var sealed []int
	allPinsJoined := !net.ToCells && !net.ToRim
	for k := range net.Pins {
		allPinsJoined = allPinsJoined && joined.root(k) == joined.root(0)
		if joined.root(k) != joined.root(openSpace) {
			sealed = append(sealed, k)
		}
	}
	if allPinsJoined {
		return nil
	}
	return sealed
}

// leadsToLargest reports whether a wire can get from the pin to the largest zone.
func (s *Space) leadsToLargest(pin []placer.Shape) bool {
	found := false
	for k := 0; !found && k < len(pin); k++ {
		s.eachExit(pin[k:k+1], func(_ placer.Shape, zone int) { found = found || zone == s.largest })
	}
	return found
}

// deadEnd is given to eachExit's visitor in place of a zone, for a straight wire that uses no via.
const deadEnd = -1

// eachExit visits the zones that a pin leads to, on its own layer or by a via. The stub is the part of a strip that a
// straight wire from the pin can use. Its Layer is a level of the stack.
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
				for _, trackRange := range s.trackRanges[level][strip] {
					if trackRange.low < high && low < trackRange.high {
						visit(placer.Shape{Box: stub, Layer: level}, s.zones.root(trackRange.zone))
					}
				}
			})
		}
	}
}

// eachTouching visits each pair of shapes that overlap on one layer.
func eachTouching(shapes []placer.Shape, visit func(a, b int)) {
	boxes := make([]geom.Rect, len(shapes))
	for k, shape := range shapes {
		boxes[k] = shape.Box
	}
	byPlace := newIndex(boxes)
	for a, shape := range shapes {
		byPlace.each(shape.Box, func(b int, _ geom.Rect) {
			if b < a && shapes[b].Layer == shape.Layer {
				visit(a, b)
			}
		})
	}
}
