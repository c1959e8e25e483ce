package timing

import (
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// addPortDrivers gives each port an arc for its external driver, followed by the input buffer that the flow will
// insert.
func (b *builder) addPortDrivers() {
	drivers := make([][2]constraint.Driver, len(b.circuit.Ports))
	for _, d := range b.constraints.Drives {
		drivers[d.Port] = d.Edges
	}
	arcOfDriver := map[[2]constraint.Driver]*cellArc{}
	b.portArcs = make([]*cellArc, len(drivers))
	for port, edges := range drivers {
		if arcOfDriver[edges] == nil {
			a := &cellArc{from: none, timed: positiveUnate}
			for edge, driver := range edges {
				drive := b.driveTable(driver, edge)
				if buffer := b.wires.portBuffer; buffer != nil {
					drive = buffer.afterDriver(drive, edge)
				}
				a.transitions = append(a.transitions, transition{drive, uint8(edge), uint8(edge), true})
			}
			b.fitDriverModel(a, &circuit.Pin{})
			arcOfDriver[edges] = a
		}
		b.portArcs[port] = arcOfDriver[edges]
	}
}

// driveTable returns the table of an external driver: its slew, and the part of its delay that the load causes. The
// driver is that of set_driving_cell, set_drive or set_input_transition.
func (b *builder) driveTable(d constraint.Driver, edge int) *table {
	var arcs []*circuit.Arc
	var sources []*circuit.Table
	if cell := b.circuit.DrivingCells[d.Cell]; cell != nil {
		for i := range cell.Arcs {
			a := &cell.Arcs[i]
			if a.Slew[edge] != nil && (d.From == "" || d.From == cell.Pins[a.From].Name) && (d.To == "" || d.To == cell.Pins[a.To].Name) {
				arcs = append(arcs, a)
				sources = append(sources, a.Delay[edge], a.Slew[edge])
			}
		}
	}
	return tabulate(func(_, load float32) (worst delaySlew) {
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

// findPinLoads finds the capacitance of each pin. If the flow will buffer the ports, that of an output port is the
// input capacitance of its buffer.
func (b *builder) findPinLoads() {
	c := b.circuit
	b.capacitance = make([]riseFall, len(c.Pins))
	for pin, p := range c.Pins {
		switch {
		case p.Index == none:
		case !p.IsPort():
			b.capacitance[pin] = c.CellOf(p.Instance).Pins[p.Index].Capacitance
		case b.wires.portBuffer != nil && c.Ports[p.Index].Direction == circuit.Output:
			b.capacitance[pin] = riseFall{b.wires.portBuffer.inputCap, b.wires.portBuffer.inputCap}
		}
	}
	if b.wires.portBuffer == nil {
		for port, load := range b.externalLoads() {
			if pin := b.findPin(constraint.Port(int32(port))); pin != none {
				b.capacitance[pin] = load
			}
		}
	}
}

// externalLoads returns the capacitance of set_load for each port.
func (b *builder) externalLoads() []riseFall {
	loads := make([]riseFall, len(b.circuit.Ports))
	for _, l := range b.constraints.Loads {
		loads[l.Port] = riseFall{float32(l.Pin[rise] + l.Wire[rise]), float32(l.Pin[fall] + l.Wire[fall])}
	}
	return loads
}
