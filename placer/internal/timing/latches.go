package timing

import (
	"cmp"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// opening is an edge of a clock that opens a latch. The paths that borrow time count as launched by it.
type opening struct {
	clock pinClock
	edge  clockEdge
	// enable is the latch's clock pin.
	enable int32
	// nodes and tags have the startpoint and the tag of those paths, for rising and for falling data.
	nodes, tags [2]int32
}

// enableOf returns the clock pin of the latch with this output, and the edge there that opens it. The pin may be none.
func (b *builder) enableOf(out int32) (pin int32, opens constraint.Edge) {
	p := b.circuit.Pins[out]
	for _, a := range b.circuit.CellOf(p.Instance).Arcs {
		if a.Kind == circuit.Launch && a.To == p.Index {
			pin = b.siblingPin(out, a.From)
			if (a.Causes[rise] | a.Causes[fall]).Has(fall) {
				return pin, fall
			}
			return pin, rise
		}
	}
	return none, rise
}

// isHeldOpen reports whether the latch with this output is always open, since its enable is constant or disabled.
func (b *builder) isHeldOpen(out int32) bool {
	enable, opens := b.enableOf(out)
	return enable != none && (b.has(enable, disabled) || b.levels[b.flatIndex(b.circuit.Pins[enable])] == circuit.LevelOf(opens == rise))
}

// followLatch adds the edges through the data-to-output arc of a latch.
func (t *pathTracer) followLatch(index int32) {
	a := t.arcs[index]
	if t.isHeldOpen(a.to) {
		t.followOpenLatch(index)
		return
	}
	if _, known := t.openings[a.from]; !known {
		t.openings[a.from] = t.findOpenings(a.from, a.to)
	}
	for _, o := range t.openings[a.from] {
		t.addEdge(o.nodes[rise], index, o.tags[rise])
		if o.nodes[fall] != o.nodes[rise] {
			t.addEdge(o.nodes[fall], index, o.tags[fall])
		}
	}
}

// followOpenLatch lets the paths that a clock has launched pass as through logic, unless they are false at the data pin.
func (t *pathTracer) followOpenLatch(index int32) {
	data := t.arcs[index].from
	p := t.circuit.Pins[data]
	for node, tag := range t.pathsLeaving(data) {
		first := len(t.pending)
		if t.tags[tag].launch.clock != none {
			t.addEdge(node, index, tag)
		}
		for _, edge := range bothEdges {
			after := t.tagAfter(tag, p, edge, alongWire)
			for i := first; after != none && i < len(t.pending); i++ {
				if e := t.governingException(after, p, edge, clockEdge{clock: none}); e != nil && e.Kind == constraint.FalsePath {
					t.pending[i].blocked |= fromRise << (2 * edge)
				}
			}
		}
	}
}

func (t *pathTracer) findOpenings(data, out int32) (openings []opening) {
	enable, opens := t.enableOf(out)
	if enable == none {
		return nil
	}
	pins := t.circuit.Pins
	for _, c := range t.clocksAt(enable).live {
		o := opening{clock: c, edge: c.sourceEdge(opens), enable: enable}
		from := t.originAt(o.edge, c.latency.Early[o.edge.edge])
		for _, edge := range bothEdges {
			o.tags[edge] = t.tagAfter(t.startTag(from, pinEdge{pins[data], edge}, pinEdge{pins[enable], opens}), pins[enable], opens, withinCell)
			o.nodes[edge] = o.nodes[rise]
			if edge == rise || o.tags[fall] != o.tags[rise] {
				o.nodes[edge] = t.addStart(riseFall{never, never})
			}
		}
		openings = append(openings, o)
	}
	slices.SortStableFunc(openings, func(a, b opening) int {
		return cmp.Or(cmp.Compare(a.edge.clock, b.edge.clock), cmp.Compare(a.edge.edge, b.edge.edge))
	})
	return openings
}

// latchWindow returns the times at which a latch opens and closes, from the time of the opening edge in the clock's
// waveform.
func (t *pathTracer) latchWindow(launch clockEdge, c *pinClock, opening clockEdge, edgeTime float64) (opens, closes float64) {
	closing := opening.opposite()
	edgeTime -= t.uncertainty(launch, opening, c.uncertainty)
	return edgeTime + t.latency(c, opening.edge, early), edgeTime + t.setupRelation(opening, closing) + t.latency(c, closing.edge, early)
}

// openingTime returns the time of the opening edge before the first closing edge after a launch.
func (t *pathTracer) openingTime(launch, opening clockEdge) float64 {
	if clock := &t.constraints.Clocks[opening.clock]; t.edgeTime(opening) > clock.Period {
		t.findings.Departures[circuit.EdgeBeyondPeriod] = clock.Name
	}
	return t.edgeTime(launch) + t.setupRelation(launch, opening.opposite()) - t.setupRelation(opening, opening.opposite())
}

// addBorrows lets the paths of a node go on through a latch. As in OpenSTA, they take the first clock of the latch to which
// they have neither a false path nor a maximum delay, whatever the clock groups.
func (t *pathTracer) addBorrows(node, data int32) {
	p := t.circuit.Pins[data]
	launch := t.tags[t.tagOf[node]].launch
	first := len(t.borrows)
	for _, edge := range bothEdges {
		tag := t.tagAfter(t.tagOf[node], p, edge, alongWire)
		if tag == none || launch.clock == none {
			continue
		}
		for _, o := range t.openings[data] {
			e := t.governingException(tag, p, edge, o.edge)
			if e != nil && e.Kind != constraint.Multicycle {
				continue
			}
			edgeTime := t.openingTime(launch, o.edge)
			shift := float32(edgeTime - t.edgeTime(o.edge))
			if len(t.borrows) == first || t.borrows[first].next != o.nodes {
				t.borrows = append(t.borrows, borrow{t.latchCheck(node, data, o.enable), o.nodes, shift})
			}
			opens, closes := t.latchWindow(launch, &o.clock, o.edge, edgeTime+t.extraCycles(e, launch, o.edge))
			added := &t.borrows[len(t.borrows)-1]
			added.opens[edge], added.captureTime[edge] = float32(opens), float32(closes)
			break
		}
	}
}

// latchCheck returns the setup check of a latch that never opens. For borrowing, OpenSTA takes the clock's late slew.
func (t *pathTracer) latchCheck(node, data, enable int32) check {
	c := check{node: node, pin: data, clockPin: t.clockSlewPin(enable, late), opens: riseFall{infinity, infinity}}
	for a, from := range t.arcsInto(data) {
		if a.kind == circuit.Setup && from == enable {
			c.setup = a
		}
	}
	return c
}

// reportLatches records where borrowing differs from OpenSTA's. That ends the paths from a latch whose data is late by
// the setup time for the best slew and the early derate, neither of which the timer has.
func (t *Timer) reportLatches(details *circuit.Details) {
	name := func(pin int32) string { return t.circuit.Name(t.circuit.Pins[pin]) }
	if t.unsettled != none {
		details.Departures[circuit.EndlessBorrowing] = name(t.unsettled)
	}
	for i := range t.borrows {
		b := &t.borrows[i]
		closes, arrival := t.requiredAtDriver(&b.check), t.arrivals[b.node]
		if b.setup == nil {
			// OpenSTA takes the setup time even of a disabled check.
			if arrival[rise] > b.opens[rise] || arrival[fall] > b.opens[fall] {
				details.Departures[circuit.MissedLatch] = name(b.pin)
			}
			continue
		}
		clockSlew := t.signals[b.clockPin].slew[b.setup.clockEdge]
		for _, setup := range b.setup.transitions {
			rf := setup.to
			worst := setup.at(clockSlew, t.signals[b.pin].slew[rf]).delay
			earlyDerate := float32(t.circuit.Constraints.Early.Check / t.circuit.Constraints.Late.Check)
			best := earlyDerate * setup.at(clockSlew, 0).delay
			if best != worst && b.opens[rf] != infinity && arrival[rf] > closes[rf]+min(worst-best, 0) {
				details.Departures[circuit.MissedLatch] = name(b.pin)
				return
			}
		}
	}
}
