package sdc

import (
	"strings"

	"dualplace/internal/constraint"
)

const (
	edgeAndMinMaxFlags = "-rise -fall -min -max "
	fromToOptions      = "-from -rise_from -fall_from -to -rise_to -fall_to "
)

// clockTimingCommands set latency, transition and uncertainty. To unset one is to set it to 0.
func (r *reader) clockTimingCommands() []command {
	const latencyFlags, uncertaintyFlags = edgeAndMinMaxFlags + "-source -early -late", "-rise -fall -setup -hold"
	return []command{
		{names: "set_clock_latency", flags: latencyFlags, valueOptions: "-clock", operands: "delay objects", effect: r.setLatency},
		{names: "unset_clock_latency remove_clock_latency", flags: latencyFlags, valueOptions: "-clock", operands: "objects", effect: withZeroValue(r.setLatency)},
		{names: "set_clock_transition", flags: edgeAndMinMaxFlags, operands: "transition clocks", effect: r.setTransition},
		{names: "unset_clock_transition remove_clock_transition", operands: "clocks", effect: withZeroValue(r.setTransition)},
		{names: "set_clock_uncertainty", flags: uncertaintyFlags, valueOptions: fromToOptions, operands: "uncertainty objects?", effect: r.setUncertainty},
		{names: "unset_clock_uncertainty remove_clock_uncertainty", flags: uncertaintyFlags, valueOptions: fromToOptions, operands: "objects?",
			effect: withZeroValue(r.setUncertainty)},
		{names: "set_clock_gating_check", flags: "-rise -fall -high -low", valueOptions: "-setup -hold", operands: "objects?", effect: func(c *call) {
			if c.has("-setup") && r.parseTime(c, "setup time", c.value("-setup")) != 0 {
				r.warnNotModelled("the margin of set_clock_gating_check")
			}
		}},
	}
}

// withZeroValue turns a set_* command into its unset_* form, by passing 0 as the value.
func withZeroValue(set func(*call)) func(*call) {
	return func(c *call) {
		c.operands = append([]string{"0"}, c.operands...)
		set(c)
	}
}

// unsets reports whether the command is the unset_* or remove_* form.
func (c *call) unsets() bool { return !strings.HasPrefix(c.name, "set_") }

// assignEarlyLate follows OpenSTA's on-chip variation: a setup check launches with -max values, and captures with -min ones.
// It returns the edges that it has set.
func assignEarlyLate(to *constraint.EarlyLate, c *call, value float64) (early, late constraint.Edges) {
	if c.appliesTo("-max", "-min") && c.appliesTo("-late", "-early") {
		late = c.edges()
	}
	if c.appliesTo("-min", "-max") && c.appliesTo("-early", "-late") {
		early = c.edges()
	}
	setEdges(&to.Early, early, value)
	setEdges(&to.Late, late, value)
	return early, late
}

func (r *reader) setLatency(c *call) {
	delay := r.parseTime(c, "delay", c.operands[0])
	objects := r.named(c.operands[1], clockClass, portClass, pinClass)
	onlyClock, ok := r.clockOption(c, "-clock")
	if !ok {
		return
	}
	if c.has("-source") {
		clocks := r.clocksOn(objects)
		if len(clocks) == 0 && len(objects) > 0 {
			r.warnf("%s -source is ignored, since no clock is defined there", c.name)
		} else if !c.unsets() {
			r.warnIgnoredOnModule("a source latency", objects)
		}
		for _, index := range clocks {
			if onlyClock == none || onlyClock == index {
				assignEarlyLate(&r.state.clocks[index].SourceLatency, c, delay)
			}
		}
		return
	}
	for _, o := range r.flattened(objects) {
		switch key := (clockAtPin{Pin: o.asPin(), Clock: onlyClock}); {
		case o.class == clockClass:
			if onlyClock != none {
				r.warnf("%s ignores -clock for the latency of a clock", c.name)
			}
			assignEarlyLate(&r.state.clocks[o.index].Latency, c, delay)
		case c.unsets():
			delete(r.state.pinLatencies, key)
		default:
			l := findOrAdd(r, r.state.pinLatencies, key)
			early, late := assignEarlyLate(&l.Latency, c, delay)
			l.Pin, l.Clock = key.Pin, key.Clock
			l.EarlyEdges |= early
			l.LateEdges |= late
		}
	}
}

func (r *reader) setTransition(c *call) {
	transition := r.parseNonNegative(c, "transition", c.operands[0]) * r.units[timeUnit]
	for _, index := range r.indices(c.operands[1], clockClass) {
		if target := r.state.clocks[index]; len(target.Sources) > 0 {
			assignEarlyLate(&target.Transition, c, transition)
		} else if !c.unsets() {
			r.warnf("%s does not apply to the virtual clock %s", c.name, target.Name)
		}
	}
}

func (r *reader) setUncertainty(c *call) {
	value := r.parseTime(c, "uncertainty", c.operands[0])
	from, hasFrom := c.fromOrTo("from")
	to, hasTo := c.fromOrTo("to")
	if hasFrom != hasTo || hasFrom == (len(c.operands) == 2) {
		r.interp.Failf("%s: expected either a list of clocks, or both -from and -to", c.name)
	}
	switch {
	case !c.forSetup() && hasFrom:
	case hasFrom:
		r.setInterClockUncertainty(c, from, to, value)
	default:
		objects := r.named(c.operands[1], clockClass, portClass, pinClass)
		if !c.unsets() {
			r.warnIgnoredOnModule("an uncertainty", objects)
		}
		for _, o := range r.flattened(objects) {
			switch {
			case !c.forSetup() && o.class != clockClass && !c.unsets():
				// As in OpenSTA, a pin with any uncertainty loses the setup uncertainty of its clocks.
				findOrAdd(r, r.state.pinUncertainties, o.asPin())
			case !c.forSetup():
			case o.class == clockClass:
				r.state.clocks[o.index].Uncertainty = value
			case c.unsets():
				delete(r.state.pinUncertainties, o.asPin())
			default:
				*findOrAdd(r, r.state.pinUncertainties, o.asPin()) = value
			}
		}
	}
}

func (r *reader) setInterClockUncertainty(c *call, from, to option, value float64) {
	captures := r.indices(to.value, clockClass)
	for _, launch := range r.indices(from.value, clockClass) {
		for _, capture := range captures {
			for _, fromEdge := range listEdges(edgesOf(from.name)) {
				for _, toEdge := range listEdges(edgesOf(to.name) & c.edges()) {
					key := constraint.Uncertainty{From: launch, To: capture, FromEdge: fromEdge, ToEdge: toEdge}
					*findOrAdd(r, r.state.uncertainties, key) = value
					if c.unsets() {
						delete(r.state.uncertainties, key)
					}
				}
			}
		}
	}
}
