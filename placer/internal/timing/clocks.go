package timing

import (
	"cmp"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// pinClock is a clock as it reaches a pin.
type pinClock struct {
	clock    int32
	inverted bool
	// latency and uncertainty are the clock's network latency and uncertainty, or those set on a pin on the way.
	latency     constraint.EarlyLate
	uncertainty float64
}

// clockEdge is an edge of a clock's waveform. Its clock is none for a signal that no clock launched.
type clockEdge struct {
	clock int32
	edge  constraint.Edge
}

func (e clockEdge) opposite() clockEdge { return clockEdge{e.clock, e.edge ^ 1} }

// sourceEdge returns the edge of the clock's waveform that causes this edge at the pin.
func (c *pinClock) sourceEdge(atPin constraint.Edge) clockEdge {
	if c.inverted {
		atPin ^= 1
	}
	return clockEdge{c.clock, atPin}
}

// corner says which of two values a clock takes. In a setup check, the launch clock is late and the capture clock early.
type corner bool

const early, late corner = false, true

func (c corner) of(v *constraint.EarlyLate) constraint.RiseFall {
	if c == late {
		return v.Late
	}
	return v.Early
}

// clockSet has the clocks of a net or a pin.
type clockSet struct {
	// live has the clocks that arrive.
	live []pinClock
	// network also has those that constants or set_sense stop on the way. As in OpenSTA, they still make the net an ideal
	// clock net, and count for its slew.
	network []int32
}

// add reports whether the set grew.
func (s *clockSet) add(more clockSet) bool {
	before := len(s.live) + len(s.network)
	for _, c := range more.live {
		if !slices.Contains(s.live, c) {
			s.live = append(s.live, c)
		}
	}
	for _, c := range more.network {
		if !slices.Contains(s.network, c) {
			s.network = append(s.network, c)
		}
	}
	slices.SortStableFunc(s.live, func(a, b pinClock) int { return cmp.Compare(a.clock, b.clock) })
	return len(s.live)+len(s.network) > before
}

// pinRules are the clock constraints on one pin.
type pinRules struct {
	defined     clockSet
	stops       []int32
	latencies   []*constraint.PinLatency
	uncertainty *float64
}

// clockNetwork records which clocks reach each net.
type clockNetwork struct {
	// netClocks is nil for a net that is no clock net.
	netClocks []*clockSet
	rules     map[constraint.Pin]*pinRules
}

func (b *builder) findPinRules() {
	b.rules = map[constraint.Pin]*pinRules{}
	at := func(p constraint.Pin) *pinRules {
		if b.rules[p] == nil {
			b.rules[p] = &pinRules{}
		}
		return b.rules[p]
	}
	c := b.constraints
	for i, clock := range c.Clocks {
		for _, source := range clock.Sources {
			at(source).defined.add(clockSet{[]pinClock{{clock: int32(i), latency: clock.Latency, uncertainty: clock.Uncertainty}}, []int32{int32(i)}})
		}
	}
	for i, l := range c.PinLatencies {
		at(l.Pin).latencies = append(at(l.Pin).latencies, &c.PinLatencies[i])
	}
	for i, u := range c.PinUncertainties {
		at(u.Pin).uncertainty = &c.PinUncertainties[i].Value
	}
	for _, stop := range c.ClockStops {
		at(stop.Pin).stops = append(at(stop.Pin).stops, stop.Clock)
	}
}

// propagateClocks carries the clocks from their sources through combinational cells.
func (b *builder) propagateClocks() {
	c := b.circuit
	b.findPinRules()
	b.netClocks = make([]*clockSet, c.Nets())
	var pending []int32
	for _, clock := range b.constraints.Clocks {
		for _, source := range clock.Sources {
			pending = append(pending, b.drivenNets(source)...)
			pending = append(pending, b.netsBehind(b.findPin(source))...)
		}
	}
	for len(pending) > 0 {
		net := pending[0]
		pending = pending[1:]
		clocks := cmp.Or(b.netClocks[net], &clockSet{})
		grew := false
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			if b.isDriver(pin) && !b.has(pin, disabled) {
				grew = clocks.add(b.applyPinRules(pin, b.clocksInto(pin))) || grew
			}
		}
		if !grew {
			continue
		}
		b.netClocks[net] = clocks
		for pin := c.Start[net]; pin < c.Start[net+1]; pin++ {
			pending = append(pending, b.netsBehind(pin)...)
		}
	}
}

