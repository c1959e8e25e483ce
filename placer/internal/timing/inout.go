package timing

import (
	"slices"

	"dualplace/internal/circuit"
)

// maxInoutsPerNet bounds the copies of a net, whose pins grow with its square. Further inout pins hear themselves.
const maxInoutsPerNet = 64

// splitInoutNets keeps each inout pin from hearing its own signal, so that no path turns round in a pad or a port. Such a
// pin gets a copy of its net, on which it alone is read and all others drive. On the original, it only drives.
func (b *builder) splitInoutNets() {
	c := b.circuit
	var readers, copied []int32
	for net := range int32(c.Nets()) {
		first := len(readers)
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			switch {
			case !b.goesBothWays(pin):
			case len(readers)-first == maxInoutsPerNet:
				b.depart(circuit.CrowdedBus, pin)
			default:
				readers = append(readers, pin)
				copied = append(copied, net)
			}
		}
	}
	if readers == nil {
		return
	}
	order := make([]int32, c.Nets())
	for net := range order {
		order[net] = int32(net)
	}
	b.renumber(slices.Concat(order, copied))
	for i, reader := range readers {
		b.flags[reader] |= unread
		first, end := b.circuit.Start[len(order)+i], b.circuit.Start[len(order)+i+1]
		for pin := first; pin < end; pin++ {
			if pin-first == reader-c.Start[copied[i]] {
				b.flags[pin] |= undriving
			} else {
				b.flags[pin] |= unread
			}
		}
	}
	b.indexPins()
}

// goesBothWays reports whether a pin is an inout from which paths can enter its net.
func (b *builder) goesBothWays(pin int32) bool {
	if !b.isInout(pin) {
		return false
	}
	p := b.circuit.Pins[pin]
	isDelay := func(a *cellArc) bool { return !a.kind.IsCheck() }
	return p.IsPort() || b.has(pin, startsPaths) || slices.ContainsFunc(b.gates[p.Instance][p.Index], isDelay)
}
