package timing

import (
	"dualplace/internal/circuit"
	"dualplace/placer/internal/netlist"
)

// Timer times layouts on a Graph. An update allocates nothing, and does not depend on those before it.
type Timer struct {
	*Graph
	// positions has the position of each point of the Graph: the standard cells, then the anchors.
	positions []netlist.Vec
	blockages blockageMap
	// nets has the buffering of each stage, which is a net with the arcs that drive it.
	nets []bufferedNet
	// signals has the wire delay and the slew at each pin.
	signals []signal
	// roughRequired estimates the required time at each pin. It only guides the buffering.
	roughRequired []float32
	// behindTree marks the pins that are driven through a buffer tree.
	behindTree []bool
	// delays[a][2f+t] is the delay from the driver of arc a's input net to the arc's output. f and t are rise or fall, at
	// the input and at the output.
	delays [][4]float32
	// arrivals and requireds have the arrival and required times of each node, at the driver of its net.
	arrivals, requireds []riseFall
	// checkRequireds has the required time of each check, also at the driver.
	checkRequireds []riseFall
	// slacks has the worst slack of each endpoint.
	slacks []float32
	// unsettled is the data pin of a latch that still borrowed more in the last round of findArrivals, or none.
	unsettled int32
}

// signal is the delay from a net's driver to one of its pins, and the slew at that pin.
type signal struct {
	delay float32
	slew  riseFall
}

// NewTimer allocates a Timer. Each goroutine needs its own.
func (g *Graph) NewTimer() *Timer {
	pins := len(g.circuit.Pins) + len(g.idealSlews)
	t := &Timer{
		Graph:          g,
		blockages:      newBlockageMap(g.plane.Floor),
		positions:      make([]netlist.Vec, g.cells+len(g.anchors)),
		signals:        make([]signal, pins),
		roughRequired:  make([]float32, pins),
		behindTree:     make([]bool, len(g.circuit.Pins)),
		nets:           make([]bufferedNet, len(g.stages)),
		delays:         make([][4]float32, len(g.arcs)),
		arrivals:       make([]riseFall, g.nodeCount()),
		requireds:      make([]riseFall, g.nodeCount()),
		checkRequireds: make([]riseFall, len(g.checks)),
		slacks:         make([]float32, len(g.endpoints)),
	}
	for i, slew := range g.idealSlews {
		t.signals[len(g.circuit.Pins)+i].slew = slew
	}
	return t
}

// Update times a layout in which each cell stands at l.Clusters[clusterOf[cell]], or at l.Clusters[cell] if clusterOf
// is nil. An unplaced IO pin is taken to be at the allowed position nearest to the rest of its net.
func (t *Timer) Update(l *netlist.Layout, clusterOf []int32) Figures {
	t.findPositions(l, clusterOf)
	t.blockages.update(l.Macros)
	t.bufferNets()
	t.findDelays()
	t.findArrivals()
	return t.figures(t.slacks)
}

func (t *Timer) findPositions(l *netlist.Layout, clusterOf []int32) {
	if clusterOf == nil {
		copy(t.positions[:t.cells], l.Clusters)
	}
	for cell, cluster := range clusterOf {
		t.positions[cell] = l.Clusters[cluster]
	}
	for i, a := range t.anchors {
		t.positions[t.cells+i] = a.At(l.Macros)
	}
	for i, a := range t.anchors {
		if a.freeNet == none {
			continue
		}
		box := emptyBox
		for _, point := range t.pointsOf(a.freeNet) {
			if !t.isUnplacedPort(point) {
				box = extendBox(box, t.positions[point])
			}
		}
		t.positions[t.cells+i] = nearestSlot(t.plane.Floor, box)
	}
}

// findDelays is the delay calculation: it finds the delays of all arcs and the slews of all pins, in topological order.
// Arcs through latches come last, when the slews at their inputs are known.
func (t *Timer) findDelays() {
	first := int32(0)
	for i := range t.stages {
		s := &t.stages[i]
		var slew riseFall
		for ; first < s.endArc; first++ {
			if t.arcs[first].kind != circuit.Transparent {
				t.timeArc(first, t.nets[i].load, &slew)
			}
		}
		t.propagateSlew(s, slew)
	}
	for _, a := range t.latchArcs {
		t.timeArc(a.arc, t.nets[a.stage].load, &riseFall{})
	}
}

// propagateSlew finds the slew at each pin of a net, as the root of the sum of the squares of the driver's slew and the
// wire's. Behind a buffer tree, the typical slew replaces the driver's, and the difference changes the tree's delay.
func (t *Timer) propagateSlew(s *stage, slew riseFall) {
	w := t.wires
	for pin := t.circuit.Start[s.net]; pin < t.circuit.Start[s.net+1]; pin++ {
		in, from := &t.signals[pin], slew
		if t.behindTree[pin] {
			in.delay += w.delayPerSlew * ((slew[rise]+slew[fall])/2 - w.typicalSlew)
			from = riseFall{w.typicalSlew, w.typicalSlew}
		}
		if wireSlew := in.slew[rise]; wireSlew > 0 {
			from = riseFall{sqrt(from[rise]*from[rise] + wireSlew*wireSlew), sqrt(from[fall]*from[fall] + wireSlew*wireSlew)}
		}
		in.slew = from
	}
}

// timeArc looks up the delays of an arc, and raises slew to the arc's output slew if that is larger. A transition that
// is not timed gives a slew but no delay.
func (t *Timer) timeArc(index int32, load riseFall, slew *riseFall) {
	a := &t.arcs[index]
	in := &t.signals[a.from]
	delays := [4]float32{never, never, never, never}
	for _, transition := range a.transitions {
		from, to := transition.from&1, transition.to&1
		out := transition.at(in.slew[from], load[to])
		if delay := in.delay + out.delay; transition.timed && delay > delays[2*from+to] {
			delays[2*from+to] = delay
		}
		if out.slew > slew[to] {
			slew[to] = out.slew
		}
	}
	t.delays[index] = delays
}

