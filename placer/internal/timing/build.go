package timing

import (
	"fmt"
	"iter"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// builder holds the data that is needed only while a Graph is built.
type builder struct {
	*Graph
	constraints *constraint.Constraints
	// netOf has the net of each pin. Pin i of instance k is pinOf[firstPin[k]+i], which is none if it is on no net. The
	// ports come last, as one more instance.
	netOf, firstPin, pinOf []int32
	// levels has the constant value, if any, of each pin by its flatIndex.
	levels []circuit.Level
	// disabled marks the pins of set_disable_timing.
	disabled []bool
	// gates has the timing arcs of each instance.
	gates []gate
	// tables lets equal arcs share one table.
	tables map[tableKey]*table
	// portArcs has the arc of the external driver of each port.
	portArcs []*cellArc

	clockNetwork
	// idealPins has the pin that idealPin made for each slew.
	idealPins map[riseFall]int32
}

func (g *Graph) build() {
	b := &builder{
		Graph:       g,
		constraints: g.circuit.Constraints,
		tables:      map[tableKey]*table{},
		idealPins:   map[riseFall]int32{},
	}
	b.indexPins()
	b.propagateConstants()
	b.compileGates()
	b.addPortDrivers()
	b.renumber(b.orderNets())
	b.findPinLoads()
	b.propagateClocks()
	b.addStages()
	newPathTracer(b).trace()
}

// indexPins fills netOf, firstPin, pinOf and disabled for the present numbering of the pins.
func (b *builder) indexPins() {
	c := b.circuit
	b.firstPin = make([]int32, len(c.Instances)+1)
	for i, instance := range c.Instances {
		b.firstPin[i+1] = b.firstPin[i] + int32(len(c.Cells[instance.Cell].Pins))
	}
	b.pinOf = slices.Repeat([]int32{none}, int(b.firstPin[len(c.Instances)])+len(c.Ports))
	b.netOf = make([]int32, len(c.Pins))
	for net := range c.Nets() {
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			b.netOf[pin] = int32(net)
			if c.Pins[pin].Index != none {
				b.pinOf[b.flatIndex(c.Pins[pin])] = pin
			}
		}
	}
	b.disabled = make([]bool, len(c.Pins))
	for _, named := range b.constraints.DisabledPins {
		if pin := b.findPin(named); pin != none {
			b.disabled[pin] = true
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

// findPin returns the index of a pin in circuit.Pins, or none if it is on no net.
func (b *builder) findPin(p constraint.Pin) int32 { return b.pinOf[b.flatIndex(p)] }

// siblingPin returns the pin of the same instance that has this index in the library cell, or none.
func (b *builder) siblingPin(pin, index int32) int32 {
	return b.findPin(constraint.Pin{Instance: b.circuit.Pins[pin].Instance, Index: index})
}

// isDriver reports whether a pin can drive its net.
func (b *builder) isDriver(pin int32) bool {
	switch p := b.circuit.Pins[pin]; {
	case p.Index == none:
		return false
	case p.IsPort():
		return b.circuit.Ports[p.Index].Direction != circuit.Output
	default:
		return b.circuit.CellOf(p.Instance).Pins[p.Index].Direction != circuit.Input
	}
}

// compileGates finds the timing arcs of each instance. Instances of a cell share one gate if they have the same
// constant pins, disabled arcs and derate.
func (b *builder) compileGates() {
	c := b.circuit
	disabledOfInstance := map[int32][]constraint.DisabledArcs{}
	disabledOfCell := map[int32][]constraint.DisabledArcs{}
	for _, d := range b.constraints.DisabledArcs {
		pins := constraint.DisabledArcs{From: d.From, To: d.To}
		if d.Instance == none {
			disabledOfCell[d.Master] = append(disabledOfCell[d.Master], pins)
		} else {
			disabledOfInstance[d.Instance] = append(disabledOfInstance[d.Instance], pins)
		}
	}
	derates := map[int32]float32{}
	for _, d := range b.constraints.CellDerates {
		derates[d.Instance] = float32(d.Factor)
	}
	gateOfCell := make([]gate, len(c.Cells))
	gateOfVariant := map[string]gate{}
	b.gates = make([]gate, len(c.Instances))
	for i, instance := range c.Instances {
		v := variant{disabled: disabledOfCell[instance.Cell], derate: float32(b.constraints.Late.DataCell)}
		levels := b.levelsOf(int32(i))
		derate, derated := derates[int32(i)]
		if !derated && disabledOfInstance[int32(i)] == nil && !slices.ContainsFunc(levels, isKnown) {
			if gateOfCell[instance.Cell] == nil {
				gateOfCell[instance.Cell] = b.compileGate(c.Cells[instance.Cell], &v)
			}
			b.gates[i] = gateOfCell[instance.Cell]
			continue
		}
		v.levels = levels
		v.disabled = slices.Concat(v.disabled, disabledOfInstance[int32(i)])
		if derated {
			v.derate = derate
		}
		key := fmt.Sprint(instance.Cell, v)
		if gateOfVariant[key] == nil {
			gateOfVariant[key] = b.compileGate(c.Cells[instance.Cell], &v)
		}
		b.gates[i] = gateOfVariant[key]
	}
}

// arcsInto yields the arcs and checks that end at a pin of an instance, each with the pin that it starts from.
func (b *builder) arcsInto(pin int32) iter.Seq2[*cellArc, int32] {
	return func(yield func(*cellArc, int32) bool) {
		p := b.circuit.Pins[pin]
		if p.IsPort() || p.Index == none || b.disabled[pin] {
			return
		}
		for _, a := range b.gates[p.Instance][p.Index] {
			if from := b.siblingPin(pin, a.from); from != none && !b.disabled[from] && !yield(a, from) {
				return
			}
		}
	}
}

// isCombinational reports whether an arc passes data with no clock: through logic, or from a three-state enable.
func isCombinational(a *cellArc) bool {
	return a.kind == circuit.Combinational || a.kind == circuit.Enable
}

// addStages makes a stage of each net that some arc drives.
func (b *builder) addStages() {
	c := b.circuit
	b.stages = make([]stage, 0, c.Nets())
	b.arcs = make([]arc, 0, max(len(c.Pins)-c.Nets(), 0))
	for net := range int32(c.Nets()) {
		inProblem := int(b.originalNet[net]) < b.problemNets
		isClock := b.netClocks[net] != nil
		s := stage{net: net, driver: none, maxLoad: infinity, ideal: !inProblem || isClock}
		first := len(b.arcs)
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			s.pinLoad[rise] += b.capacitance[pin][rise]
			s.pinLoad[fall] += b.capacitance[pin][fall]
			if b.isDriver(pin) {
				b.addArcs(pin)
			}
		}
		if len(b.arcs) == first {
			continue
		}
		s.driver = b.arcs[first].to
		s.endArc = int32(len(b.arcs))
		for _, a := range b.arcs[first:] {
			s.resistance += a.resistance / float32(len(b.arcs)-first)
			s.maxLoad = min(s.maxLoad, a.maxLoad)
			// On a net with an inout port, distances are measured from the instance that drives it.
			if c.Pins[s.driver].IsPort() {
				s.driver = a.to
			}
		}
		// After clock tree synthesis, buffers carry the load of a clock net, not its driver.
		if b.wires.hasBuffers() && isClock {
			s.pinLoad = riseFall{}
		}
		b.stages = append(b.stages, s)
	}
}

// addArcs adds the delay arcs that end at a driver pin. It leaves out a combinational arc from a net that is not
// earlier in the topological order, which breaks combinational loops.
func (b *builder) addArcs(pin int32) {
	if p := b.circuit.Pins[pin]; p.IsPort() && !b.disabled[pin] && !isKnown(b.levels[b.flatIndex(p)]) {
		b.arcs = append(b.arcs, arc{b.idealPin(riseFall{}), pin, b.portArcs[p.Index]})
	}
	for a, from := range b.arcsInto(pin) {
		switch {
		case a.kind == circuit.Launch:
			from = b.idealPin(b.clockSlew(from, late))
		case a.kind == circuit.Transparent:
			b.latchArcs = append(b.latchArcs, latchArc{int32(len(b.arcs)), int32(len(b.stages))})
		case a.kind.IsCheck() || b.netOf[from] >= b.netOf[pin]:
			continue
		}
		b.arcs = append(b.arcs, arc{from, pin, a})
	}
}

// idealPin returns a virtual pin that has no wire and always has this slew. Arcs from ideal clocks and from outside the
// design start at such pins.
func (b *builder) idealPin(slew riseFall) int32 {
	pin, known := b.idealPins[slew]
	if !known {
		pin = int32(len(b.circuit.Pins) + len(b.idealSlews))
		b.idealPins[slew] = pin
		b.idealSlews = append(b.idealSlews, slew)
	}
	return pin
}
