package timing

import (
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// pinClock is a clock as it reaches a pin.
type pinClock struct {
	clock    int32
	inverted bool
	// latency is the network latency set on a pin on the way, or nil to use that of the clock.
	latency *constraint.EarlyLate
}

// clockEdge is an edge of a clock's waveform. Its clock is none for a signal that no clock launched.
type clockEdge struct {
	clock int32
	edge  constraint.Edge
}

// sourceEdge returns the edge of the clock's waveform that causes this edge at the pin.
func (c pinClock) sourceEdge(atPin constraint.Edge) clockEdge {
	if c.inverted {
		atPin ^= 1
	}
	return clockEdge{c.clock, atPin}
}

// In a setup check, the launch clock takes its late values and the capture clock its early ones.
func late(v *constraint.EarlyLate) constraint.RiseFall  { return v.Late }
func early(v *constraint.EarlyLate) constraint.RiseFall { return v.Early }

// earlyOrLate is the function early or the function late.
type earlyOrLate = func(*constraint.EarlyLate) constraint.RiseFall

// clockNetwork records which clocks reach each net.
type clockNetwork struct {
	netClocks [][]pinClock
	// These maps are keyed by pin: the clocks defined there, set_clock_latency, and the clocks that stop there.
	sources   map[int32][]pinClock
	latencies map[int32][]*constraint.PinLatency
	stops     map[int32][]int32
}

// propagateClocks carries the clocks from their sources through combinational cells. The nets must be in topological
// order.
func (b *builder) propagateClocks() {
	c := b.circuit
	b.clockNetwork = clockNetwork{
		netClocks: make([][]pinClock, c.Nets()),
		sources:   map[int32][]pinClock{},
		latencies: map[int32][]*constraint.PinLatency{},
		stops:     map[int32][]int32{},
	}
	for i, clock := range b.constraints.Clocks {
		for _, source := range clock.Sources {
			b.sources[b.findPin(source)] = append(b.sources[b.findPin(source)], pinClock{clock: int32(i)})
		}
	}
	for i, l := range b.constraints.PinLatencies {
		b.latencies[b.findPin(l.Pin)] = append(b.latencies[b.findPin(l.Pin)], &b.constraints.PinLatencies[i])
	}
	for _, stop := range b.constraints.ClockStops {
		b.stops[b.findPin(stop.Pin)] = append(b.stops[b.findPin(stop.Pin)], stop.Clock)
	}
	for net := range c.Nets() {
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			if !b.isDriver(pin) || b.disabled[pin] || isKnown(b.levels[b.flatIndex(c.Pins[pin])]) {
				continue
			}
			for _, clock := range b.applyPinConstraints(pin, b.clocksInto(pin)) {
				if !slices.Contains(b.netClocks[net], clock) {
					b.netClocks[net] = append(b.netClocks[net], clock)
				}
			}
		}
	}
}

// clocksInto returns the clocks that pass through an instance to this output pin.
func (b *builder) clocksInto(pin int32) (clocks []pinClock) {

	for a, from := range b.arcsInto(pin) {
		if a.kind != circuit.Combinational {
			continue
		}
		for _, clock := range b.clocksAt(from) {
			if a.timed&positiveUnate != 0 {
				clocks = append(clocks, clock)
			}
			clock.inverted = !clock.inverted
			if a.timed&negativeUnate != 0 {
				clocks = append(clocks, clock)
			}
		}
	}
	return clocks
}

// clocksAt returns the clocks at an input pin of an instance.
func (b *builder) clocksAt(pin int32) []pinClock {
	return b.applyPinConstraints(pin, b.netClocks[b.netOf[pin]])
}

// applyPinConstraints returns the clocks that leave a pin, given those that reach it. A clock defined at the pin
// replaces them; then the pin's clock stops and latencies apply.
func (b *builder) applyPinConstraints(pin int32, clocks []pinClock) []pinClock {
	if defined := b.sources[pin]; defined != nil {
		clocks = defined
	}
	if clocks == nil || b.stops[pin] == nil && b.latencies[pin] == nil {
		return clocks
	}
	clocks = slices.DeleteFunc(slices.Clone(clocks), func(c pinClock) bool {
		return slices.Contains(b.stops[pin], none) || slices.Contains(b.stops[pin], c.clock)
	})
	for i := range clocks {
		for _, l := range b.latencies[pin] {
			if l.Clock == none || l.Clock == clocks[i].clock {
				clocks[i].latency = &l.Latency
			}
		}
	}
	return clocks
}

// clockSlew returns the largest set_clock_transition of the clocks at a pin.
func (b *builder) clockSlew(pin int32, pick earlyOrLate) (slew riseFall) {
	for _, c := range b.clocksAt(pin) {
		for edge, transition := range pick(&b.constraints.Clocks[c.clock].Transition) {
			slew[edge] = max(slew[edge], float32(transition))
		}
	}
	return slew
}

// latency returns source latency plus network latency: the time from an edge of a clock's waveform to that edge at a
// register.
func (b *builder) latency(c pinClock, edge constraint.Edge, pick earlyOrLate) float64 {
	clock := &b.constraints.Clocks[c.clock]
	if c.latency == nil {
		c.latency = &clock.Latency
	}
	return pick(&clock.SourceLatency)[edge] + pick(c.latency)[edge]
}

// ioLatency returns the part of the clock's latency that an input or output delay does not already include.
func (b *builder) ioLatency(d *constraint.IODelay, pick earlyOrLate) (latency float64) {
	if d.Clock == none {
		return 0
	}
	clock := &b.constraints.Clocks[d.Clock]
	if !d.SourceLatencyIncluded {
		latency += pick(&clock.SourceLatency)[d.ClockEdge]
	}
	if !d.LatencyIncluded {
		latency += pick(&clock.Latency)[d.ClockEdge]
	}
	return latency
}

// edgeTime returns the time of an edge in the first cycle of its clock, or 0 with no clock.
func (b *builder) edgeTime(e clockEdge) float64 {
	if e.clock == none {
		return 0
	}
	return b.constraints.Clocks[e.clock].Waveform[e.edge]
}

// findSetupRelation returns the shortest time from a launch edge to a later capture edge, over the common period of the
// two clocks.
func (b *builder) findSetupRelation(launch, capture clockEdge) float64 {
	const (
		// maxCycles ends the search for clocks that have no short common period.
		maxCycles = 1000
		// Edges that are closer than tolerance, in capture periods, count as simultaneous.
		tolerance = 1e-6
	)
	launchPeriod := b.constraints.Clocks[launch.clock].Period
	capturePeriod := b.constraints.Clocks[capture.clock].Period
	closest := capturePeriod
	for cycle := range maxCycles {
		if captureCycles := float64(cycle) * launchPeriod / capturePeriod; cycle > 0 && math.Abs(captureCycles-math.Round(captureCycles)) < tolerance {
			break
		}
		captureCycles := (b.edgeTime(capture) - b.edgeTime(launch) - float64(cycle)*launchPeriod) / capturePeriod
		if ahead := captureCycles - math.Floor(captureCycles); ahead > tolerance {
			closest = min(closest, ahead*capturePeriod)
		}
	}
	return closest
}

// uncertainty returns the inter-clock uncertainty of two edges if one is set, and else that of the capture clock.
func (b *builder) uncertainty(launch, capture clockEdge) float64 {
	for _, u := range b.constraints.Uncertainties {
		if launch == (clockEdge{u.From, u.FromEdge}) && capture == (clockEdge{u.To, u.ToEdge}) {
			return u.Value
		}
	}
	return b.constraints.Clocks[capture.clock].Uncertainty
}
