package timing

import (
	"dualplace/internal/constraint"
)

// orderNets returns the nets in topological order, by a depth-first search through the combinational arcs. A
// combinational loop is broken at the arc that closes it.
func (b *builder) orderNets() []int32 {
	const (
		unseen = iota
		onStack
		done
	)
	c := b.circuit
	state := make([]uint8, c.Nets())
	order := make([]int32, 0, c.Nets())
	var stack []int32
	for root := range int32(c.Nets()) {
		for stack = append(stack, root); len(stack) > 0; {
			net := stack[len(stack)-1]
			if state[net] != unseen {
				stack = stack[:len(stack)-1]
				if state[net] == onStack {
					state[net] = done
					order = append(order, net)
				}
				continue
			}
			state[net] = onStack
			for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
				if !b.isDriver(pin) {
					continue
				}
				for a, from := range b.arcsInto(pin) {
					if state[b.netOf[from]] == unseen && b.waitsForInput(a, from, pin) {
						stack = append(stack, b.netOf[from])
					}
				}
			}
		}
	}
	return order
}

// renumber stores the nets and their pins in the given order, so that an update reads memory sequentially. A net that
// is listed twice is copied. The pins must then be indexed again.
func (b *builder) renumber(order []int32) {
	original, points, flags, clocks := b.circuit, b.pointOfPin, b.flags, b.netClocks
	c := *original
	c.Start = make([]int32, 1, len(order)+1)
	c.Pins = make([]constraint.Pin, 0, len(original.Pins))
	b.circuit = &c
	b.pointOfPin = make([]int32, 0, len(points))
	b.flags = make([]pinFlags, 0, len(flags))
	b.netClocks = make([]*clockSet, len(order))
	for net, old := range order {
		first, end := original.Start[old], original.Start[old+1]
		for _, point := range points[first:end] {
			if b.isUnplacedPort(point) {
				b.anchorAt(point).freeNet = int32(net)
			}
		}
		b.pointOfPin = append(b.pointOfPin, points[first:end]...)
		b.flags = append(b.flags, flags[first:end]...)
		c.Pins = append(c.Pins, original.Pins[first:end]...)
		c.Start = append(c.Start, int32(len(c.Pins)))
		if clocks != nil {
			b.netClocks[net] = clocks[old]
		}
		if b.originalNet != nil {
			order[net] = b.originalNet[old]
		}
	}
	b.originalNet = order
}
