package timing

import (
	"slices"

	"dualplace/internal/constraint"
)

// orderNets puts each net after those that feed it through logic. A loop is cut where the walk closes it.
func (b *builder) orderNets() []int32 {
	const (
		unseen = iota
		open
		done
	)
	c := b.circuit
	state, order := make([]uint8, c.Nets()), make([]int32, 0, c.Nets())
	var stack []int32
	for root := range int32(c.Nets()) {
		for stack = append(stack, root); len(stack) > 0; {
			net := stack[len(stack)-1]
			if state[net] != unseen {
				if stack = stack[:len(stack)-1]; state[net] == open {
					state[net], order = done, append(order, net)
				}
				continue
			}
			state[net] = open
			for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
				for a, from := range b.arcsInto(pin) {
					if isLogic(a) && state[b.netOf[from]] == unseen {
						stack = append(stack, b.netOf[from])
					}
				}
			}
		}
	}
	return order
}

// renumber puts the nets and their pins in an order, so that an update walks through memory rather than leaping about.
func (b *builder) renumber(order []int32) {
	given, sites := b.circuit, b.site
	c := *given
	c.Start, c.Pins = make([]int32, 1, len(given.Start)), make([]constraint.Pin, 0, len(given.Pins))
	b.circuit, b.givenNet, b.site = &c, order, slices.Repeat([]int32{none}, len(given.Pins))
	for net, old := range order {
		if int(old) < b.problemNets {
			for i, site := range sites[given.Start[old]:given.Start[old+1]] {
				if b.site[len(c.Pins)+i] = site; b.isFree(site) {
					b.anchorAt(site).freeNet = int32(net)
				}
			}
		}
		c.Pins = append(c.Pins, given.PinsOf(int(old))...)
		c.Start = append(c.Start, int32(len(c.Pins)))
	}
	b.indexPins()
}
