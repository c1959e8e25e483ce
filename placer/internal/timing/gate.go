package timing

import (
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// gate lists, for each pin of a library cell, the timing arcs that end there, after constants and set_disable_timing
// have been applied.
type gate [][]*cellArc

// cellArc merges the library's arcs of one kind between two pins of a cell, whatever their "when" conditions.
type cellArc struct {
	// from is the index of the related pin in the library cell.
	from int32
	kind circuit.ArcKind
	// transitions is empty if one of the two pins is constant.
	transitions []transition
	// clockEdge is the active edge of the clock pin, for a clock-to-output arc or a check.
	clockEdge constraint.Edge
	// timed is the set of transitions that paths may take: bit 2f+t stands for edge f to edge t.
	timed uint8
	// The delay is about intrinsic + resistance * load.
	intrinsic, resistance float32
	// maxLoad is the largest load within the library's max_capacitance and max_transition.
	maxLoad float32
}

// A transition from edge f at the start of an arc to edge t at its end has the number 2f+t, with rise 0 and fall 1.
// These are sets of transitions, with one bit for each.
const (
	positiveUnate = 0b1001 // rise to rise, fall to fall
	negativeUnate = 0b0110 // rise to fall, fall to rise
	toRise        = 0b0101 // either edge to rise; shifted left by one, either edge to fall
	fromRise      = 0b0011 // rise to either edge; shifted left by two, fall to either edge
)

// transition is one pair of an input edge and an output edge of an arc. If constants rule it out, it is not timed, but
// its slew still counts, as in OpenSTA.
type transition struct {
	*table
	from, to uint8
	timed    bool
}

// variant is what makes the timing of an instance differ from that of other instances of its cell.
type variant struct {
	// levels has the constant value of each pin of the cell. It is nil if no pin is constant.
	levels   []circuit.Level
	disabled []constraint.DisabledArcs
	derate   float32
}

// disables reports whether an arc is left out: it is an asynchronous set or clear, or set_disable_timing names it.
func (v *variant) disables(a *circuit.Arc) bool {
	return a.Kind == circuit.Async || slices.ContainsFunc(v.disabled, func(d constraint.DisabledArcs) bool {
		if d.From == none && d.To == none {
			return !a.Kind.IsCheck()
		}
		return (d.From == none || d.From == a.From) && (d.To == none || d.To == a.To)
	})
}

// timingSense returns, for each output edge of an arc, the input edges that can still cause it under the constants.
// parallel has all the arcs between the same two pins.
func (v *variant) timingSense(cell *circuit.Cell, a *circuit.Arc, parallel []*circuit.Arc) (causes [2]constraint.Edges) {
	if v.levels == nil {
		return a.Causes
	}
	// An arc with no condition holds only where no other's does.
	holds := func(other *circuit.Arc) bool { return other.When.Level(v.levels) == circuit.High }
	to := &cell.Pins[a.To]
	if a.When.Level(v.levels) == circuit.Low || a.When == nil && slices.ContainsFunc(parallel, holds) || to.Floats.Level(v.levels) == circuit.High {
		return causes
	}
	if a.Kind != circuit.Combinational || !to.Function.Reads(a.From) {
		return a.Causes
	}
	causes = to.Function.Causes(a.From, v.levels)
	return [2]constraint.Edges{causes[rise] & a.Causes[rise], causes[fall] & a.Causes[fall]}
}

// compileGate groups the enabled arcs of a cell by their pins, kind and clock edge, and makes a cellArc of each group.
func (b *builder) compileGate(cell *circuit.Cell, v *variant) gate {
	type key struct {
		from, to  int32
		kind      circuit.ArcKind
		clockEdge constraint.Edge
	}
	var keys []key
	parallel := map[key][]*circuit.Arc{}
	for i := range cell.Arcs {
		a := &cell.Arcs[i]
		if v.disables(a) {
			continue
		}
		k := key{from: a.From, to: a.To, kind: a.Kind}
		if (a.Kind == circuit.Launch || a.Kind.IsCheck()) && (a.Causes[rise] | a.Causes[fall]).Has(fall) {
			k.clockEdge = fall
		}
		if parallel[k] == nil {
			keys = append(keys, k)
		}
		parallel[k] = append(parallel[k], a)
	}
	g := make(gate, len(cell.Pins))
	for _, k := range keys {
		compiled := &cellArc{from: k.from, kind: k.kind, clockEdge: k.clockEdge}
		if v.levels == nil || !isKnown(v.levels[k.from]) && !isKnown(v.levels[k.to]) {
			b.addTransitions(compiled, cell, v, parallel[k])
		}
		b.fitDriverModel(compiled, &cell.Pins[k.to])
		g[k.to] = append(g[k.to], compiled)
	}
	return g
}

// addTransitions fills the transitions of a cellArc from the parallel library arcs that it merges.
func (b *builder) addTransitions(compiled *cellArc, cell *circuit.Cell, v *variant, parallel []*circuit.Arc) {
	derate := v.derate
	if compiled.kind.IsCheck() {
		derate = float32(b.constraints.Late.Check)
	}
	causes := make([][2]constraint.Edges, len(parallel))
	for i, a := range parallel {
		causes[i] = v.timingSense(cell, a, parallel)
	}
	for number := range uint8(4) {
		from := constraint.Edge(number / 2)
		to := int(number % 2)
		var timed, untimed []*circuit.Arc
		for i, a := range parallel {
			if causes[i][to].Has(from) {
				timed = append(timed, a)
				compiled.timed |= 1 << number
			} else if a.Causes[to].Has(from) {
				untimed = append(untimed, a)
			}
		}
		for k, arcs := range [][]*circuit.Arc{timed, untimed} {
			// One merged table is faster, but exact only at its grid points. Without buffering, loads lie far outside
			// the grid, so each arc then keeps its own table.
			arcsPerTable := 1
			if b.wires.hasBuffers() {
				arcsPerTable = max(len(arcs), 1)
			}
			for chunk := range slices.Chunk(arcs, arcsPerTable) {
				compiled.transitions = append(compiled.transitions, transition{b.tableOf(chunk, to, derate), number / 2, number % 2, k == 0})
			}
		}
	}
}

// tableKey identifies the table of one arc, so that the bits of a bus share it.
type tableKey struct {
	delay, slew *circuit.Table
	derate      float32
}

// tableOf returns the table of the worst of some arcs for one output edge. That of a single arc is cached.
func (b *builder) tableOf(arcs []*circuit.Arc, edge int, derate float32) *table {
	if len(arcs) > 1 {
		return worstTable(arcs, edge, derate)
	}
	k := tableKey{arcs[0].Delay[edge], arcs[0].Slew[edge], derate}
	if b.tables[k] == nil {
		b.tables[k] = worstTable(arcs, edge, derate)
	}
	return b.tables[k]
}

// fitDriverModel sets intrinsic, resistance and maxLoad of an arc, which the buffering estimate needs of a net's
// driver.
func (b *builder) fitDriverModel(a *cellArc, output *circuit.Pin) {
	a.maxLoad = infinity
	if !b.wires.hasBuffers() || a.kind.IsCheck() {
		return
	}
	if output.MaxLoad > 0 {
		a.maxLoad = output.MaxLoad
	}
	for _, t := range a.transitions {
		slope := t.slope(b.wires.typicalSlew)
		a.intrinsic += t.at(b.wires.typicalSlew, 0).delay / float32(len(a.transitions))
		a.resistance += slope.delay / float32(len(a.transitions))
		if output.MaxSlew > 0 && slope.slew > 0 {
			a.maxLoad = min(a.maxLoad, (output.MaxSlew-t.at(b.wires.typicalSlew, 0).slew)/slope.slew)
		}
	}
}
