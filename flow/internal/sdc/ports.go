package sdc

import (
	"slices"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// ioDelays has each pin's delays, one for each clock edge.
type ioDelays map[constraint.Pin][]constraint.IODelay

func (r *reader) portCommands() []command {
	const (
		delayFlags  = edgeAndMinMaxFlags + "-clock_fall -add_delay -source_latency_included -network_latency_included -level_sensitive"
		delayValued = "-clock -reference_pin"
	)
	inputs, outputs := r.state.inputDelays, r.state.outputDelays
	return []command{
		{names: "set_input_delay", flags: delayFlags, valueOptions: delayValued, operands: "delay ports",
			effect: func(c *call) { r.setDelay(c, inputs, isInput) }},
		{names: "set_output_delay", flags: delayFlags, valueOptions: delayValued, operands: "delay ports",
			effect: func(c *call) { r.setDelay(c, outputs, isOutput) }},
		{names: "unset_input_delay remove_input_delay", flags: delayFlags, valueOptions: "-clock", operands: "ports",
			effect: func(c *call) { r.unsetDelay(c, inputs) }},
		{names: "unset_output_delay remove_output_delay", flags: delayFlags, valueOptions: "-clock", operands: "ports",
			effect: func(c *call) { r.unsetDelay(c, outputs) }},
		{names: "set_load", flags: edgeAndMinMaxFlags + "-pin_load -wire_load -subtract_pin_load", operands: "capacitance objects", effect: r.setLoad},
		{names: "set_drive", flags: edgeAndMinMaxFlags, operands: "resistance ports", effect: func(c *call) {
			resistance := r.parseNonNegative(c, "resistance", c.operands[0]) * r.units[resistanceUnit]
			r.changeDrivers(c, func(d *constraint.Driver) { d.Resistance = resistance })
		}},
		{names: "set_input_transition", flags: edgeAndMinMaxFlags + "-clock_fall", valueOptions: "-clock", operands: "transition ports", effect: func(c *call) {
			transition := r.parseNonNegative(c, "transition", c.operands[0]) * r.units[timeUnit]
			r.changeDrivers(c, func(d *constraint.Driver) { d.Transition = transition })
		}},
		{names: "set_driving_cell", flags: edgeAndMinMaxFlags + "-dont_scale -no_design_rule -clock_fall", operands: "ports", effect: r.setDrivingCell,
			valueOptions: "-lib_cell -cell -library -pin -from_pin -multiply_by -input_transition_rise -input_transition_fall -clock"},
	}
}

func (c *call) clockEdge() constraint.Edge {
	if c.has("-clock_fall") {
		return constraint.Fall
	}
	return constraint.Rise
}

func (r *reader) setDelay(c *call, delays ioDelays, allowed func(MasterPin) bool) {
	value := r.parseTime(c, "delay", c.operands[0])
	pins := r.delayPins(c, c.operands[1])
	clock, ok := r.clockOption(c, "-clock")
	if !ok {
		return
	}
	if c.has("-reference_pin") {
		r.warnNotModelled("-reference_pin")
	}
	added := constraint.IODelay{Clock: clock, ClockEdge: c.clockEdge()}
	for _, p := range pins {
		switch described := r.design.describe(p); {
		case p.IsPort() && !allowed(described):
			r.warnf("%s does not apply to the %s port %s", c.name, directionNames[described.Direction], lex.Quote(described.Name))
		case clock != none && slices.Contains(r.state.clocks[clock].Sources, p):
			// A delay on the source of its own clock is ignored.
			// As with `-clock clk [all_inputs]`, which is too common to warn of.
		default:
			before := len(delays[p])
			added.Pin = p
			delays[p] = withDelay(delays[p], added, c, value)
			r.interp.Hold(entrySize * (len(delays[p]) - before))
			r.interp.Spend(objectCost * (before + len(c.options)))
		}
	}
}

// withDelay applies a set_input_delay or set_output_delay to the delays of a pin. Without -add_delay, it replaces them;
// with it, the larger value is kept.
func withDelay(delays []constraint.IODelay, added constraint.IODelay, c *call, value float64) []constraint.IODelay {
	isSame := func(d constraint.IODelay) bool { return d.Clock == added.Clock && d.ClockEdge == added.ClockEdge }
	adds := c.has("-add_delay")
	if !adds {
		delays = slices.DeleteFunc(delays, func(d constraint.IODelay) bool { return !isSame(d) })
	}
	if !slices.ContainsFunc(delays, isSame) {
		delays = append(delays, added)
	}
	d := &delays[slices.IndexFunc(delays, isSame)]
	d.SourceLatencyIncluded = c.has("-source_latency_included")
	d.LatencyIncluded = c.has("-network_latency_included")
	if !c.forSetup() {
		return delays
	}
	for _, edge := range listEdges(c.edges()) {
		if !adds || !d.Edges.Has(edge) || value > d.Delay[edge] {
			d.Delay[edge] = value
		}
	}
	d.Edges |= c.edges()
	return delays
}

func (r *reader) unsetDelay(c *call, delays ioDelays) {
	clock, ok := r.clockOption(c, "-clock")
	if !ok || !c.forSetup() {
		return
	}
	for _, p := range r.delayPins(c, c.operands[0]) {
		for i := range delays[p] {
			if d := &delays[p][i]; clock == none || d.Clock == clock && d.ClockEdge == c.clockEdge() {
				d.Edges &^= c.edges()
			}
		}
		delays[p] = slices.DeleteFunc(delays[p], func(d constraint.IODelay) bool { return d.Edges == 0 })
	}
}

func (r *reader) setLoad(c *call) {
	capacitance := r.parseNonNegative(c, "capacitance", c.operands[0]) * r.units[capacitanceUnit]
	for _, o := range r.objects(c.operands[1], portClass, netClass) {
		switch {
		case !c.forSetup():
		case o.class == netClass:
			r.warnNotModelled("set_load on a net")
		case c.appliesTo("-pin_load", "-wire_load"):
			setEdges(&findOrAdd(r, r.state.loads, o.index).Pin, c.edges(), capacitance)
		default:
			setEdges(&findOrAdd(r, r.state.loads, o.index).Wire, c.edges(), capacitance)
		}
	}
}

// changeDrivers applies change to the external drivers of the input ports in the last operand.
func (r *reader) changeDrivers(c *call, change func(*constraint.Driver)) {
	for _, port := range r.indices(c.operands[len(c.operands)-1], portClass) {
		if c.forSetup() && r.design.Ports[port].Direction.isInput() {
			for _, edge := range listEdges(c.edges()) {
				change(&findOrAdd(r, r.state.drives, port).Edges[edge])
			}
		}
	}
}

func (r *reader) setDrivingCell(c *call) {
	cell, given := c.lookup("-cell")
	if !given {
		cell = r.requiredOption(c, "-lib_cell")
	}
	if _, isHandle := r.parseHandle(cell); isHandle || r.design.LibraryCells != nil || cell == "" {
		found := r.objects(cell, libCellClass)
		if len(found) == 0 {
			r.warnIgnored(c, "-lib_cell")
			return
		}
		cell = r.fullName(found[0])
	}
	var transition constraint.RiseFall
	for edge, name := range []string{"-input_transition_rise", "-input_transition_fall"} {
		if text, given := c.lookup(name); given {
			transition[edge] = r.parseNonNegative(c, "transition", text) * r.units[timeUnit]
		}
	}
	r.changeDrivers(c, func(d *constraint.Driver) {
		d.Cell = cell
		d.From = c.value("-from_pin")
		d.To = c.value("-pin")
		d.InputTransition = transition
	})
}
