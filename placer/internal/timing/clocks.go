package timing

import (
	"math"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// clockAt is a clock as it reaches a pin.
type clockAt struct {
	clock    int32
	inverted bool
	// latency is nil where the clock's own holds.
	latency *constraint.EarlyLate
}

// clockEdge is an edge of a clock's waveform. Its clock is none for a signal that no clock launched.
type clockEdge struct {
	clock int32
	edge  constraint.Edge
}

// edge is the edge of the clock that makes this one at the pin.
func (c clockAt) edge(atPin constraint.Edge) clockEdge {
	if c.inverted {
		atPin ^= 1
	}
	return clockEdge{c.clock, atPin}
}

// A clock is late where it launches, and early where it captures.
func late(v *constraint.EarlyLate) constraint.RiseFall  { return v.Late }
func early(v *constraint.EarlyLate) constraint.RiseFall { return v.Early }

type side = func(*constraint.EarlyLate) constraint.RiseFall

// clockNetwork is where the clocks go.
type clockNetwork struct {
	netClocks [][]clockAt
	// These go by pin.
	sources   map[int32][]clockAt
	latencies map[int32][]*constraint.PinLatency
	stops     map[int32][]int32
}

func (b *builder) spreadClocks() {
	c := b.circuit
	b.clockNetwork = clockNetwork{
		netClocks: make([][]clockAt, c.Nets()), sources: map[int32][]clockAt{}, latencies: map[int32][]*constraint.PinLatency{}, stops: map[int32][]int32{},
	}
	for i, clock := range b.constraints.Clocks {
		for _, source := range clock.Sources {
			b.sources[b.find(source)] = append(b.sources[b.find(source)], clockAt{clock: int32(i)})
		}
	}
	for i, l := range b.constraints.PinLatencies {
		b.latencies[b.find(l.Pin)] = append(b.latencies[b.find(l.Pin)], &b.constraints.PinLatencies[i])
	}
	for _, stop := range b.constraints.ClockStops {
		b.stops[b.find(stop.Pin)] = append(b.stops[b.find(stop.Pin)], stop.Clock)
	}
	for net := range c.Nets() {
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			if !b.drives(pin) || b.disabled[pin] || isKnown(b.levels[b.flatIndex(c.Pins[pin])]) {
				continue
			}
			for _, clock := range b.past(pin, b.clocksInto(pin)) {
				if !slices.Contains(b.netClocks[net], clock) {
					b.netClocks[net] = append(b.netClocks[net], clock)
				}
			}
		}
	}
}

// clocksInto are those that come through an instance to its output.
func (b *builder) clocksInto(pin int32) (clocks []clockAt) {
	const keeps, inverts = 0b1001, 0b0110
	for a, from := range b.arcsInto(pin) {
		if a.kind != circuit.Combinational {
			continue
		}
		for _, clock := range b.clocksAt(from) {
			if a.timed&keeps != 0 {
				clocks = append(clocks, clock)
			}
			if clock.inverted = !clock.inverted; a.timed&inverts != 0 {
				clocks = append(clocks, clock)
			}
		}
	}
	return clocks
}

// clocksAt are those at an input of an instance.
func (b *builder) clocksAt(pin int32) []clockAt { return b.past(pin, b.netClocks[b.netOf[pin]]) }

// past applies what the constraints say of a pin to the clocks that reach it.
func (b *builder) past(pin int32, clocks []clockAt) []clockAt {
	if defined := b.sources[pin]; defined != nil {
		clocks = defined
	}
	if clocks == nil || b.stops[pin] == nil && b.latencies[pin] == nil {
		return clocks
	}
	clocks = slices.DeleteFunc(slices.Clone(clocks), func(c clockAt) bool {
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

// clockSlew is the worst of the clocks at a pin.
func (b *builder) clockSlew(pin int32, of side) (slew riseFall) {
	for _, c := range b.clocksAt(pin) {
		for edge, transition := range of(&b.constraints.Clocks[c.clock].Transition) {
			slew[edge] = max(slew[edge], float32(transition))
		}
	}
	return slew
}

// latency is the time from an edge of a clock's waveform to that edge at a register.
func (b *builder) latency(c clockAt, edge constraint.Edge, of side) float64 {
	clock := &b.constraints.Clocks[c.clock]
	if c.latency == nil {
		c.latency = &clock.Latency
	}
	return of(&clock.SourceLatency)[edge] + of(c.latency)[edge]
}

// ioLatency is the latency that an input or output delay leaves out.
func (b *builder) ioLatency(d *constraint.IODelay, of side) (latency float64) {
	if d.Clock == none {
		return 0
	}
	clock := &b.constraints.Clocks[d.Clock]
	if !d.SourceLatencyIncluded {
		latency += of(&clock.SourceLatency)[d.ClockEdge]
	}
	if !d.LatencyIncluded {
		latency += of(&clock.Latency)[d.ClockEdge]
	}
	return latency
}

// timeOf is when an edge comes in its clock's first cycle.
func (b *builder) timeOf(e clockEdge) float64 {
	if e.clock == none {
		return 0
	}
	return b.constraints.Clocks[e.clock].Waveform[e.edge]
}

// closestCapture is the shortest time from a launching edge to a capturing edge after it, over the clocks' common period.
func (b *builder) closestCapture(launch, capture clockEdge) float64 {
	const mostCycles, tolerance = 1000, 1e-6
	from, to := b.constraints.Clocks[launch.clock].Period, b.constraints.Clocks[capture.clock].Period
	closest := to
	for cycle := range mostCycles {
		if turns := float64(cycle) * from / to; cycle > 0 && math.Abs(turns-math.Round(turns)) < tolerance {
			break
		}
		turns := (b.timeOf(capture) - b.timeOf(launch) - float64(cycle)*from) / to
		if ahead := turns - math.Floor(turns); ahead > tolerance {
			closest = min(closest, ahead*to)
		}
	}
	return closest
}

func (b *builder) uncertainty(launch, capture clockEdge) float64 {
	for _, u := range b.constraints.Uncertainties {
		if launch == (clockEdge{u.From, u.FromEdge}) && capture == (clockEdge{u.To, u.ToEdge}) {
			return u.Value
		}
	}
	return b.constraints.Clocks[capture.clock].Uncertainty
}
