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
// driver is that of set_driving_cell, set_drive or set_input_transition. As in OpenSTA, the delay is derated as a wire's.
func (b *builder) driveTable(d constraint.Driver, edge int) *table {
	derate := b.wires.derate
	cell := b.circuit.DrivingCells[d.Cell]
	a := drivingArc(cell, d, edge)
	if a == nil {
		return tabulate(func(_, load float32) delaySlew {
			if d.Resistance > 0 {
				return delaySlew{derate * float32(d.Resistance) * load, float32(d.Resistance) * load}
			}
			return delaySlew{0, float32(d.Transition)}
		})
	}
	slew := cell.OwnSlew(d.InputTransition[rise])
	if a.Causes[edge].Has(fall) {
		slew = cell.OwnSlew(d.InputTransition[fall])
	}
	return tabulate(func(_, load float32) delaySlew {
		return delaySlew{derate * (a.Delay[edge].At(slew, load) - a.Delay[edge].At(slew, 0)), a.Slew[edge].At(slew, load)}
	}, a.Delay[edge], a.Slew[edge])
}

// drivingArc returns the arc of a driving cell for an output edge, or nil. Where the constraint leaves a choice, it is
// OpenSTA's: the last arc from the cell's first input.
func drivingArc(cell *circuit.Cell, d constraint.Driver, edge int) (chosen *circuit.Arc) {
	if cell == nil {
		return nil
	}
	for i := range cell.Arcs {
		a := &cell.Arcs[i]
		named := (d.From == "" || d.From == cell.Pins[a.From].Name) && (d.To == "" || d.To == cell.Pins[a.To].Name)
		if named && a.Slew[edge] != nil && (chosen == nil || a.From <= chosen.From) {
			chosen = a
		}
	}
	return chosen
}

// findPinLoads finds the capacitance of each pin. If the flow will buffer the ports, that of an output port is the
// input capacitance of its buffer.
func (b *builder) findPinLoads() {
	c := b.circuit
	b.capacitance = make([]riseFall, len(c.Pins))
	loads := b.externalLoads()
	for pin, p := range c.Pins {
		switch {
		case p.Index == none:
		case !p.IsPort():
			b.capacitance[pin] = c.CellOf(p.Instance).Pins[p.Index].Capacitance
		case b.wires.portBuffer == nil:
			b.capacitance[pin] = loads[p.Index]
		case c.Ports[p.Index].Direction == circuit.Output:
			b.capacitance[pin] = riseFall{b.wires.portBuffer.inputCap, b.wires.portBuffer.inputCap}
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
