package timing

import (
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// drivePorts gives each port an arc from the world outside. A flow puts a buffer behind each input.
func (b *builder) drivePorts() {
	drivers := make([][2]constraint.Driver, len(b.circuit.Ports))
	for _, d := range b.constraints.Drives {
		drivers[d.Port] = d.Edges
	}
	made := map[[2]constraint.Driver]*cellArc{}
	b.portArcs = make([]*cellArc, len(drivers))
	for port, edges := range drivers {
		if made[edges] == nil {
			a := &cellArc{from: none, timed: 0b1001}
			for edge, driver := range edges {
				drive := b.driveTable(driver, edge)
				if buffer := b.wires.portBuffer; buffer != nil {
					drive = buffer.behind(drive, edge)
				}
				a.transitions = append(a.transitions, transition{drive, uint8(edge), uint8(edge), true})
			}
			b.characterise(a, &circuit.Pin{})
			made[edges] = a
		}
		b.portArcs[port] = made[edges]
	}
}

// driveTable has what the load adds to the delay of a port's driver, and its slew.
func (b *builder) driveTable(d constraint.Driver, edge int) *table {
	var arcs []*circuit.Arc
	var sources []*circuit.Table
	if cell := b.circuit.DrivingCells[d.Cell]; cell != nil {
		for i := range cell.Arcs {
			a := &cell.Arcs[i]
			if a.Slew[edge] != nil && (d.From == "" || d.From == cell.Pins[a.From].Name) && (d.To == "" || d.To == cell.Pins[a.To].Name) {
				arcs, sources = append(arcs, a), append(sources, a.Delay[edge], a.Slew[edge])
			}
		}
	}
	return sample(func(_, load float32) (worst delaySlew) {
		if arcs == nil && d.Resistance > 0 {
			return delaySlew{float32(d.Resistance) * load, float32(d.Resistance) * load}
		}
		if arcs == nil {
			return delaySlew{0, float32(d.Transition)}
		}
		for _, a := range arcs {
			for cause, transition := range d.InputTransition {
				if slew := float32(transition); a.Causes[edge].Has(constraint.Edge(cause)) {
					worst.delay = max(worst.delay, a.Delay[edge].At(slew, load)-a.Delay[edge].At(slew, 0))
					worst.slew = max(worst.slew, a.Slew[edge].At(slew, load))
				}
			}
		}
		return worst
	}, sources...)
}

// loadPins finds each pin's capacitance. That of an output port is its buffer's, where a flow will give it one.
func (b *builder) loadPins() {
	c := b.circuit
	b.capacitance = make([]riseFall, len(c.Pins))
	for pin, p := range c.Pins {
		switch {
		case p.Index == none:
		case !p.IsPort():
			b.capacitance[pin] = c.CellOf(p.Instance).Pins[p.Index].Capacitance
		case b.wires.portBuffer != nil && c.Ports[p.Index].Direction == circuit.Output:
			b.capacitance[pin] = riseFall{b.wires.portBuffer.input, b.wires.portBuffer.input}
		}
	}
	if b.wires.portBuffer == nil {
		for port, load := range b.outsideLoads() {
			if pin := b.find(constraint.Port(int32(port))); pin != none {
				b.capacitance[pin] = load
			}
		}
	}
}

// outsideLoads goes by port.
func (b *builder) outsideLoads() []riseFall {
	loads := make([]riseFall, len(b.circuit.Ports))
	for _, l := range b.constraints.Loads {
		loads[l.Port] = riseFall{float32(l.Pin[rise] + l.Wire[rise]), float32(l.Pin[fall] + l.Wire[fall])}
	}
	return loads
}