// delaysOf returns the delays of an edge's arc, with never (minus infinity) for the transitions that the edge blocks.
func (t *Timer) delaysOf(e edge) [4]float32 {
	delays := t.delays[e.arc]
	for transition := 0; e.blocked>>transition != 0; transition++ {
		if e.blocked>>transition&1 != 0 {
			delays[transition] = never
		}
	}
	return delays
}

// larger is max without the handling of NaN, which makes the built-in several times slower.
func larger(a, b float32) float32 {
	if b > a {
		return b
	}
	return a
}

// smaller is min without the handling of NaN.
func smaller(a, b float32) float32 {
	if b < a {
		return b
	}
	return a
}

// maxBorrowingRounds is the number of latches in a row through which borrowed time is followed. A loop of latches may
// never converge.
const maxBorrowingRounds = 8

// findArrivals propagates the arrival times forward and finds the slacks. It repeats while latches borrow more time.
func (t *Timer) findArrivals() {
	for _, s := range t.starts {
		t.arrivals[s.node] = s.arrival
	}
	for round := 0; ; round++ {
		for node := range int32(t.nodeCount()) {
			edges := t.fanin(node)
			if len(edges) == 0 {
				continue
			}
			rising, falling := never, never
			for _, e := range edges {
				from := t.arrivals[e.from]
				d := t.delaysOf(e)
				rising = larger(rising, larger(from[rise]+d[0], from[fall]+d[2]))
				falling = larger(falling, larger(from[rise]+d[1], from[fall]+d[3]))
			}
			t.arrivals[node] = riseFall{rising, falling}
		}
		t.unsettled = t.borrowTime()
		if t.unsettled == none || round == maxBorrowingRounds {
			t.findSlacks()
			return
		}
	}
}

// borrowTime lets late data at a latch delay the paths from that latch. It returns the data pin of one whose paths are
// delayed further, or none.
func (t *Timer) borrowTime() (delayed int32) {
	delayed = none
	for i := range t.borrows {
		b := &t.borrows[i]
		wireDelay, arrival := t.signals[b.pin].delay, t.arrivals[b.node]
		if arrival[rise]+wireDelay <= b.opens[rise] && arrival[fall]+wireDelay <= b.opens[fall] {
			continue
		}
		for rf, closes := range t.requiredAtDriver(&b.check) {
			leaves, next := smaller(arrival[rf], closes), &t.arrivals[b.next[rf]][rf]
			if leaves+wireDelay > b.opens[rf] && leaves-b.shift > *next {
				*next, delayed = leaves-b.shift, b.pin
			}
		}
	}
	return delayed
}

// findSlacks finds the required time of each check and the slack of each endpoint. Data has no slack while a latch is open.
func (t *Timer) findSlacks() {
	for i := range t.slacks {
		t.slacks[i] = infinity
	}
	for i := range t.checks {
		c := &t.checks[i]
		arrival := t.arrivals[c.node]
		required := t.requiredAtDriver(c)
		for rf := range required {
			if c.opens[rf] != never {
				required[rf] = smaller(arrival[rf], required[rf])
				if opens := c.opens[rf] - t.signals[c.pin].delay; arrival[rf] <= opens {
					required[rf] = opens
				}
			}
			t.slacks[c.endpoint] = smaller(t.slacks[c.endpoint], required[rf]-arrival[rf])
		}
		t.checkRequireds[i] = required
	}
}

// requiredAtDriver returns the required time of a check at the driver of its net: the capture time less the setup time
// and the wire delay.
func (t *Timer) requiredAtDriver(c *check) riseFall {
	in, setup := &t.signals[c.pin], riseFall{}
	if c.setup != nil {
		var found [2]bool
		clockSlew := t.signals[c.clockPin].slew[c.setup.clockEdge&1]
		for _, transition := range c.setup.transitions {
			if time := transition.at(clockSlew, in.slew[transition.to]).delay; transition.timed && (!found[transition.to] || time > setup[transition.to]) {
				setup[transition.to], found[transition.to] = time, true
			}
		}
	}
	return riseFall{c.captureTime[rise] - setup[rise] - in.delay, c.captureTime[fall] - setup[fall] - in.delay}
}

// findRequireds propagates the required times backward from the checks of the last update.
func (t *Timer) findRequireds() {
	for node := range t.requireds {
		t.requireds[node] = riseFall{infinity, infinity}
	}
	lower := func(node int32, rising, falling float32) {
		t.requireds[node] = riseFall{smaller(t.requireds[node][rise], rising), smaller(t.requireds[node][fall], falling)}
	}
	for i, c := range t.checks {
		lower(c.node, t.checkRequireds[i][rise], t.checkRequireds[i][fall])
	}
	for node := int32(t.nodeCount()) - 1; node >= 0; node-- {
		for _, e := range t.fanin(node) {
			required := t.requiredThrough(e, node)
			lower(e.from, required[rise], required[fall])
		}
	}
}

// requiredThrough returns the required time at the source of an edge, for the paths through that edge into node.
func (t *Timer) requiredThrough(e edge, node int32) riseFall {
	to := t.requireds[node]
	d := t.delaysOf(e)
	return riseFall{smaller(to[rise]-d[0], to[fall]-d[1]), smaller(to[rise]-d[2], to[fall]-d[3])}
}

// slackAt returns the worse of the rise and fall slacks of a node, against a required time.
func (t *Timer) slackAt(node int32, required riseFall) float32 {
	return smaller(required[rise]-t.arrivals[node][rise], required[fall]-t.arrivals[node][fall])
}
