package timing

import (
	"math"

	"dualplace/internal/num"
	"dualplace/placer/internal/netlist"
)

var emptyBox = netlist.Box{X0: math.MaxFloat32, Y0: math.MaxFloat32, X1: -math.MaxFloat32, Y1: -math.MaxFloat32}

func extendBox(b netlist.Box, p netlist.Vec) netlist.Box {
	return netlist.Box{X0: smaller(b.X0, p.X), Y0: smaller(b.Y0, p.Y), X1: larger(b.X1, p.X), Y1: larger(b.Y1, p.Y)}
}

// distance is the Manhattan distance.
func distance(p, q netlist.Vec) float32 { return num.Abs32(p.X-q.X) + num.Abs32(p.Y-q.Y) }

// nearestSlot returns the position nearest to a box among those where IO pins may be placed.
func nearestSlot(f *netlist.Floor, box netlist.Box) (nearest netlist.Vec) {
	if box == emptyBox {
		return nearest
	}
	best, least := box, infinity
	for _, slot := range f.PinSlots {
		if d := larger(0, larger(slot.X0-box.X1, box.X0-slot.X1)) + larger(0, larger(slot.Y0-box.Y1, box.Y0-slot.Y1)); d < least {
			best, least = slot.Box, d
		}
	}
	return best.Hold(netlist.Vec{X: (box.X0 + box.X1) / 2, Y: (box.Y0 + box.Y1) / 2}, netlist.Vec{})
}
