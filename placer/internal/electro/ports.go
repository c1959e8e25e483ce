package electro

import (
	"cmp"
	"math"
	"slices"

	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

// portWork is the reused memory of assignPorts. room is the number of pins that each slot can still take.
type portWork struct {
	room     []float32
	requests []portRequest
}

// portRequest is the best slot for a port: the one nearest to the bounding box of its net's other pins. detour is
// that distance.
type portRequest struct {
	net        box
	port, slot int
	detour     float32
}

// AssignPorts puts the free IO pins on the boundary, near their nets.
func (s *Solver) AssignPorts(l *netlist.Layout) {
	for m := range s.macros {
		s.macros[m].sign = vec{X: 1, Y: 1}
	}
	s.placeAnchors(l)
	s.assignPorts(l)
}

// assignPorts serves the nets nearest to the boundary first, each with the best slot that has room left.
func (s *Solver) assignPorts(l *netlist.Layout) {
	w := &s.ports
	w.room, w.requests = w.room[:0], w.requests[:0]
	for _, slot := range s.PinSlots {
		w.room = append(w.room, slot.Room)
	}
	for port, net := range s.freeNets {
		q := simd.Nothing
		for _, pin := range s.PinsOf(int(net)) {
			if int(pin) < len(l.Clusters) {
				s.points[pin] = simd.Point(l.Clusters[pin].X, l.Clusters[pin].Y)
			}
			q.Cover(&s.points[pin])
		}
		c := portRequest{net: box{X0: -q[2], Y0: -q[3], X1: q[0], Y1: q[1]}, port: port}
		c.slot, c.detour = s.bestSlot(c.net)
		w.requests = append(w.requests, c)
	}
	slices.SortFunc(w.requests, func(a, b portRequest) int { return cmp.Compare(a.detour, b.detour) })
	for _, c := range w.requests {
		if w.room[c.slot] <= 0 {
			c.slot, _ = s.bestSlot(c.net)
		}
		w.room[c.slot] -= s.Nets[s.freeNets[c.port]].Count
		centre := vec{X: (c.net.X0 + c.net.X1) / 2, Y: (c.net.Y0 + c.net.Y1) / 2}
		// The port goes to the point of its slot that is nearest to that centre.
		l.Ports[c.port] = s.PinSlots[c.slot].Hold(centre, vec{})
	}
}

// bestSlot is the slot with room left that is nearest to a net's bounding box, and its distance.
func (s *Solver) bestSlot(net box) (best int, least float32) {
	least = math.MaxFloat32
	for i, room := range s.ports.room {
		slot := &s.PinSlots[i]
		if d := gap(slot.X0, slot.X1, net.X0, net.X1) + gap(slot.Y0, slot.Y1, net.Y0, net.Y1); d < least && room > 0 {
			best, least = i, d
		}
	}
	return best, least
}

// gap is the distance between two intervals.
func gap(a0, a1, b0, b1 float32) float32 {
	if a0 > b1 {
		return a0 - b1
	}
	if b0 > a1 {
		return b0 - a1
	}
	return 0
}
