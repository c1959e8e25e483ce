package netlist

import (
	"cmp"
	"math"
	"slices"
)

// A wire of less weight than this, where an ordinary net has 1, is left out of an overlay. Most wires are that light.
// Higher: faster; lower: more near-critical wires count.
const minOverlayWeight = 0.05

// Overlay adds extra nets, called wires, whose weights change, to a netlist. It adds no anchor and no port, so a
// layout serves the netlist with and without them.
type Overlay struct {
	base *Netlist
	// Wire w has pins[start[w]:start[w+1]], numbered as in base. If it ends on a free IO pin, it has none: its weight
	// goes to the net hosts[w], which has that pin. For other wires, hosts has -1.
	start, pins, hosts []int32
}

// NewOverlay takes wires on the clusters of base. Each of their anchors becomes the nearest anchor that base has.
func NewOverlay(base, wires *Netlist) *Overlay {
	o := &Overlay{base: base, start: []int32{0}}
	clusters := int32(len(base.Area))
	nearest := nearestAnchors(wires.Anchors, base.Anchors)
	freeNetOf, largest := base.smallestFreeNets(), base.MostPins()
	for w, wire := range wires.Nets {
		first, host := len(o.pins), int32(-1)
		for _, pin := range wires.PinsOf(w) {
			if pin < clusters {
				o.pins = append(o.pins, pin)
			} else if anchor := nearest[pin-clusters]; anchor >= 0 {
				o.pins = append(o.pins, clusters+anchor)
			}
		}
		size := len(o.pins) - first
		if wire.Free && size > 0 {
			host = freeNetOf[o.pins[first]]
		}
		if wire.Free || size < 2 || size > largest {
			o.pins = o.pins[:first]
		}
		o.start = append(o.start, int32(len(o.pins)))
		o.hosts = append(o.hosts, host)
	}
	return o
}

// smallestFreeNets has, for each pin, its smallest net that ends on a free IO pin, or -1.
func (n *Netlist) smallestFreeNets() []int32 {
	nets := slices.Repeat([]int32{-1}, len(n.Area)+len(n.Anchors))
	for index, net := range n.Nets {
		for _, pin := range n.PinsOf(index) {
			if net.Free && (nets[pin] < 0 || len(n.PinsOf(index)) < len(n.PinsOf(int(nets[pin])))) {
				nets[pin] = int32(index)
			}
		}
	}
	return nets
}

// nearestAnchors has, for each of wanted, the nearest of known on the same macro, or -1.
func nearestAnchors(wanted, known []Anchor) []int32 {
	// The search goes outward in the order of x+y. It can stop early, because two anchors are at least as far apart as
	// their x+y differ.
	before := func(a, b Anchor) int { return cmp.Or(cmp.Compare(a.Macro, b.Macro), cmp.Compare(a.X+a.Y, b.X+b.Y)) }
	order := make([]int32, len(known))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return before(known[a], known[b]) })
	nearest := slices.Repeat([]int32{-1}, len(wanted))
	for w, a := range wanted {
		middle, _ := slices.BinarySearchFunc(order, a, func(i int32, a Anchor) int { return before(known[i], a) })
		least := float32(math.MaxFloat32)
		for _, way := range [2]struct{ from, step int }{{middle, 1}, {middle - 1, -1}} {
			for i := way.from; i >= 0 && i < len(order); i += way.step {
				b := known[order[i]]
				if b.Macro != a.Macro || float32(way.step)*(b.X+b.Y-a.X-a.Y) >= least {
					break
				}
				if d := a.Distance(b.Vec); d < least {
					nearest[w], least = order[i], d
				}
			}
		}
	}
	return nearest
}

// Apply sets out to the base with the wires added. Wire w gets the weight prices[w] times scale. It reuses the memory
// of out.
func (o *Overlay) Apply(out *Netlist, prices []float32, scale float32) {
	start, pins, nets := out.Start[:0], out.Pins[:0], out.Nets[:0]
	start = append(start, o.base.Start...)
	pins = append(pins, o.base.Pins...)
	nets = append(nets, o.base.Nets...)
	for w, price := range prices {
		switch weight := scale * price; {
		case !(weight >= minOverlayWeight): // also for NaN
		case o.hosts[w] >= 0:
			nets[o.hosts[w]].Weight += weight
		case o.start[w+1] > o.start[w]:
			pins = append(pins, o.pins[o.start[w]:o.start[w+1]]...)
			start = append(start, int32(len(pins)))
			nets = append(nets, Net{Weight: weight})
		}
	}
	*out = *o.base
	out.Start, out.Pins, out.Nets = start, pins, nets
}
