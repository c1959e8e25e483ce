package timing

import (
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// capture is a clock edge that captures data at an endpoint, with what the setup check needs to know of it.
type capture struct {
	// edge has the clock none where only set_max_delay can constrain the path.
	edge    clockEdge
	latency float64
	// margin is subtracted from the required time of rising and of falling data, as an output delay is. It is infinite
	// for an edge that is not checked.
	margin constraint.RiseFall
	// setup is the library's setup or recovery arc. It is nil at a port and in a clock gating check.
	setup     *cellArc
	clockSlew float32
	// openFor is, for a latch, the time for which it is transparent before edge closes it. Otherwise it is 0.
	openFor float64
}

// addChecks finds the endpoints and their checks, and the period of the clock that captures the most endpoints.
func (t *pathTracer) addChecks() {
	endpointsOfClock := make([]int, len(t.constraints.Clocks))
	var captures []capture
	for pin := range int32(len(t.circuit.Pins)) {
		nodes := t.nodesOf[t.netOf[pin]]
		if nodes[0] == nodes[1] || t.disabled[pin] || t.circuit.Pins[pin].Index == none {
			continue
		}
		end := endpoint{pin: pin}
		first := len(t.checks)
		captures = t.appendCaptures(captures[:0], pin)
		for i := range captures {
			c := &captures[i]
			before := len(t.checks)
			for node := nodes[0]; node < nodes[1]; node++ {
				t.addCheck(node, pin, c)
			}
			if len(t.checks) > before && c.edge.clock != none && end.period == 0 {
				endpointsOfClock[c.edge.clock]++
				end.period = float32(t.constraints.Clocks[c.edge.clock].Period)
			}
		}
		if len(t.checks) > first {
			t.endpoints = append(t.endpoints, end)
		}
	}
	if len(endpointsOfClock) > 0 {
		t.mainPeriod = float32(t.constraints.Clocks[slices.Index(endpointsOfClock, slices.Max(endpointsOfClock))].Period)
	}
}

// appendCaptures appends the captures at a pin: those of an output port, or those of setup, recovery and clock gating
// checks.
func (t *pathTracer) appendCaptures(captures []capture, pin int32) []capture {
	p := t.circuit.Pins[pin]
	if p.IsPort() {
		return t.appendPortCaptures(captures, p)
	}
	_, isLatch := t.borrowNodes[pin]
	for a, clockPin := range t.arcsInto(pin) {
		if !a.kind.IsCheck() {
			continue
		}
		base := capture{edge: clockEdge{clock: none}, setup: a, clockSlew: t.clockSlew(clockPin, early)[a.clockEdge]}
		clocks := t.clocksAt(clockPin)
		if len(clocks) == 0 && t.hasMaxDelay {
			captures = append(captures, base)
		}
		for _, clock := range clocks {
			c := base
			c.edge = clock.sourceEdge(a.clockEdge)
			c.latency = t.latency(clock, c.edge.edge, early)
			if isLatch && a.kind == circuit.Setup {
				opening := clock.sourceEdge(a.clockEdge ^ 1)
				c.openFor = t.setupRelation(opening, c.edge) + c.latency - t.latency(clock, opening.edge, early)
			}
			captures = append(captures, c)
		}
	}
	return t.appendClockGatingChecks(captures, pin)
}

// appendPortCaptures appends a capture for each output delay of a port. Its margin includes the delay of the output
// buffer that the flow will insert.
func (t *pathTracer) appendPortCaptures(captures []capture, port constraint.Pin) []capture {
	if t.circuit.Ports[port.Index].Direction == circuit.Input {
		return captures
	}
	var bufferDelay constraint.RiseFall
	if buffer := t.wires.portBuffer; buffer != nil {
		for edge, load := range t.portLoads[port.Index] {
			bufferDelay[edge] = float64(buffer.tables[edge].at(t.wires.typicalSlew, load).delay)
		}
	}
	if t.outputDelays[port] == nil && t.hasMaxDelay {
		return append(captures, capture{edge: clockEdge{clock: none}, margin: bufferDelay})
	}
	for _, d := range t.outputDelays[port] {
		c := capture{edge: clockEdge{d.Clock, d.ClockEdge}, latency: t.ioLatency(d, early)}
		for edge, delay := range d.Delay {
			c.margin[edge] = delay + bufferDelay[edge]
			if !d.Edges.Has(constraint.Edge(edge)) {
				c.margin[edge] = math.Inf(1)
			}
		}
		captures = append(captures, c)
	}
	return captures
}

// appendClockGatingChecks infers the clock gating check at the enable of an AND or OR gate in a clock network. The
// enable must be stable before the clock leaves the gate's controlling value.
func (t *pathTracer) appendClockGatingChecks(captures []capture, pin int32) []capture {
	p := t.circuit.Pins[pin]
	cell := t.circuit.CellOf(p.Instance)
	if cell.Kind != circuit.Logic || t.netClocks[t.netOf[pin]] != nil {
		return captures
	}
	for i := range cell.Pins {
		function := cell.Pins[i].Function
		if !function.Reads(p.Index) {
			continue
		}
		out := t.siblingPin(pin, int32(i))
		if out == none || t.netClocks[t.netOf[out]] == nil {
			continue
		}
		for a, clockPin := range t.arcsInto(out) {
			for edge, level := range []circuit.Level{rise: circuit.Low, fall: circuit.High} {
				levels := make([]circuit.Level, len(cell.Pins))
				levels[a.from] = level
				if !isKnown(function.Level(levels)) {
					continue
				}
				for _, clock := range t.clocksAt(clockPin) {
					leaving := clock.sourceEdge(constraint.Edge(edge))
					captures = append(captures, capture{edge: leaving, latency: t.latency(clock, leaving.edge, early)})
				}
			}
		}
	}
	return captures
}

// addCheck adds the check of a node's paths against a capture, unless clock groups or exceptions leave them
// unconstrained.
func (t *pathTracer) addCheck(node, pin int32, c *capture) {
	launch := t.tags[t.tagOf[node]].launch
	p := t.circuit.Pins[pin]
	clocked := launch.clock != none && c.edge.clock != none
	separates := func(g constraint.ClockGroups) bool { return g.Separates(launch.clock, c.edge.clock) }
	if clocked && slices.ContainsFunc(t.constraints.ClockGroups, separates) {
		return
	}
	result := check{
		node:        node,
		pin:         pin,
		endpoint:    int32(len(t.endpoints)),
		latch:       none,
		captureTime: riseFall{infinity, infinity},
		setup:       c.setup,
		clockSlew:   c.clockSlew,
	}
	borrows := clocked && c.openFor > 0
	for _, edge := range []constraint.Edge{rise, fall} {
		tag := t.tagAfter(t.tagOf[node], p, edge)
		if tag == none || math.IsInf(c.margin[edge], 1) || c.setup != nil && c.setup.timed&(toRise<<edge) == 0 {
			continue
		}
		exception := t.governingException(tag, p, edge, c.edge)
		if budget, timed := t.pathBudget(launch, c, exception); timed {
			result.captureTime[edge] = float32(t.edgeTime(launch) + budget - c.margin[edge])
			borrows = borrows && (exception == nil || exception.Kind == constraint.Multicycle)
		}
	}
	if result.captureTime == (riseFall{infinity, infinity}) {
		return
	}
	if borrows {
		opening := clockEdge{c.edge.clock, c.edge.edge ^ 1}
		shift := t.edgeTime(launch) + t.setupRelation(launch, c.edge) - t.setupRelation(opening, c.edge) - t.edgeTime(opening)
		opens := riseFall{result.captureTime[rise] - float32(c.openFor), result.captureTime[fall] - float32(c.openFor)}
		result.latch = int32(len(t.latches))
		t.latches = append(t.latches, latch{opens, float32(shift), t.borrowNodes[pin]})
	}
	t.checks = append(t.checks, result)
}

// pathBudget returns the time from the launch edge, as in the clock's waveform, to the required time before setup. The
// exception e may be nil. timed is false for a false or unconstrained path.
func (t *pathTracer) pathBudget(launch clockEdge, c *capture, e *constraint.Exception) (budget float64, timed bool) {
	if c.edge.clock != none {
		budget = c.latency - t.uncertainty(launch, c.edge)
	}
	switch {
	case e != nil && e.Kind == constraint.MaxDelay && !e.IgnoreClockLatency:
		return budget + e.Delay, true
	case e != nil && e.Kind == constraint.MaxDelay && launch.clock != none:
		return e.Delay + t.latency(pinClock{clock: launch.clock}, launch.edge, late), true
	case e != nil && e.Kind == constraint.MaxDelay:
		return e.Delay, true
	case e != nil && e.Kind == constraint.FalsePath, launch.clock == none, c.edge.clock == none:
		return 0, false
	case e != nil && e.OfLaunchClock:
		budget += float64(e.Cycles-1) * t.constraints.Clocks[launch.clock].Period
	case e != nil:
		budget += float64(e.Cycles-1) * t.constraints.Clocks[c.edge.clock].Period
	}
	return budget + t.setupRelation(launch, c.edge), true
}

// setupRelation is findSetupRelation with a cache.
func (t *pathTracer) setupRelation(launch, capture clockEdge) float64 {
	pair := [2]clockEdge{launch, capture}
	if _, known := t.setupRelations[pair]; !known {
		t.setupRelations[pair] = t.findSetupRelation(launch, capture)
	}
	return t.setupRelations[pair]
}