// netsBehind lists the nets to which combinational arcs lead from a pin, which may be none.
func (b *builder) netsBehind(pin int32) (nets []int32) {
	if pin == none || b.has(pin, unread|disabled) {
		return nil
	}
	p := b.circuit.Pins[pin]
	if p.IsPort() || p.Index == none {
		return nil
	}
	fromPin := func(a *cellArc) bool { return a.from == p.Index && a.kind == circuit.Combinational }
	for to, arcs := range b.gates[p.Instance] {
		if slices.ContainsFunc(arcs, fromPin) {
			nets = append(nets, b.drivenNets(constraint.Pin{Instance: p.Instance, Index: int32(to)})...)
		}
	}
	return nets
}

// clocksInto returns the clocks that pass through an instance to this output pin.
func (b *builder) clocksInto(pin int32) (clocks clockSet) {
	for a, from := range b.arcsInto(pin) {
		if a.kind != circuit.Combinational {
			continue
		}
		arriving := b.clocksAt(from)
		clocks.network = append(clocks.network, arriving.network...)
		for _, clock := range arriving.live {
			if a.timed&positiveUnate != 0 {
				clocks.live = append(clocks.live, clock)
			}
			clock.inverted = !clock.inverted
			if a.timed&negativeUnate != 0 {
				clocks.live = append(clocks.live, clock)
			}
		}
	}
	return clocks
}

// clocksAt returns the clocks at an input pin of an instance.
func (b *builder) clocksAt(pin int32) (clocks clockSet) {
	if onNet := b.netClocks[b.netOf[pin]]; onNet != nil {
		clocks = *onNet
	}
	return b.applyPinRules(pin, clocks)
}

// applyPinRules returns the clocks that leave a pin, given those that reach it. A clock defined at the pin replaces them;
// then the pin's clock stops, latencies and uncertainty apply.
func (b *builder) applyPinRules(pin int32, clocks clockSet) clockSet {
	if clocks.network == nil && !b.has(pin, startsPaths) {
		return clocks
	}
	if b.has(pin, cutsFanin) || b.isConstant(pin) {
		clocks.live = nil
	}
	rules := b.rules[b.circuit.Pins[pin]]
	if rules == nil {
		return clocks
	}
	if rules.defined.network != nil && !b.isConstant(pin) {
		clocks = rules.defined
	}
	var live []pinClock
	for _, c := range clocks.live {
		if !slices.Contains(rules.stops, none) && !slices.Contains(rules.stops, c.clock) {
			live = append(live, rules.retime(c))
		}
	}
	return clockSet{live, clocks.network}
}

// retime gives a clock the pin's latency and uncertainty. A latency for that clock comes after one for all, and wins.
func (r *pinRules) retime(c pinClock) pinClock {
	for _, l := range r.latencies {
		for _, edge := range bothEdges {
			if (l.Clock == none || l.Clock == c.clock) && l.EarlyEdges.Has(edge) {
				c.latency.Early[edge] = l.Latency.Early[edge]
			}
			if (l.Clock == none || l.Clock == c.clock) && l.LateEdges.Has(edge) {
				c.latency.Late[edge] = l.Latency.Late[edge]
			}
		}
	}
	if r.uncertainty != nil {
		c.uncertainty = *r.uncertainty
	}
	return c
}

// clockSlewPin returns the pin whose slew holds at a clock pin. On a clock net, that is an ideal pin with the
// set_clock_transition of its clocks: the largest if late, and else the smallest.
func (b *builder) clockSlewPin(pin int32, at corner) int32 {
	clocks := b.clocksAt(pin).network
	if clocks == nil {
		return pin
	}
	cell := b.circuit.CellOf(b.circuit.Pins[pin].Instance)
	var slew riseFall
	for i, clock := range clocks {
		for edge, transition := range at.of(&b.constraints.Clocks[clock].Transition) {
			if i == 0 || (cell.OwnSlew(transition) > slew[edge]) == (at == late) {
				slew[edge] = cell.OwnSlew(transition)
			}
		}
	}
	return b.idealPin(slew)
}

// clockTreeDelay returns the delay of a macro's own clock tree behind a clock pin. The macro's arcs include it, but an
// ideal clock reaches the registers inside at the same time as all others.
func (b *builder) clockTreeDelay(pin int32, edge constraint.Edge, at corner) float64 {
	p := b.circuit.Pins[pin]
	cell := b.circuit.CellOf(p.Instance)
	tree := cell.Pins[p.Index].ClockTree
	if !cell.IsMacro || tree == nil {
		return 0
	}
	delay := tree.Early[edge]
	if at == late {
		delay = tree.Late[edge]
	}
	if delay == nil {
		return 0
	}
	slew := b.idealSlews[int(b.clockSlewPin(pin, at))-len(b.circuit.Pins)]
	return float64(delay.At(slew[edge], 0))
}
