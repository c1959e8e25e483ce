package timing

import (
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// captureKind says what ends a path.
type captureKind uint8

const (
	atRegister captureKind = iota
	atLatch
	atOutput
	atClockGate
	// atBarePin has no clock and no check, so that only a maximum delay constrains it.
	atBarePin
	// atClockPin is the bare clock pin of a register. A maximum delay ends there only if it has -to, -rise or -fall.
	atClockPin
)

// capture is a clock edge that captures data at an endpoint, with what the setup check needs to know of it.
type capture struct {
	kind captureKind
	// edge has the clock none where only set_max_delay can constrain the path. At a latch it is the closing edge.
	edge  clockEdge
	clock pinClock
	// latency is the time from the edge in the clock's waveform to the capture, and clockTree that of clockTreeDelay.
	latency, clockTree float64
	// margin is subtracted from the required time of rising and of falling data, as an output delay is. It is infinite
	// for an edge that is not checked.
	margin constraint.RiseFall
	// setup is the library's setup or recovery arc, or nil. clockPin has its clock's slew.
	setup    *cellArc
	clockPin int32
}

// appendCaptures appends the captures at a pin. Output delays take the place of the library's checks.
func (t *pathTracer) appendCaptures(captures []capture, pin int32) []capture {
	p := t.circuit.Pins[pin]
	switch {
	case t.has(pin, endsPaths) && t.outputDelays[p] != nil:
		captures = t.appendOutputDelays(captures, p)
	case t.hasChecks(pin):
		captures = t.appendLibraryChecks(captures, pin)
	case t.hasMaxDelay && t.isBareEnd(pin):
		c := capture{kind: atBarePin, edge: clockEdge{clock: none}, margin: t.outputBufferDelay(p)}
		if t.startsArc(pin, circuit.Launch) {
			c.kind = atClockPin
		}
		captures = append(captures, c)
	}
	if gated := t.gatingChecks[pin]; gated.isChecked {
		for _, clock := range t.clocksAt(gated.pin).live {
			leaving := clock.sourceEdge(gated.edge)
			captures = append(captures, capture{kind: atClockGate, edge: leaving, clock: clock, latency: t.latency(&clock, leaving.edge, early)})
		}
	}
	return captures
}

// hasChecks reports whether the library has a check at a pin, be it disabled or not.
func (t *pathTracer) hasChecks(pin int32) bool {
	p := t.circuit.Pins[pin]
	return !p.IsPort() && slices.ContainsFunc(t.libraryGate(p.Instance)[p.Index], func(a *cellArc) bool { return a.kind.IsCheck() })
}

// appendLibraryChecks appends a capture for each clock of each setup and recovery check.
func (t *pathTracer) appendLibraryChecks(captures []capture, pin int32) []capture {
	first := len(captures)
	isLatch := t.circuit.CellOf(t.circuit.Pins[pin].Instance).Kind == circuit.Latch && t.startsArc(pin, circuit.Transparent)
	for a, clockPin := range t.arcsInto(pin) {
		if !a.kind.IsCheck() || a.timed == 0 {
			continue
		}
		base := capture{edge: clockEdge{clock: none}, setup: a, clockPin: t.clockSlewPin(clockPin, early)}
		clocks := t.clocksAt(clockPin).live
		if len(clocks) == 0 && t.hasMaxDelay {
			captures = append(captures, base)
		}
		if isLatch && a.kind == circuit.Setup {
			base.kind = atLatch
		}
		for _, clock := range clocks {
			c := base
			c.clock, c.edge = clock, clock.sourceEdge(a.clockEdge)
			c.latency = t.latency(&clock, c.edge.edge, early)
			c.clockTree = t.clockTreeDelay(clockPin, a.clockEdge, early)
			captures = append(captures, c)
		}
	}
	// Checks with no clock count only where none has one.
	isUnclocked := func(c capture) bool { return c.edge.clock == none }
	if slices.ContainsFunc(captures[first:], func(c capture) bool { return !isUnclocked(c) }) {
		captures = captures[:first+len(slices.DeleteFunc(captures[first:], isUnclocked))]
	}
	return captures
}

// appendOutputDelays appends a capture for each output delay of a pin or a port.
func (t *pathTracer) appendOutputDelays(captures []capture, p constraint.Pin) []capture {
	bufferDelay := t.outputBufferDelay(p)
	for _, d := range t.outputDelays[p] {
		source, network := t.ioLatency(d, early)
		c := capture{kind: atOutput, edge: clockEdge{d.Clock, d.ClockEdge}, latency: source + network}
		if d.Clock != none {
			c.clock.uncertainty = t.constraints.Clocks[d.Clock].Uncertainty
		}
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

// outputBufferDelay returns the delay of the buffer that the flow will insert before a port. It is 0 at other pins.
func (t *pathTracer) outputBufferDelay(p constraint.Pin) (delay constraint.RiseFall) {
	if buffer := t.wires.portBuffer; buffer != nil && p.IsPort() {
		for edge, load := range t.portLoads[p.Index] {
			delay[edge] = float64(buffer.tables[edge].at(t.wires.typicalSlew, load).delay)
		}
	}
	return delay
}

// isBareEnd reports whether a maximum delay can end at a pin that has no check. As in OpenSTA, it can at a pin that it
// names, at an output port, at the enable of a clock gate, and wherever paths go no further.
func (t *pathTracer) isBareEnd(pin int32) bool {
	_, isEnable := t.gatingChecks[pin]
	if t.circuit.Pins[pin].IsPort() {
		return t.isLoad(pin)
	}
	return t.has(pin, endsPaths) || isEnable || !t.hasFanout[pin]
}

// findFanouts marks the pins from which paths can go on.
func (t *pathTracer) findFanouts() []bool {
	c := t.circuit
	hasFanout := make([]bool, len(c.Pins)+len(t.idealSlews))
	for _, a := range t.arcs {
		if a.kind == circuit.Launch {
			a.from = t.siblingPin(a.to, a.cellArc.from)
		}
		hasFanout[a.from] = hasFanout[a.from] || a.timed != 0 && !t.has(a.to, cutsFanin)
	}
	for net := range c.Nets() {
		isRead := false
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			isRead = isRead || t.isLoad(pin) && !t.isConstant(pin) && !t.has(pin, cutsFanin) || t.has(pin, unread)
		}
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			hasFanout[pin] = hasFanout[pin] || isRead && t.isDriver(pin) && !t.has(pin, disabled)
		}
	}
	return hasFanout
}
