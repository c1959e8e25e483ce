package report

import (
	"slices"

	"dualplace/placer"
	"dualplace/placer/geom"
)

// pinSlots is the number of equal parts into which each side of a macro is divided. Each is marked if it has pins.
const pinSlots = 16

// pinSides has a bit for each slot of the left, bottom, right and top side of a macro, before orientation.
type pinSides [4]uint16

// add marks the slot nearest to a pin. A pin deep inside the macro belongs to no side.
func (s *pinSides) add(at, size geom.Point) {
	distances := []int64{at.X, at.Y, size.X - at.X, size.Y - at.Y}
	nearest := slices.Min(distances)
	if nearest > min(size.X, size.Y)/4 {
		return
	}
	side := slices.Index(distances, nearest)
	along, length := at.Y, size.Y
	if side%2 == 1 {
		along, length = at.X, size.X
	}
	s[side] |= 1 << min(max(along*pinSlots/max(length, 1), 0), pinSlots-1)
}

// stretches are the runs of marked slots, as rectangles of no width or no height on the macro's outline as drawn.
func (s *pinSides) stretches(size geom.Point) (runs []geom.Rect) {
	for side, slots := range s {
		for from := int64(0); from < pinSlots; from++ {
			if slots>>from&1 == 0 {
				continue
			}
			// A run bridges gaps of up to two slots, or sparse pins would look like a dashed line.
			to := from + 1
			for slots>>to&0b111 != 0 {
				to++
			}
			x, y := size.X*int64(side/2), size.Y*int64(side/2)
			run := geom.Rect{X0: x, Y0: size.Y * from / pinSlots, X1: x, Y1: size.Y * to / pinSlots}
			if side%2 == 1 {
				run = geom.Rect{X0: size.X * from / pinSlots, Y0: y, X1: size.X * to / pinSlots, Y1: y}
			}
			runs, from = append(runs, run), to
		}
	}
	return runs
}

// findPinSides looks at the connected pins, or at all signal pins of a macro that has none.
func findPinSides(p *placer.Problem) []pinSides {
	sides := make([]pinSides, len(p.Macros))
	for _, net := range p.Nets {
		for _, pin := range net.Pins {
			if pin.On == placer.OnMacro {
				sides[pin.Index].add(geom.Point{X: int64(pin.X), Y: int64(pin.Y)}, p.Macros[pin.Index].Size)
			}
		}
	}
	for i, m := range p.Macros {
		if sides[i] != (pinSides{}) {
			continue
		}
		for _, pin := range m.TrackPins {
			sides[i].add(centre(pin.Box), m.Size)
		}
	}
	return sides
}
