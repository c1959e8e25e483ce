package timing

import (
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// gate is a cell as it acts with some pins held constant and some arcs disabled. It lists the arcs that end at each pin.
type gate [][]*cellArc

// cellArc stands for a cell's arcs of one kind between two pins, whatever their conditions.
type cellArc struct {
	from        int32
	kind        circuit.ArcKind
	transitions []transition
	// clockEdge is the edge of from that launches, or that a check is against.
	clockEdge constraint.Edge
	// timed has bit 2f+t set if a path leads from edge f to edge t.
	timed uint8
	// Its delay is about intrinsic plus resistance times the load. It can take mostLoad within the limits of the library.
	intrinsic, resistance, mostLoad float32
}

// transition is a way through an arc. One that constants rule out is not timed, but its slew counts, as in OpenSTA.
type transition struct {
	*table
	from, to uint8
	timed    bool
}

// variant is what sets an instance apart from others of its cell.
type variant struct {
	// levels go by the cell's pins, and are nil if none is constant.
	levels   []circuit.Level
	disabled []constraint.DisabledArcs
	derate   float32
}

func (v *variant) cuts(a *circuit.Arc) bool {
	if a.Kind == circuit.Async || v.levels != nil && (v.levels[a.From] != circuit.Unknown || v.levels[a.To] != circuit.Unknown) {
		return true
	}
	return slices.ContainsFunc(v.disabled, func(d constraint.DisabledArcs) bool {
		return (d.From == none || d.From == a.From) && (d.To == none || d.To == a.To)
	})
}

// causes are those of an arc that the constants leave. Parallel has all the arcs between its pins.
func (v *variant) causes(cell *circuit.Cell, a *circuit.Arc, parallel []*circuit.Arc) (causes [2]constraint.Edges) {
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

func (b *builder) compile(cell *circuit.Cell, v *variant) gate {
	type key struct {
		from, to  int32
		kind      circuit.ArcKind
		clockEdge constraint.Edge
	}
	var keys []key
	parallel := map[key][]*circuit.Arc{}
	for i := range cell.Arcs {
		a := &cell.Arcs[i]
		if v.cuts(a) {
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
		b.addTransitions(compiled, cell, v, parallel[k])
		b.characterise(compiled, &cell.Pins[k.to])
		g[k.to] = append(g[k.to], compiled)
	}
	return g
}

func (b *builder) addTransitions(compiled *cellArc, cell *circuit.Cell, v *variant, parallel []*circuit.Arc) {
	derate := v.derate
	if compiled.kind.IsCheck() {
		derate = float32(b.constraints.Late.Check)
	}
	causes := make([][2]constraint.Edges, len(parallel))
	for i, a := range parallel {
		causes[i] = v.causes(cell, a, parallel)
	}
	for way := range uint8(4) {
		from, to := constraint.Edge(way/2), int(way%2)
		var timed, untimed []*circuit.Arc
		for i, a := range parallel {
			if causes[i][to].Has(from) {
				timed = append(timed, a)
				compiled.timed |= 1 << way
			} else if a.Causes[to].Has(from) {
				untimed = append(untimed, a)
			}
		}
		for k, arcs := range [][]*circuit.Arc{timed, untimed} {
			// One table for all is exact at its points. Unbuffered nets load gates far beyond those.
			together := 1
			if b.wires.rebuffers() {
				together = max(len(arcs), 1)
			}
			for chunk := range slices.Chunk(arcs, together) {
				compiled.transitions = append(compiled.transitions, transition{b.tableOf(chunk, to, derate), way / 2, way % 2, k == 0})
			}
		}
	}
}

// tableKey names the table of one arc. The bits of a bus share theirs.
type tableKey struct {
	delay, slew *circuit.Table
	derate      float32
}

func (b *builder) tableOf(arcs []*circuit.Arc, edge int, derate float32) *table {
	if len(arcs) > 1 {
		return worstOf(arcs, edge, derate)
	}
	k := tableKey{arcs[0].Delay[edge], arcs[0].Slew[edge], derate}
	if b.tables[k] == nil {
		b.tables[k] = worstOf(arcs, edge, derate)
	}
	return b.tables[k]
}

// characterise finds what the buffering of a net needs to know of an arc that drives it.
func (b *builder) characterise(a *cellArc, output *circuit.Pin) {
	a.mostLoad = -never
	if !b.wires.rebuffers() || a.kind.IsCheck() {
		return
	}
	if output.MaxLoad > 0 {
		a.mostLoad = output.MaxLoad
	}
	for _, t := range a.transitions {
		slope := t.slope(b.wires.slew)
		a.intrinsic += t.at(b.wires.slew, 0).delay / float32(len(a.transitions))
		a.resistance += slope.delay / float32(len(a.transitions))
		if output.MaxSlew > 0 && slope.slew > 0 {
			a.mostLoad = min(a.mostLoad, (output.MaxSlew-t.at(b.wires.slew, 0).slew)/slope.slew)
		}
	}
}
