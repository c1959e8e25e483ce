package timing

import (
	"cmp"
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// deadline is what a capture demands of one edge of the data.
type deadline struct {
	// time, opens and setup are those of a check, and span is that of an endpoint.
	time, opens, span float64
	setup             *cellArc
}

// spannedCheck is a check that has no endpoint yet.
type spannedCheck struct {
	check
	span float32
}

// addChecks finds the endpoints and their checks, and the period of the clock that captures the most endpoints.
func (t *pathTracer) addChecks() {
	t.gatingChecks = t.findGatingChecks()
	for _, start := range t.constraints.InnerStarts {
		if pin := t.findPin(start.Pin); t.hasMaxDelay && pin != none && !start.Cuts && t.appendCaptures(nil, pin) != nil {
			t.depart(circuit.PathOfOnePin, pin)
		}
	}
	endpointsOfClock := make([]int, len(t.constraints.Clocks))
	var captures []capture
	var checks []spannedCheck
	for pin := range int32(len(t.circuit.Pins)) {
		nodes := t.nodesOf[t.netOf[pin]]
		if nodes[0] == nodes[1] || t.has(pin, unread|cutsFanin) || t.circuit.Pins[pin].Index == none || t.isConstant(pin) {
			continue
		}
		captures, checks = t.appendCaptures(captures[:0], pin), checks[:0]
		counted := false
		for i := range captures {
			c := &captures[i]
			for node := range t.pathsInto(pin) {
				checks = t.appendChecks(checks, node, pin, c)
			}
			if len(checks) > 0 && c.edge.clock != none && !counted {
				endpointsOfClock[c.edge.clock]++
				counted = true
			}
		}
		if len(checks) > 0 {
			t.addEndpoints(checks, captures[0].kind == atOutput)
		}
		if t.openings[pin] != nil {
			for node := range t.pathsInto(pin) {
				t.addBorrows(node, pin)
			}
		}
	}
	if len(endpointsOfClock) > 0 {
		t.mainPeriod = float32(t.constraints.Clocks[slices.Index(endpointsOfClock, slices.Max(endpointsOfClock))].Period)
	}
}

// addEndpoints adds the checks of one pin, with an endpoint for each of their spans.
func (t *pathTracer) addEndpoints(checks []spannedCheck, external bool) {
	slices.SortStableFunc(checks, func(a, b spannedCheck) int { return cmp.Compare(a.span, b.span) })
	for i, c := range checks {
		if i == 0 || c.span != checks[i-1].span {
			t.endpoints = append(t.endpoints, endpoint{c.pin, c.span, external})
		}
		c.endpoint = int32(len(t.endpoints) - 1)
		t.checks = append(t.checks, c.check)
	}
}

// appendChecks appends the check of a node's paths against a capture: none if clock groups or exceptions leave them
// unconstrained, and two if rising and falling data have different exceptions.
func (t *pathTracer) appendChecks(checks []spannedCheck, node, pin int32, c *capture) []spannedCheck {
	p := t.circuit.Pins[pin]
	first := len(checks)
	for _, edge := range bothEdges {
		tag := t.tagOf[node]
		if t.isLoad(pin) {
			tag = t.tagAfter(tag, p, edge, alongWire)
		}
		if tag == none || math.IsInf(c.margin[edge], 1) || c.setup != nil && c.setup.timed&(toRise<<edge) == 0 {
			continue
		}
		from := &t.tags[tag].origin
		d, timed := t.deadlineOf(from, c, t.governingException(tag, p, edge, c.edge))
		if !timed {
			continue
		}
		t.noteDepartures(from, pin, c)
		span := float32(max(d.span, 0))
		if len(checks) == first || checks[first].span != span || checks[first].setup != d.setup {
			open := check{node: node, pin: pin, clockPin: c.clockPin, setup: d.setup, captureTime: riseFall{infinity, infinity}, opens: riseFall{never, never}}
			checks = append(checks, spannedCheck{open, span})
		}
		added := &checks[len(checks)-1]
		added.captureTime[edge], added.opens[edge] = float32(d.time-c.margin[edge]), float32(d.opens)
	}
	return checks
}

// noteDepartures records where a check needs a delay or a slew of the clock network, which the timer does not have.
func (t *pathTracer) noteDepartures(from *origin, pin int32, c *capture) {
	k := t.constraints
	if from.isClock && (k.Late.ClockCell != k.Late.DataCell || k.Late.ClockNet != k.Late.DataNet || k.CellDerates != nil || k.DeratesClockCells) {
		t.depart(circuit.DeratedClockAsData, pin)
	}
	if c.setup != nil && int(c.clockPin) < len(t.circuit.Pins) {
		t.depart(circuit.UnclockedCheck, pin)
	}
}

// deadlineOf returns the deadline of the paths from an origin under an exception, which may be nil. timed is false for a
// false or unconstrained path.
func (t *pathTracer) deadlineOf(from *origin, c *capture, e *constraint.Exception) (d deadline, timed bool) {
	launch := from.launch
	unrelated := t.areUnrelated(launch.clock, c.edge.clock)
	if e != nil && e.Kind == constraint.MaxDelay {
		ends := c.kind != atClockGate && (c.kind != atClockPin || !e.To.Any() || e.EndEdges != constraint.BothEdges)
		return t.maxDelayDeadline(from, c, e), ends && (!unrelated || c.kind == atOutput)
	}
	if e != nil && e.Kind == constraint.FalsePath || launch.clock == none || c.edge.clock == none || unrelated {
		return d, false
	}
	extra := t.extraCycles(e, launch, c.edge)
	d = deadline{opens: float64(never), span: t.setupRelation(launch, c.edge) + extra, setup: c.setup}
	if c.kind == atLatch {
		d.opens, d.time = t.latchWindow(launch, &c.clock, c.edge.opposite(), t.openingTime(launch, c.edge.opposite())+extra)
	} else {
		d.time = t.edgeTime(launch) + d.span + c.latency - c.clockTree - t.uncertainty(launch, c.edge, c.clock.uncertainty)
	}
	return d, true
}

// maxDelayDeadline returns the deadline under a set_max_delay. The rules for each kind of capture are OpenSTA's.
func (t *pathTracer) maxDelayDeadline(from *origin, c *capture, e *constraint.Exception) deadline {
	launch := from.launch
	d := deadline{time: t.edgeTime(launch) + e.Delay, opens: float64(never), setup: c.setup}
	switch {
	case e.IgnoreClockLatency:
		d.time += from.latency
		if c.kind == atLatch {
			d.setup = nil
		}
	case c.kind == atLatch:
		d.opens, d.time = t.latchWindow(launch, &c.clock, c.edge.opposite(), e.Delay)
	case c.edge.clock != none:
		d.time -= t.uncertainty(launch, c.edge, c.clock.uncertainty)
		if c.kind != atOutput {
			d.time += c.latency
		}
	}
	return d
}
