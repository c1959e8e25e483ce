package timing

import (
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// capture is what waits for a signal at a pin.
type capture struct {
	// edge has no clock where only a maximum delay can apply.
	edge    clockEdge
	latency float64
	// margin is taken from the time of each edge of the signal. It is infinite for an edge that is not checked.
	margin    constraint.RiseFall
	setup     *cellArc
	clockSlew float32
	// For a latch, edge closes it. It has then been open for this long.
	openFor float64
}

func (t *tracer) addChecks() {
	captured := make([]int, len(t.constraints.Clocks))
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
			c, before := &captures[i], len(t.checks)
			for node := nodes[0]; node < nodes[1]; node++ {
				t.addCheck(node, pin, c)
			}
			if len(t.checks) > before && c.edge.clock != none && end.period == 0 {
				captured[c.edge.clock]++
				end.period = float32(t.constraints.Clocks[c.edge.clock].Period)
			}
		}
		if len(t.checks) > first {
			t.endpoints = append(t.endpoints, end)
		}
	}
	if len(captured) > 0 {
		t.clock = float32(t.constraints.Clocks[slices.Index(captured, slices.Max(captured))].Period)
	}
}

func (t *tracer) appendCaptures(captures []capture, pin int32) []capture {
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
			c.edge = clock.edge(a.clockEdge)
			if c.latency = t.latency(clock, c.edge.edge, early); isLatch && a.kind == circuit.Setup {
				opening := clock.edge(a.clockEdge ^ 1)
				c.openFor = t.closestTo(opening, c.edge) + c.latency - t.latency(clock, opening.edge, early)
			}
			captures = append(captures, c)
		}
	}
	return t.appendGating(captures, pin)
}

func (t *tracer) appendPortCaptures(captures []capture, port constraint.Pin) []capture {
	if t.circuit.Ports[port.Index].Direction == circuit.Input {
		return captures
	}
	var buffered constraint.RiseFall
	if buffer := t.wires.portBuffer; buffer != nil {
		for edge, load := range t.outside[port.Index] {
			buffered[edge] = float64(buffer.tables[edge].at(t.wires.slew, load).delay)
		}
	}
	if t.outputDelays[port] == nil && t.hasMaxDelay {
		return append(captures, capture{edge: clockEdge{clock: none}, margin: buffered})
	}
	for _, d := range t.outputDelays[port] {
		c := capture{edge: clockEdge{d.Clock, d.ClockEdge}, latency: t.ioLatency(d, early)}
		for edge, delay := range d.Delay {
			if c.margin[edge] = delay + buffered[edge]; !d.Edges.Has(constraint.Edge(edge)) {
				c.margin[edge] = math.Inf(1)
			}
		}
		captures = append(captures, c)
	}
	return captures
}

// appendGating checks a signal that gates a clock in a plain AND or OR: it must settle before the clock leaves the
// level that holds the output by itself.
func (t *tracer) appendGating(captures []capture, pin int32) []capture {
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
		out := t.sibling(pin, int32(i))
		if out == none || t.netClocks[t.netOf[out]] == nil {
			continue
		}
		for a, clockPin := range t.arcsInto(out) {
			for edge, level := range []circuit.Level{rise: circuit.Low, fall: circuit.High} {
				levels := make([]circuit.Level, len(cell.Pins))
				if levels[a.from] = level; !isKnown(function.Level(levels)) {
					continue
				}
				for _, clock := range t.clocksAt(clockPin) {
					leaving := clock.edge(constraint.Edge(edge))
					captures = append(captures, capture{edge: leaving, latency: t.latency(clock, leaving.edge, early)})
				}
			}
		}
	}
	return captures
}

func (t *tracer) addCheck(node, pin int32, c *capture) {
	launch, p := t.tags[t.tagOf[node]].launch, t.circuit.Pins[pin]
	clocked := launch.clock != none && c.edge.clock != none
	if clocked && slices.ContainsFunc(t.constraints.ClockGroups, func(g constraint.ClockGroups) bool { return g.Separates(launch.clock, c.edge.clock) }) {
		return
	}
	made := check{
		node: node, pin: pin, endpoint: int32(len(t.endpoints)), latch: none, deadline: riseFall{-never, -never}, setup: c.setup, clockSlew: c.clockSlew,
	}
	borrows := clocked && c.openFor > 0
	for _, edge := range []constraint.Edge{rise, fall} {
		tag := t.pass(t.tagOf[node], p, edge)
		if tag == none || math.IsInf(c.margin[edge], 1) || c.setup != nil && c.setup.timed&(0b101<<edge) == 0 {
			continue
		}
		e := t.ruling(tag, p, edge, c.edge)
		if allowed, timed := t.allowance(launch, c, e); timed {
			made.deadline[edge] = float32(t.timeOf(launch) + allowed - c.margin[edge])
			borrows = borrows && (e == nil || e.Kind == constraint.Multicycle)
		}
	}
	if made.deadline == (riseFall{-never, -never}) {
		return
	}
	if borrows {
		opening := clockEdge{c.edge.clock, c.edge.edge ^ 1}
		shift := t.timeOf(launch) + t.closestTo(launch, c.edge) - t.closestTo(opening, c.edge) - t.timeOf(opening)
		opens := riseFall{made.deadline[rise] - float32(c.openFor), made.deadline[fall] - float32(c.openFor)}
		made.latch, t.latches = int32(len(t.latches)), append(t.latches, latch{opens, float32(shift), t.borrowNodes[pin]})
	}
	t.checks = append(t.checks, made)
}

// allowance is the time from a launching edge of a clock's waveform to the capture, under an exception or none.
func (t *tracer) allowance(launch clockEdge, c *capture, e *constraint.Exception) (allowed float64, timed bool) {
	if c.edge.clock != none {
		allowed = c.latency - t.uncertainty(launch, c.edge)
	}
	switch {
	case e != nil && e.Kind == constraint.MaxDelay && !e.IgnoreClockLatency:
		return allowed + e.Delay, true
	case e != nil && e.Kind == constraint.MaxDelay && launch.clock != none:
		return e.Delay + t.latency(clockAt{clock: launch.clock}, launch.edge, late), true
	case e != nil && e.Kind == constraint.MaxDelay:
		return e.Delay, true
	case e != nil && e.Kind == constraint.FalsePath, launch.clock == none, c.edge.clock == none:
		return 0, false
	case e != nil && e.OfLaunchClock:
		allowed += float64(e.Cycles-1) * t.constraints.Clocks[launch.clock].Period
	case e != nil:
		allowed += float64(e.Cycles-1) * t.constraints.Clocks[c.edge.clock].Period
	}
	return allowed + t.closestTo(launch, c.edge), true
}

// closestTo remembers closestCapture.
func (t *tracer) closestTo(launch, capture clockEdge) float64 {
	pair := [2]clockEdge{launch, capture}
	if _, known := t.closest[pair]; !known {
		t.closest[pair] = t.closestCapture(launch, capture)
	}
	return t.closest[pair]
}
