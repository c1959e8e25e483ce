package timing

import (
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// gatedClock is the clock input of a plain gate, and the edge with which that leaves the gate's controlling value.
type gatedClock struct {
	pin  int32
	edge constraint.Edge
	// isChecked is false if there is no register behind the gate.
	isChecked bool
}

// findGatingChecks infers the clock gating checks, by their enable pins: the inputs of an AND or an OR that has a clock
// on another input.
func (b *builder) findGatingChecks() map[int32]gatedClock {
	c := b.circuit
	checks := map[int32]gatedClock{}
	feeds := map[int32]bool{}
	for net, clocks := range b.netClocks {
		for out := c.Start[net]; clocks != nil && out < c.Start[net+1]; out++ {
			if !b.isDriver(out) || b.has(out, cutsFanin) {
				continue
			}
			gated, found := b.gatedClockOf(out)
			if !found {
				continue
			}
			gated.isChecked = b.feedsRegister(int32(net), feeds)
			for a, enable := range b.arcsInto(out) {
				if a.kind == circuit.Combinational && a.timed != 0 && b.clocksAt(enable).network == nil {
					checks[enable] = gated
				}
			}
		}
	}
	return checks
}

// gatedClockOf finds the clock input that can decide an output alone.
func (b *builder) gatedClockOf(out int32) (gated gatedClock, found bool) {
	p := b.circuit.Pins[out]
	for a, from := range b.arcsInto(out) {
		cell := b.circuit.CellOf(p.Instance)
		if b.clocksAt(from).network == nil {
			continue
		}
		levels := make([]circuit.Level, len(cell.Pins))
		for edge, level := range []circuit.Level{rise: circuit.Low, fall: circuit.High} {
			levels[a.from] = level
			if isKnown(cell.Pins[p.Index].Function.Level(levels)) {
				return gatedClock{pin: from, edge: constraint.Edge(edge)}, true
			}
		}
	}
	return gated, false
}

// feedsRegister reports whether combinational arcs lead from a net to the clock pin of a register. known caches that.
func (b *builder) feedsRegister(net int32, known map[int32]bool) bool {
	if feeds, visited := known[net]; visited {
		return feeds
	}
	known[net] = false
	for pin := b.circuit.Start[net]; pin < b.circuit.Start[net+1] && !known[net]; pin++ {
		known[net] = b.startsArc(pin, circuit.Launch)
		for _, next := range b.netsBehind(pin) {
			known[net] = known[net] || b.feedsRegister(next, known)
		}
	}
	return known[net]
}

// startsArc reports whether the library has an arc of this kind from a pin, be it disabled or not.
func (b *builder) startsArc(pin int32, kind circuit.ArcKind) bool {
	p := b.circuit.Pins[pin]
	return !p.IsPort() && p.Index != none && b.circuit.CellOf(p.Instance).HasArcFrom(p.Index, kind)
}
