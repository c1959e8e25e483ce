package timed

import (
	"maps"
	"slices"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/words"
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/lefdef"
)

// connect makes the circuit's instances, ports and nets. The nets of the Problem come first, in their order.
func (c *circuitBuilder) connect() {
	def := c.DEF
	c.Instances = make([]circuit.Instance, len(def.Components))
	c.firstPin = make([]int32, len(def.Components)+1)
	for i := range def.Components {
		c.Instances[i] = circuit.Instance{Name: def.Components[i].Name, Cell: def.Components[i].Master}
		if c.Masters[def.Components[i].Master].IsMacro {
			c.Macros = append(c.Macros, int32(i))
		}
		c.firstPin[i+1] = c.firstPin[i] + int32(len(c.CellOf(int32(i)).Pins))
	}
	for _, pin := range def.Pins {
		c.Ports = append(c.Ports, circuit.Port{Name: pin.Name, Direction: directions[pin.Direction]})
	}
	c.netOf = slices.Repeat([]int32{constraint.None}, int(c.firstPin[len(c.Instances)])+len(c.Ports))
	c.indexPinNames()

	// Net n has the pins Pins[Start[n]:Start[n+1]].
	c.Start = make([]int32, 1, len(def.Nets)+1)
	c.Pins = make([]constraint.Pin, 0, len(c.netOf))
	added := make([]bool, len(def.Nets))
	for _, net := range c.SignalNets {
		added[net] = true
		c.addNet(net)
	}
	c.warnOfUnknownPins()
	for net := range def.Nets {
		if !added[net] {
			c.addNetOutsideProblem(int32(net))
		}
	}
}

// netAt points to the index in DEF.Nets of the net that a pin is on.
func (c *circuitBuilder) netAt(p constraint.Pin) *int32 {
	if p.IsPort() {
		return &c.netOf[c.firstPin[len(c.Instances)]+p.Index]
	}
	return &c.netOf[c.firstPin[p.Instance]+p.Index]
}

// pin converts a connection of the DEF to a pin of the circuit. Its Index is constraint.None if the cell has no such
// pin.
func (c *circuitBuilder) pin(to lefdef.Connection) constraint.Pin {
	if to.Component == lefdef.OnIOPin {
		return constraint.Port(to.Pin)
	}
	index, known := c.pinIndex[[2]int32{c.Instances[to.Component].Cell, to.Pin}]
	if !known {
		index = constraint.None
	}
	return constraint.Pin{Instance: to.Component, Index: index}
}

// indexPinNames fills pinIndex. A DEF may spell one pin name in several ways.
func (c *circuitBuilder) indexPinNames() {
	spellings := map[string][]int32{}
	for i, name := range c.DEF.PinNames {
		spellings[inputs.NormalPinName(name)] = append(spellings[inputs.NormalPinName(name)], int32(i))
	}
	c.pinIndex = map[[2]int32]int32{}
	for master, cell := range c.Cells {
		for index, pin := range cell.Pins {
			for _, name := range spellings[pin.Name] {
				c.pinIndex[[2]int32{int32(master), name}] = int32(index)
			}
		}
	}
}

// addNet appends the net with this index in DEF.Nets to the circuit.
func (c *circuitBuilder) addNet(net int32) {
	connections := c.DEF.Nets[net].Connections
	first := len(c.Pins)
	driven := false
	for _, connection := range connections {
		if connection.Component == lefdef.OnEveryComponent {
			continue
		}
		pin := c.pin(connection)
		c.Pins = append(c.Pins, pin)
		if pin.Index != constraint.None {
			*c.netAt(pin) = net
			driven = driven || !pin.IsPort() && c.CellOf(pin.Instance).Pins[pin.Index].Direction == circuit.Output
		}
	}
	// An IO pin with no DIRECTION is an output if a cell drives its net.
	for _, pin := range c.Pins[first:] {
		if driven && pin.IsPort() && c.DEF.Pins[pin.Index].Direction == "" {
			c.Ports[pin.Index].Direction = circuit.Output
		}
	}
	c.Start = append(c.Start, int32(len(c.Pins)))
}

// addNetOutsideProblem adds a net that the placer's Problem leaves out. A power or ground net becomes no net: it sets
// the signal pins on it to a constant 1 or 0.
func (c *circuitBuilder) addNetOutsideProblem(net int32) {
	use := c.DEF.Nets[net].Use
	if !use.Supply() {
		c.addNet(net)
		return
	}
	for _, connection := range c.DEF.Nets[net].Connections {
		if connection.Component == lefdef.OnEveryComponent {
			continue
		}
		if pin := c.pin(connection); pin.Index != constraint.None {
			*c.netAt(pin) = net
			c.Tied = append(c.Tied, constraint.Case{Pin: pin, Value: use == lefdef.Power})
		}
	}
}

// addOpenPinNets gives a net of one pin to each unconnected pin that timing needs: those at which the constraints start
// or end paths, and those of neededOpenPins.
func (c *circuitBuilder) addOpenPinNets() {
	added := map[constraint.Pin]bool{}
	add := func(pin constraint.Pin) {
		if *c.netAt(pin) == constraint.None && !added[pin] {
			added[pin] = true
			c.Pins = append(c.Pins, pin)
			c.Start = append(c.Start, int32(len(c.Pins)))
		}
	}
	k := c.Constraints
	for _, clock := range k.Clocks {
		for _, source := range clock.Sources {
			add(source)
		}
	}
	for _, delay := range slices.Concat(k.InputDelays, k.OutputDelays) {
		add(delay.Pin)
	}
	for _, point := range slices.Concat(k.InnerStarts, k.InnerEnds) {
		add(point.Pin)
	}
	endsAnywhere := slices.ContainsFunc(k.Exceptions, func(e constraint.Exception) bool { return e.Kind == constraint.MaxDelay && e.To.Any() })
	needed := make([][]int32, len(c.Cells))
	for i, cell := range c.Cells {
		needed[i] = neededOpenPins(cell, endsAnywhere)
	}
	for i, instance := range c.Instances {
		for _, index := range needed[instance.Cell] {
			add(constraint.Pin{Instance: int32(i), Index: index})
		}
	}
}

// neededOpenPins lists the outputs of a cell at which an arc starts, such as that from an adder's carry to its sum. If a
// maximum delay has no -to, it ends at any open output, and all are listed.
func neededOpenPins(cell *circuit.Cell, allOutputs bool) (pins []int32) {
	for _, a := range cell.Arcs {
		if cell.Pins[a.From].Direction != circuit.Input {
			pins = append(pins, a.From)
		}
		if allOutputs && !a.Kind.IsCheck() {
			pins = append(pins, a.To)
		}
	}
	slices.Sort(pins)
	return slices.Compact(pins)
}

// warnOfUnknownPins names the connected pins that a cell's Liberty description lacks.
func (c *circuitBuilder) warnOfUnknownPins() {
	unknown := map[string]bool{}
	for i, net := range c.SignalNets {
		for k, pin := range c.PinsOf(i) {
			if pin.Index == constraint.None && !c.notInLiberty[c.Instances[pin.Instance].Cell] {
				unknown[c.CellOf(pin.Instance).Name+"/"+c.DEF.PinNames[c.DEF.Nets[net].Connections[k].Pin]] = true
			}
		}
	}
	if len(unknown) > 0 {
		c.warn("nets use pins that the Liberty cells lack, which are not timed: %s", words.List(slices.Sorted(maps.Keys(unknown)), 5))
	}
}
