package sdc

import (
	"strings"

	"dualplace/internal/constraint"
)

const (
	corners = "-rise -fall -min -max "
	ends    = "-from -rise_from -fall_from -to -rise_to -fall_to "
)

// clockTimingCommands set latency, transition and uncertainty. To unset one is to set it to 0.
func (r *reader) clockTimingCommands() []command {
	const latencyFlags, uncertaintyFlags = corners + "-source -early -late", "-rise -fall -setup -hold"
	return []command{
		{names: "set_clock_latency", flags: latencyFlags, valued: "-clock", operands: "delay objects", effect: r.setLatency},
		{names: "unset_clock_latency remove_clock_latency", flags: latencyFlags, valued: "-clock", operands: "objects", effect: zeroed(r.setLatency)},
		{names: "set_clock_transition", flags: corners, operands: "transition clocks", effect: r.setTransition},
		{names: "unset_clock_transition remove_clock_transition", operands: "clocks", effect: zeroed(r.setTransition)},
		{names: "set_clock_uncertainty", flags: uncertaintyFlags, valued: ends, operands: "uncertainty objects?", effect: r.setUncertainty},
		{names: "unset_clock_uncertainty remove_clock_uncertainty", flags: uncertaintyFlags, valued: ends, operands: "objects?",
			effect: zeroed(r.setUncertainty)},
		{names: "set_clock_gating_check", flags: "-rise -fall -high -low", valued: "-setup -hold", operands: "objects?", effect: func(c *call) {
			if c.has("-setup") && r.time(c, "setup time", c.value("-setup")) != 0 {
				r.notModelled("the margin of set_clock_gating_check")
			}
		}},
	}
}

func zeroed(set func(*call)) func(*call) {
	return func(c *call) {
		c.operands = append([]string{"0"}, c.operands...)
		set(c)
	}
}

func (c *call) unsets() bool { return !strings.HasPrefix(c.name, "set_") }

// assignEarlyLate follows OpenSTA's on-chip variation: a setup check launches with -max values, and captures with -min ones.
func assignEarlyLate(to *constraint.EarlyLate, c *call, value float64) {
	if c.covers("-max", "-min") && c.covers("-late", "-early") {
		assign(&to.Late, c.edges(), value)
	}
	if c.covers("-min", "-max") && c.covers("-early", "-late") {
		assign(&to.Early, c.edges(), value)
	}
}

func (r *reader) setLatency(c *call) {
	delay, objects := r.time(c, "delay", c.operands[0]), r.objects(c.operands[1], clockClass, portClass, pinClass)
	only, ok := r.clockOption(c, "-clock")
	if !ok {
		return
	}
	if c.has("-source") {
		clocks := r.clocksOn(objects)
		if len(clocks) == 0 && len(objects) > 0 {
			r.warnf("%s -source is ignored, since no clock is defined there", c.name)
		}
		for _, index := range clocks {
			if only == none || only == index {
				assignEarlyLate(&r.state.clocks[index].SourceLatency, c, delay)
			}
		}
		return
	}
	for _, o := range objects {
		switch key := (clockAtPin{Pin: o.asPin(), Clock: only}); {
		case o.class == clockClass:
			assignEarlyLate(&r.state.clocks[o.index].Latency, c, delay)
		case c.unsets():
			delete(r.state.pinLatencies, key)
		default:
			assignEarlyLate(entry(r, r.state.pinLatencies, key), c, delay)
		}
	}
}

func (r *reader) setTransition(c *call) {
	transition := r.amount(c, "transition", c.operands[0]) * r.units[timeUnit]
	for _, index := range r.indices(c.operands[1], clockClass) {
		if target := r.state.clocks[index]; len(target.Sources) > 0 {
			assignEarlyLate(&target.Transition, c, transition)
		}
	}
}

func (r *reader) setUncertainty(c *call) {
	value := r.time(c, "uncertainty", c.operands[0])
	from, hasFrom := c.end("from")
	to, hasTo := c.end("to")
	if hasFrom != hasTo || hasFrom == (len(c.operands) == 2) {
		r.in.Failf("%s: expected either a list of clocks, or both -from and -to", c.name)
	}
	switch {
	case !c.forSetup():
	case hasFrom:
		r.setBetweenClocks(c, from, to, value)
	default:
		objects := r.objects(c.operands[1], clockClass, portClass, pinClass)
		sources := r.clockSources()
		for _, o := range objects {
			if o.class != clockClass && !sources[o.asPin()] {
				r.notModelled("uncertainty on a pin where no clock is defined")
			}
		}
		for _, index := range r.clocksOn(objects) {
			r.state.clocks[index].Uncertainty = value
		}
	}
}

func (r *reader) setBetweenClocks(c *call, from, to option, value float64) {
	captures := r.indices(to.value, clockClass)
	for _, launch := range r.indices(from.value, clockClass) {
		for _, capture := range captures {
			for _, fromEdge := range each(edgesOf(from.name)) {
				for _, toEdge := range each(edgesOf(to.name) & c.edges()) {
					key := constraint.Uncertainty{From: launch, To: capture, FromEdge: fromEdge, ToEdge: toEdge}
					if *entry(r, r.state.uncertainties, key) = value; c.unsets() {
						delete(r.state.uncertainties, key)
					}
				}
			}
		}
	}
}
