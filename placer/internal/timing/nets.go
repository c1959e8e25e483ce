package timing

import (
	"math"

	"dualplace/placer/internal/netlist"
)

var emptyBox = netlist.Box{X0: math.MaxFloat32, Y0: math.MaxFloat32, X1: -math.MaxFloat32, Y1: -math.MaxFloat32}

func including(b netlist.Box, p netlist.Vec) netlist.Box {
	return netlist.Box{X0: smaller(b.X0, p.X), Y0: smaller(b.Y0, p.Y), X1: larger(b.X1, p.X), Y1: larger(b.Y1, p.Y)}
}

func distance(p, q netlist.Vec) float32 { return abs(p.X-q.X) + abs(p.Y-q.Y) }

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// nearestSlot is the place on the open boundary that is nearest to a box.
func nearestSlot(f *netlist.Floor, box netlist.Box) (nearest netlist.Vec) {
	if box == emptyBox {
		return nearest
	}
	best, least := box, -never
	for _, slot := range f.PinSlots {
		if d := larger(0, larger(slot.X0-box.X1, box.X0-slot.X1)) + larger(0, larger(slot.Y0-box.Y1, box.Y0-slot.Y1)); d < least {
			best, least = slot.Box, d
		}
	}
	return best.Hold(netlist.Vec{X: (box.X0 + box.X1) / 2, Y: (box.Y0 + box.Y1) / 2}, netlist.Vec{})
}

// netShape is a net in a layout.
type netShape struct {
	// span is the half-perimeter, length that of the wire, and farthest the longest way from the driver to a sink.
	span, length, farthest float32
	// load is that of the pins and the wire.
	load float32
	buffering
}

func (t *Timer) shapeOf(s *stage) netShape {
	sites, from := t.sitesOf(s.net), t.points[t.site[s.driver]]
	box, farthest := emptyBox, float32(0)
	for _, site := range sites {
		p := t.points[site]
		box, farthest = including(box, p), larger(farthest, distance(from, p))
	}
	shape := netShape{span: box.HalfPerimeter(), length: t.wires.steinerLength(box, len(sites)), farthest: farthest}
	shape.load = (s.pinLoad[rise]+s.pinLoad[fall])/2 + t.wires.capacitance*shape.length
	shape.buffering = t.wires.bufferingOf(s, shape.load, farthest)
	return shape
}

// driverLoad is what the driver sees of the net.
func (n *netShape) driverLoad(s *stage, w *wireModel) riseFall {
	if n.first != nil {
		own := n.first.input + 4*w.perPin*w.capacitance
		return riseFall{own, own}
	}
	wire := w.capacitance * n.length
	return riseFall{s.pinLoad[rise] + wire, s.pinLoad[fall] + wire}
}

// timeWires carries the driver's signal to each pin of its net.
func (t *Timer) timeWires(s *stage, shape *netShape, slew riseFall) {
	w, from, first := t.wires, t.points[t.site[s.driver]], t.circuit.Start[s.net]
	tree := shape.delay + w.slewCost*((slew[rise]+slew[fall])/2-w.slew)
	for i, site := range t.sitesOf(s.net) {
		pin, d := first+int32(i), distance(from, t.points[site])
		if shape.first == nil {
			// Elmore's delay, with half of the other pins and wires on the way.
			delay := w.resistance * d * (shape.load + t.capacitance[pin][rise]) / 2
			spread := delay * w.slewPerDelay * delay * w.slewPerDelay
			t.signals[pin] = signal{w.derate * delay, riseFall{sqrt(slew[rise]*slew[rise] + spread), sqrt(slew[fall]*slew[fall] + spread)}}
			continue
		}
		flight, _ := w.flight(d)
		last := smaller(d, w.spacing)
		spread := w.slewPerDelay * w.resistance * w.capacitance * last * last / 2
		atSink := sqrt(w.slew*w.slew + spread*spread)
		t.signals[pin] = signal{tree + w.derate*flight, riseFall{atSink, atSink}}
	}
	t.signals[s.driver] = signal{0, slew}
}
