package timing

import (
	"slices"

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
				for a, from := range b.arcsInto(pin) {
					if isCombinational(a) && state[b.netOf[from]] == unseen {
						stack = append(stack, b.netOf[from])
					}
				}
			}
		}
	}
	return order
}

// renumber stores the nets and their pins in the given order, so that an update reads memory sequentially.
func (b *builder) renumber(order []int32) {
	original, points := b.circuit, b.pointOfPin
	c := *original
	c.Start = make([]int32, 1, len(original.Start))
	c.Pins = make([]constraint.Pin, 0, len(original.Pins))
	b.circuit = &c
	b.originalNet = order
	b.pointOfPin = slices.Repeat([]int32{none}, len(original.Pins))
	for net, old := range order {
		if int(old) < b.problemNets {
			for i, point := range points[original.Start[old]:original.Start[old+1]] {
				b.pointOfPin[len(c.Pins)+i] = point
				if b.isUnplacedPort(point) {
					b.anchorAt(point).freeNet = int32(net)
				}
			}
		}
		c.Pins = append(c.Pins, original.PinsOf(int(old))...)
		c.Start = append(c.Start, int32(len(c.Pins)))
	}
	b.indexPins()
}
