package timing

import (
	"fmt"
	"iter"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// builder holds what only the making of a Graph needs.
type builder struct {
	*Graph
	constraints *constraint.Constraints
	// netOf goes by pin. Pin i of instance k is pinOf[firstPin[k]+i], or none; the ports come last, as one more instance.
	netOf, firstPin, pinOf []int32
	// levels and disabled go by pin, and gates by instance.
	levels   []circuit.Level
	disabled []bool
	gates    []gate
	tables   map[tableKey]*table
	// portArcs has the drive of each port that is an input.
	portArcs []*cellArc

	clockNetwork
	idealPins map[riseFall]int32
}

func (g *Graph) build() {
	b := &builder{Graph: g, constraints: g.circuit.Constraints, tables: map[tableKey]*table{}, idealPins: map[riseFall]int32{}}
	b.indexPins()
	b.findConstants()
	b.compileGates()
	b.drivePorts()
	b.renumber(b.orderNets())
	b.loadPins()
	b.spreadClocks()
	b.addStages()
	newTracer(b).trace()
}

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
			if b.netOf[pin] = int32(net); c.Pins[pin].Index != none {
				b.pinOf[b.flatIndex(c.Pins[pin])] = pin
			}
		}
	}
	b.disabled = make([]bool, len(c.Pins))
	for _, named := range b.constraints.DisabledPins {
		if pin := b.find(named); pin != none {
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

// find is none for a pin that is on no net.
func (b *builder) find(p constraint.Pin) int32 { return b.pinOf[b.flatIndex(p)] }

// sibling finds another pin of a pin's instance.
func (b *builder) sibling(pin, index int32) int32 {
	return b.find(constraint.Pin{Instance: b.circuit.Pins[pin].Instance, Index: index})
}

// drives tells the pins that can drive their net.
func (b *builder) drives(pin int32) bool {
	switch p := b.circuit.Pins[pin]; {
	case p.Index == none:
		return false
	case p.IsPort():
		return b.circuit.Ports[p.Index].Direction != circuit.Output
	default:
		return b.circuit.CellOf(p.Instance).Pins[p.Index].Direction != circuit.Input
	}
}

func (b *builder) compileGates() {
	c := b.circuit
	disabledOf, disabledOfCell := map[int32][]constraint.DisabledArcs{}, map[int32][]constraint.DisabledArcs{}
	for _, d := range b.constraints.DisabledArcs {
		pins := constraint.DisabledArcs{From: d.From, To: d.To}
		if d.Instance == none {
			disabledOfCell[d.Master] = append(disabledOfCell[d.Master], pins)
		} else {
			disabledOf[d.Instance] = append(disabledOf[d.Instance], pins)
		}
	}
	derates := map[int32]float32{}
	for _, d := range b.constraints.CellDerates {
		derates[d.Instance] = float32(d.Factor)
	}
	plain, special := make([]gate, len(c.Cells)), map[string]gate{}
	b.gates = make([]gate, len(c.Instances))
	for i, instance := range c.Instances {
		v := variant{disabled: disabledOfCell[instance.Cell], derate: float32(b.constraints.Late.DataCell)}
		levels := b.levelsOf(int32(i))
		derate, derated := derates[int32(i)]
		if !derated && disabledOf[int32(i)] == nil && !slices.ContainsFunc(levels, isKnown) {
			if plain[instance.Cell] == nil {
				plain[instance.Cell] = b.compile(c.Cells[instance.Cell], &v)
			}
			b.gates[i] = plain[instance.Cell]
			continue
		}
		if v.levels, v.disabled = levels, slices.Concat(v.disabled, disabledOf[int32(i)]); derated {
			v.derate = derate
		}
		key := fmt.Sprint(instance.Cell, v)
		if special[key] == nil {
			special[key] = b.compile(c.Cells[instance.Cell], &v)
		}
		b.gates[i] = special[key]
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
			if from := b.sibling(pin, a.from); from != none && !b.disabled[from] && !yield(a, from) {
				return
			}
		}
	}
}

func isLogic(a *cellArc) bool { return a.kind == circuit.Combinational || a.kind == circuit.Enable }

func (b *builder) addStages() {
	c := b.circuit
	b.stages, b.arcs = make([]stage, 0, c.Nets()), make([]arc, 0, max(len(c.Pins)-c.Nets(), 0))
	for net := range int32(c.Nets()) {
		s := stage{net: net, driver: none, mostLoad: -never, ideal: int(b.givenNet[net]) >= b.problemNets || b.netClocks[net] != nil}
		first := len(b.arcs)
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			s.pinLoad[rise] += b.capacitance[pin][rise]
			s.pinLoad[fall] += b.capacitance[pin][fall]
			if b.drives(pin) {
				b.addArcs(pin)
			}
		}
		if len(b.arcs) == first {
			continue
		}
		s.driver, s.endArc = b.arcs[first].to, int32(len(b.arcs))
		for _, a := range b.arcs[first:] {
			s.resistance += a.resistance / float32(len(b.arcs)-first)
			// Wires start from an instance rather than from a port that goes both ways.
			if s.mostLoad = min(s.mostLoad, a.mostLoad); c.Pins[s.driver].IsPort() {
				s.driver = a.to
			}
		}
		// A clock tree will take the load off the gates in it.
		if b.wires.rebuffers() && b.netClocks[net] != nil {
			s.pinLoad = riseFall{}
		}
		b.stages = append(b.stages, s)
	}
}

// addArcs adds those that end at a pin. Logic counts only from the nets that are earlier.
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

// idealPin is a pin with no wire that always has this slew.
func (b *builder) idealPin(slew riseFall) int32 {
	pin, known := b.idealPins[slew]
	if !known {
		pin = int32(len(b.circuit.Pins) + len(b.idealSlews))
		b.idealPins[slew], b.idealSlews = pin, append(b.idealSlews, slew)
	}
	return pin
}
