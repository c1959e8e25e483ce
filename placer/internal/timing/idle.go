package timing

import (
	"slices"

	"dualplace/internal/circuit"
)

// clearIdleArcs takes the delay and the slew from logic that never switches, since all its inputs come from disabled pins
// or from cells whose arcs are all disabled or constant. OpenSTA calculates nothing there, so such logic does not slow the
// gates that it shares with timed paths.
func (b *builder) clearIdleArcs() {
	switches := b.findSwitchingPins()
	cleared := map[*cellArc]*cellArc{}
	for i, a := range b.arcs {
		if switches[a.to] || a.cellArc == instantArc || a.kind == circuit.Transparent {
			continue
		}
		if cleared[a.cellArc] == nil {
			zero := *a.cellArc
			zero.transitions = slices.Clone(a.transitions)
			for k := range zero.transitions {
				zero.transitions[k].table = zeroTable
			}
			cleared[a.cellArc] = &zero
		}
		b.arcs[i].cellArc = cleared[a.cellArc]
	}
}

// activity marks the drivers that switch, and the nets to whose loads they pass that on.
type activity struct {
	*builder
	switches, active []bool
}

// findSwitchingPins marks the drivers to which arcs lead from a port or from any other pin that has no fanin, or from a
// pin at which paths start. OpenSTA overlooks the last kind.
func (b *builder) findSwitchingPins() []bool {
	c := b.circuit
	a := activity{b, make([]bool, len(c.Pins)), slices.Repeat([]bool{true}, c.Nets())}
	for pin := range int32(len(c.Pins)) {
		a.active[b.netOf[pin]] = a.active[b.netOf[pin]] && !b.isDriver(pin)
	}
	for pin := range int32(len(c.Pins)) {
		if b.isDriver(pin) && b.isRoot(pin) {
			a.mark(pin)
		}
	}
	a.spread()
	for _, arc := range b.arcs {
		if !a.switches[arc.to] && a.carriesPaths(arc) {
			b.depart(circuit.PathFromIdleLogic, arc.to)
			a.mark(arc.to)
		}
	}
	if b.findings.Departures[circuit.PathFromIdleLogic] != "" {
		a.spread()
	}
	a.noteIdleDrivers()
	return a.switches
}

// noteIdleDrivers records a net of which some cells' drivers switch and others do not. OpenSTA times all or none.
func (a *activity) noteIdleDrivers() {
	c := a.circuit
	for net := range c.Nets() {
		first := int32(none)
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			switch {
			case !a.isDriver(pin) || c.Pins[pin].IsPort() || !a.switches[pin] && a.isInout(pin) && !a.goesBothWays(pin):
			case first == none:
				first = pin
			case a.switches[pin] != a.switches[first]:
				a.depart(circuit.IdleDriver, pin)
			}
		}
	}
}

// isRoot reports whether a driver is a port, or an output that the library gives no delay arc or one from an open pin.
func (b *builder) isRoot(pin int32) bool {
	p := b.circuit.Pins[pin]
	if p.IsPort() {
		return true
	}
	hasArcs := false
	for _, a := range b.libraryGate(p.Instance)[p.Index] {
		if !a.kind.IsCheck() && b.siblingPin(pin, a.from) == none {
			return true
		}
		hasArcs = hasArcs || !a.kind.IsCheck()
	}
	return !hasArcs && !b.isInout(pin)
}

func (a *activity) mark(driver int32) {
	a.switches[driver] = true
	a.active[a.netOf[driver]] = a.active[a.netOf[driver]] || !a.has(driver, disabled) && !a.isConstant(driver)
}

// carriesPaths reports whether paths can pass an arc although its input never switches, or that of a latch's enable.
func (a *activity) carriesPaths(arc arc) bool {
	switch {
	case arc.cellArc.from == none:
		return true
	case arc.kind == circuit.Transparent:
		return a.isHeldOpen(arc.to)
	}
	return a.has(a.siblingPin(arc.to, arc.cellArc.from), startsPaths)
}

// spread marks what the active nets drive. The arcs are in topological order, but for those from clocks.
func (a *activity) spread() {
	for changed := true; changed; {
		changed = false
		for _, arc := range a.arcs {
			if a.switches[arc.to] || arc.cellArc.from == none || arc.kind == circuit.Transparent {
				continue
			}
			if a.active[a.netOf[a.siblingPin(arc.to, arc.cellArc.from)]] {
				a.mark(arc.to)
				changed = true
			}
		}
	}
}
