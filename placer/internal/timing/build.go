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
	// flags has the pinFlags of each pin.
	flags []pinFlags
	// drivingCopies has the pins that drive, for a pin that is on several copies of a net.
	drivingCopies map[constraint.Pin][]int32
	// gates has the timing arcs of each instance.
	gates []gate
	// libraryGates caches libraryGate for each master.
	libraryGates []gate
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
		flags:       make([]pinFlags, len(g.circuit.Pins)),
	}
	b.indexPins()
	b.flagPins()
	b.propagateConstants()
	b.compileGates()
	b.addPortDrivers()
	b.splitInoutNets()
	b.propagateClocks()
	b.renumber(b.orderNets())
	b.indexPins()
	b.findPinLoads()
	b.surveyMacros()
	b.addStages()
	b.clearIdleArcs()
	newPathTracer(b).trace()
}

// depart records the first place at which a departure from OpenSTA occurs.
func (b *builder) depart(kind circuit.Departure, pin int32) {
	if b.findings.Departures[kind] == "" {
		b.findings.Departures[kind] = b.circuit.Name(b.circuit.Pins[pin])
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
	b.libraryGates = make([]gate, len(c.Cells))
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

// libraryGate returns the arcs of an instance as the library has them, be they disabled or not. They have no tables.
func (b *builder) libraryGate(instance int32) gate {
	master := b.circuit.Instances[instance].Cell
	if b.libraryGates[master] == nil {
		cell := b.circuit.Cells[master]
		b.libraryGates[master] = make(gate, len(cell.Pins))
		for _, a := range cell.Arcs {
			into := &b.libraryGates[master][a.To]
			if n := len(*into); n == 0 || (*into)[n-1].from != a.From || (*into)[n-1].kind != a.Kind {
				*into = append(*into, &cellArc{from: a.From, kind: a.Kind})
			}
		}
	}
	return b.libraryGates[master]
}

// arcsInto yields the arcs and checks that end at a pin of an instance, each with the pin that it starts from.
func (b *builder) arcsInto(pin int32) iter.Seq2[*cellArc, int32] {
	return func(yield func(*cellArc, int32) bool) {
		p := b.circuit.Pins[pin]
		if p.IsPort() || p.Index == none {
			return
		}
		for _, a := range b.gates[p.Instance][p.Index] {
			if from := b.siblingPin(pin, a.from); from != none && !b.has(from, disabled) && !yield(a, from) {
				return
			}
		}
	}
}

// waitsForInput reports whether the delay of an arc, or the paths through it, need its input net to be timed first.
func (b *builder) waitsForInput(a *cellArc, from, to int32) bool {
	switch {
	case len(a.transitions) == 0:
		return false
	case a.kind == circuit.Launch:
		return b.clocksAt(from).network == nil
	case a.kind == circuit.Transparent:
		return b.isHeldOpen(to)
	}
	return isCombinational(a)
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
		isClock := b.netClocks[net] != nil && b.netClocks[net].live != nil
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
		b.fitStage(&s, b.arcs[first:])
		// After clock tree synthesis, buffers carry the load of a clock net, not its driver.
		if b.wires.hasBuffers() && isClock {
			s.pinLoad = riseFall{}
		}
		b.stages = append(b.stages, s)
	}
}

// fitStage sets the resistance and the load limit of a stage from its arcs.
func (b *builder) fitStage(s *stage, arcs []arc) {
	count := float32(len(arcs))
	for _, a := range arcs {
		if a.cellArc == instantArc {
			count = max(count-1, 1)
		}
	}
	for _, a := range arcs {
		s.resistance += a.resistance / count
		s.maxLoad = min(s.maxLoad, a.maxLoad)
		if a.to != s.driver && b.alwaysDrives(a.to) && b.alwaysDrives(s.driver) {
			b.depart(circuit.ParallelDrivers, a.to)
		}
		if a.to != s.driver && b.hasLoad(s.net) && (b.isDrivenPort(a.to) || b.isDrivenPort(s.driver)) {
			b.depart(circuit.DrivenInoutPort, a.to)
		}
		// On a net with an inout port, distances are measured from the instance that drives it.
		if b.circuit.Pins[s.driver].IsPort() {
			s.driver = a.to
		}
	}
}

// isDrivenPort reports whether a pin is a port with a driving cell, a drive or an input transition.
func (b *builder) isDrivenPort(pin int32) bool {
	p := b.circuit.Pins[pin]
	return p.IsPort() && slices.ContainsFunc(b.constraints.Drives, func(d constraint.Drive) bool { return d.Port == p.Index })
}

var (
	zeroTable = tabulate(func(_, _ float32) delaySlew { return delaySlew{} })
	// instantArc takes no time. Through it, paths start at the output of a cell.
	instantArc = &cellArc{from: none, timed: positiveUnate, maxLoad: infinity, transitions: []transition{{zeroTable, 0, 0, true}, {zeroTable, 1, 1, true}}}
)

// addArcs adds the delay arcs that end at a driver pin. It breaks a loop of logic by leaving out the arc from a net that
// is not earlier in the topological order.
func (b *builder) addArcs(pin int32) {
	if p := b.circuit.Pins[pin]; p.IsPort() && !b.isConstant(pin) {
		b.arcs = append(b.arcs, arc{b.idealPin(riseFall{}), pin, b.portArcs[p.Index]})
	} else if b.has(pin, startsPaths) && !b.isConstant(pin) {
		b.arcs = append(b.arcs, arc{b.idealPin(riseFall{}), pin, instantArc})
	}
	for a, from := range b.arcsInto(pin) {
		if a.kind.IsCheck() || len(a.transitions) == 0 {
			continue
		}
		closesLoop := b.netOf[from] >= b.netOf[pin] && b.waitsForInput(a, from, pin)
		if closesLoop {
			b.depart(circuit.LogicLoop, pin)
		}
		switch {
		case a.kind == circuit.Launch && closesLoop:
			from = b.idealPin(riseFall{})
		case a.kind == circuit.Launch:
			from = b.clockSlewPin(from, late)
		case closesLoop:
			continue
		case a.kind == circuit.Transparent:
			b.latchArcs = append(b.latchArcs, latchArc{int32(len(b.arcs)), int32(len(b.stages))})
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
