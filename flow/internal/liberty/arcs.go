package liberty

import (
	"cmp"
	"slices"
	"strings"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// timingSense has, for a rising and for a falling end of an arc, the edges at its start that cause it.
type timingSense = [2]constraint.Edges

var (
	positiveUnate = timingSense{constraint.Rising, constraint.Falling}
	negativeUnate = timingSense{constraint.Falling, constraint.Rising}
	nonUnate      = timingSense{constraint.BothEdges, constraint.BothEdges}
	senses        = map[string]timingSense{"positive_unate": positiveUnate, "negative_unate": negativeUnate, "non_unate": nonUnate}
)

// timingType is the meaning of a timing_type.
type timingType struct {
	kind circuit.ArcKind
	// ends are the output edges that the arc can have. clock is the active clock edge, or 0 if the type has none.
	ends, clock constraint.Edges
}

// timingTypes lists the types that matter for setup timing. Arcs of other types are skipped.
var timingTypes = map[string]timingType{
	"combinational":            {circuit.Combinational, constraint.BothEdges, 0},
	"combinational_rise":       {circuit.Combinational, constraint.Rising, 0},
	"combinational_fall":       {circuit.Combinational, constraint.Falling, 0},
	"three_state_enable":       {circuit.Enable, constraint.BothEdges, 0},
	"three_state_enable_rise":  {circuit.Enable, constraint.Rising, 0},
	"three_state_enable_fall":  {circuit.Enable, constraint.Falling, 0},
	"three_state_disable":      {circuit.Enable, constraint.BothEdges, 0},
	"three_state_disable_rise": {circuit.Enable, constraint.Rising, 0},
	"three_state_disable_fall": {circuit.Enable, constraint.Falling, 0},
	"preset":                   {circuit.Async, constraint.Rising, 0},
	"clear":                    {circuit.Async, constraint.Falling, 0},
	"rising_edge":              {circuit.Launch, constraint.BothEdges, constraint.Rising},
	"falling_edge":             {circuit.Launch, constraint.BothEdges, constraint.Falling},
	"setup_rising":             {circuit.Setup, constraint.BothEdges, constraint.Rising},
	"setup_falling":            {circuit.Setup, constraint.BothEdges, constraint.Falling},
	"recovery_rising":          {circuit.Recovery, constraint.BothEdges, constraint.Rising},
	"recovery_falling":         {circuit.Recovery, constraint.BothEdges, constraint.Falling},
}

// timingGroup is a timing group as it is written.
type timingGroup struct {
	offset int
	// to has the pins at which the arcs end, as indices of the cell's pins.
	to []int32
	// relatedPins has the names of the start pins. Between buses of the same width, arcs join bit to bit, unless
	// allPairs is set.
	relatedPins string
	allPairs    bool
	typeName    string
	sense       timingSense
	when        expression
	delay, slew [2]*circuit.Table
}

func (g *timingGroup) isClockTree() bool {
	return g.typeName == "min_clock_tree_path" || g.typeName == "max_clock_tree_path"
}

func (r *cellReader) readTiming() timingGroup {
	g := timingGroup{offset: r.statementOffset(), typeName: "combinational"}
	for name := range r.body() {
		if _, needed := timingTypes[g.typeName]; !needed && !g.isClockTree() {
			continue
		}
		switch name {
		case "related_pin", "related_bus_pins":
			g.relatedPins = r.value()
			g.allPairs = name == "related_bus_pins"
		case "timing_type":
			g.typeName = strings.ToLower(r.value())
		case "timing_sense":
			g.sense = parseEnum(r.reader, senses, "positive_unate, negative_unate or non_unate")
		case "when":
			g.when = r.expression()
		case "cell_rise", "rise_constraint":
			g.delay[constraint.Rise] = r.readTable(r.header.Time)
		case "cell_fall", "fall_constraint":
			g.delay[constraint.Fall] = r.readTable(r.header.Time)
		case "rise_transition":
			g.slew[constraint.Rise] = r.readTable(r.slewUnit)
		case "fall_transition":
			g.slew[constraint.Fall] = r.readTable(r.slewUnit)
		}
	}
	return g
}

// finishArcs turns the timing groups into arcs, once all pins of the cell are known.
func (r *cellReader) finishArcs() {
	for i := range r.timings {
		g := &r.timings[i]
		if g.isClockTree() && r.spend(g.offset, len(g.to)) {
			r.addClockTree(g)
		}
		if _, needed := timingTypes[g.typeName]; !needed {
			continue
		}
		for name := range strings.FieldsSeq(g.relatedPins) {
			var from []int32
			for _, bit := range r.bitsOf(g.offset, name) {
				if !r.spend(g.offset, len(r.pinsByName[bit])) {
					return
				}
				from = append(from, r.pinsByName[bit]...)
			}
			if from == nil {
				r.Warnings.Addf(g.offset, "skipped the timing from %s, which is no pin of the cell", lex.Quote(name))
			}
			r.addArcs(g, from)
		}
	}
}

// addClockTree notes the delays from a clock pin to a macro's registers. As in OpenSTA, those of a tree that inverts the
// clock do not count, and for each edge the first group that has a table for it is used.
func (r *cellReader) addClockTree(g *timingGroup) {
	if g.sense == negativeUnate {
		return
	}
	for _, to := range g.to {
		pin := &r.cell.Pins[to]
		pin.ClockTree = cmp.Or(pin.ClockTree, &circuit.ClockTree{})
		tables := &pin.ClockTree.Early
		if g.typeName == "max_clock_tree_path" {
			tables = &pin.ClockTree.Late
		}
		for edge := range tables {
			tables[edge] = cmp.Or(tables[edge], g.delay[edge])
		}
	}
}

// addArcs adds the arcs of a timing group from these related pins.
func (r *cellReader) addArcs(g *timingGroup, from []int32) {
	for i, to := range g.to {
		starts := from
		if len(from) == len(g.to) && !g.allPairs {
			starts = from[i : i+1]
		}
		if len(r.cell.Arcs)+len(starts) > maxArcs {
			r.Failf(g.offset, "found a cell of more than %d timing arcs, expected one within that limit", maxArcs)
			return
		}
		if !r.spend(g.offset, 1+len(starts)*r.arcWork(g, to)) {
			return
		}
		for _, start := range starts {
			if arc := r.makeArc(g, start, to); arc.Causes != (timingSense{}) && start != to {
				r.cell.Arcs = append(r.cell.Arcs, arc)
			}
		}
	}
}

// arcWork returns an upper bound on the work of one call of makeArc.
func (r *cellReader) arcWork(g *timingGroup, to int32) int {
	work := arcCost + arcCost*len(r.latchData)
	if function := r.cell.Pins[to].Function; function != nil && g.sense == (timingSense{}) {
		work += len(function.Truth) / 2
	}
	return work
}

// zeroSlew stands in for a transition table that the library leaves out.
var zeroSlew = &circuit.Table{X: []float32{0}, Y: []float32{0}, Values: []float32{0}}

// makeArc builds one arc of a timing group. If the group has no timing_sense, the sense is derived from the output's
// function.
func (r *cellReader) makeArc(g *timingGroup, from, to int32) circuit.Arc {
	t := timingTypes[g.typeName]
	arc := circuit.Arc{From: from, To: to, Kind: t.kind, Causes: g.sense, When: r.function(g.when)}
	function := r.cell.Pins[to].Function
	switch {
	case t.clock != 0:
		arc.Causes = timingSense{t.clock, t.clock}
	case t.kind == circuit.Enable && g.sense != timingSense{}:
		// The sense names the edge of the enable, after which the output may go either way.
		arc.Causes = timingSense{g.sense[constraint.Rise], g.sense[constraint.Rise]}
	case g.sense != timingSense{}:
	case function.Reads(from):
		arc.Causes = function.Causes(from, nil)
	case r.cell.Kind == circuit.ClockGate:
		arc.Causes = positiveUnate
	default:
		arc.Causes = nonUnate
	}
	// A Transparent arc goes from a latch's data input to its output. latchData has the data_in of each latch group.
	isData := func(e expression) bool { return r.function(e).Reads(from) }
	if t.kind == circuit.Combinational && r.cell.Kind == circuit.Latch && !function.Reads(from) && slices.ContainsFunc(r.latchData, isData) {
		arc.Kind = circuit.Transparent
	}
	for edge := range arc.Causes {
		if g.delay[edge] == nil || !t.ends.Has(constraint.Edge(edge)) {
			arc.Causes[edge] = 0
			continue
		}
		arc.Delay[edge] = g.delay[edge]
		arc.Slew[edge] = g.slew[edge]
		if g.slew[edge] == nil && !t.kind.IsCheck() {
			arc.Slew[edge] = zeroSlew
		}
	}
	return arc
}
