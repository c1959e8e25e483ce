package timing

import (
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// pinFlags say how paths treat a pin.
type pinFlags uint16

const (
	// A pin drives its net, listens to it, or does both. An input port drives.
	drives pinFlags = 1 << iota
	listens
	// disabled is set_disable_timing: neither paths nor clocks nor slews leave the pin.
	disabled
	// A pin that startsPaths has a clock, an input delay or the start of a path delay. One that endsPaths has an output
	// delay or the end of a path delay.
	startsPaths
	endsPaths
	// No path enters a pin that cutsFanin. Only clocks leave one that cutsFanout.
	cutsFanin
	cutsFanout
	// On the copies that splitInoutNets makes of a net, a pin may be unread or undriving. Each pin is read on one copy.
	unread
	undriving
)

var (
	portFlags    = [...]pinFlags{circuit.Input: drives, circuit.Output: listens, circuit.Inout: drives | listens, circuit.Internal: drives | listens}
	cellPinFlags = [...]pinFlags{circuit.Input: listens, circuit.Output: drives, circuit.Inout: drives | listens, circuit.Internal: drives}
)

func (b *builder) has(pin int32, flags pinFlags) bool { return b.flags[pin]&flags != 0 }

// flagPins sets the flags that come from the pins' directions and from constraints.
func (b *builder) flagPins() {
	for pin, p := range b.circuit.Pins {
		switch {
		case p.Index == none:
		case p.IsPort():
			b.flags[pin] = portFlags[b.circuit.Ports[p.Index].Direction]
		default:
			b.flags[pin] = cellPinFlags[b.circuit.CellOf(p.Instance).Pins[p.Index].Direction]
		}
	}
	flag := func(p constraint.Pin, flags pinFlags) {
		if pin := b.findPin(p); pin != none {
			b.flags[pin] |= flags
		}
	}
	flagInner := func(points []constraint.InnerPoint, always, cut pinFlags) {
		for _, point := range points {
			flag(point.Pin, always)
			if point.Cuts {
				flag(point.Pin, cut)
			}
		}
	}
	c := b.constraints
	for _, p := range c.DisabledPins {
		flag(p, disabled)
	}
	for _, p := range c.UnreachedPins {
		flag(p, disabled|cutsFanin)
	}
	for _, clock := range c.Clocks {
		for _, p := range clock.Sources {
			flag(p, startsPaths)
			if !slices.ContainsFunc(c.InnerEnds, func(end constraint.InnerPoint) bool { return end.Pin == p }) {
				flag(p, cutsFanin)
			}
		}
	}
	for _, d := range c.InputDelays {
		flag(d.Pin, startsPaths)
	}
	for _, d := range c.OutputDelays {
		flag(d.Pin, endsPaths)
	}
	flagInner(c.InnerStarts, startsPaths, cutsFanin)
	flagInner(c.InnerEnds, endsPaths, cutsFanout)
}

// indexPins fills netOf, firstPin, pinOf and drivingCopies for the present numbering of the pins.
func (b *builder) indexPins() {
	c := b.circuit
	b.firstPin = make([]int32, len(c.Instances)+1)
	for i, instance := range c.Instances {
		b.firstPin[i+1] = b.firstPin[i] + int32(len(c.Cells[instance.Cell].Pins))
	}
	b.pinOf = slices.Repeat([]int32{none}, int(b.firstPin[len(c.Instances)])+len(c.Ports))
	b.netOf = make([]int32, len(c.Pins))
	b.drivingCopies = map[constraint.Pin][]int32{}
	for net := range c.Nets() {
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			b.netOf[pin] = int32(net)
			switch p := c.Pins[pin]; {
			case p.Index == none:
			case !b.has(pin, unread):
				b.pinOf[b.flatIndex(p)] = pin
			case b.isDriver(pin):
				b.drivingCopies[p] = append(b.drivingCopies[p], pin)
			}
		}
	}
}

// flatIndex numbers the pins of all instances and ports, whether they are on a net or not.
func (b *builder) flatIndex(p constraint.Pin) int32 {
	if p.IsPort() {
		return b.firstPin[len(b.circuit.Instances)] + p.Index
	}
	return b.firstPin[p.Instance] + p.Index
}

// findPin returns the index in circuit.Pins at which a pin is read, or none if it is on no net.
func (b *builder) findPin(p constraint.Pin) int32 { return b.pinOf[b.flatIndex(p)] }

// siblingPin returns the pin of the same instance that has this index in the library cell, or none.
func (b *builder) siblingPin(pin, index int32) int32 {
	return b.findPin(constraint.Pin{Instance: b.circuit.Pins[pin].Instance, Index: index})
}

// drivenNets lists the nets that a pin drives: its own, or copies of that.
func (b *builder) drivenNets(p constraint.Pin) (nets []int32) {
	if pin := b.findPin(p); pin != none && b.isDriver(pin) {
		nets = append(nets, b.netOf[pin])
	}
	for _, pin := range b.drivingCopies[p] {
		nets = append(nets, b.netOf[pin])
	}
	return nets
}

func (b *builder) isInout(pin int32) bool { return b.has(pin, drives) && b.has(pin, listens) }

// isDriver reports whether a pin can drive its net, or this copy of it.
func (b *builder) isDriver(pin int32) bool { return b.flags[pin]&(drives|undriving) == drives }

// isLoad reports whether a pin takes its signal from its net, or from this copy of it.
func (b *builder) isLoad(pin int32) bool { return b.flags[pin]&(listens|unread) == listens }

func (b *builder) hasLoad(net int32) bool {
	for pin := b.circuit.Start[net]; pin < b.circuit.Start[net+1]; pin++ {
		if b.isLoad(pin) {
			return true
		}
	}
	return false
}

// alwaysDrives reports whether a pin is an output of a cell that has no third state.
func (b *builder) alwaysDrives(pin int32) bool {
	p := b.circuit.Pins[pin]
	return !p.IsPort() && !b.has(pin, listens) && b.circuit.CellOf(p.Instance).Pins[p.Index].Floats == nil
}

func (b *builder) isConstant(pin int32) bool {
	return isKnown(b.levels[b.flatIndex(b.circuit.Pins[pin])])
}
