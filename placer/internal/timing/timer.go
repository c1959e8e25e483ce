package timing

import (
	"dualplace/internal/circuit"
	"dualplace/placer/internal/netlist"
)

// Timer times layouts on a Graph. An update allocates nothing, and does not depend on those before it.
type Timer struct {
	*Graph
	// points go by site, and nets by stage.
	points []netlist.Vec
	room   room
	nets   []bufferedNet
	// These go by pin. needed is roughly when a signal must reach it.
	signals    []signal
	needed     []float32
	behindTree []bool
	// delays[a][2f+t] is the time from edge f at the driver of an arc's start to edge t at its end.
	delays [][4]float32
	// arrivals and deadlines go by node, and hold at the driver of its net.
	arrivals, deadlines []riseFall
	// required goes by check, and also holds at the driver.
	required []riseFall
	slacks   []float32
}

// signal is what reaches a pin, and how long it takes from its net's driver.
type signal struct {
	delay float32
	slew  riseFall
}

// NewTimer makes a workspace.
func (g *Graph) NewTimer() *Timer {
	t := &Timer{
		Graph: g, room: newRoom(g.plane.Floor), points: make([]netlist.Vec, g.cells+len(g.anchors)), signals: make([]signal, len(g.circuit.Pins)+len(g.idealSlews)),
		needed: make([]float32, len(g.circuit.Pins)+len(g.idealSlews)), behindTree: make([]bool, len(g.circuit.Pins)),
		nets: make([]bufferedNet, len(g.stages)), delays: make([][4]float32, len(g.arcs)),
		arrivals: make([]riseFall, g.nodes()), deadlines: make([]riseFall, g.nodes()),
		required: make([]riseFall, len(g.checks)), slacks: make([]float32, len(g.endpoints)),
	}
	for i, slew := range g.idealSlews {
		t.signals[len(g.circuit.Pins)+i].slew = slew
	}
	return t
}

// Update times a layout in which each cell stands at l.Clusters[clusterOf[cell]], or with no clusterOf at
// l.Clusters[cell]. Free IO pins go to the nearest open boundary.
func (t *Timer) Update(l *netlist.Layout, clusterOf []int32) Figures {
	t.locate(l, clusterOf)
	t.room.update(l.Macros)
	t.bufferNets()
	t.findDelays()
	t.findArrivals()
	return t.figures(t.slacks)
}

func (t *Timer) locate(l *netlist.Layout, clusterOf []int32) {
	if clusterOf == nil {
		copy(t.points[:t.cells], l.Clusters)
	}
	for cell, cluster := range clusterOf {
		t.points[cell] = l.Clusters[cluster]
	}
	for i, a := range t.anchors {
		t.points[t.cells+i] = a.At(l.Macros)
	}
	for i, a := range t.anchors {
		if a.freeNet == none {
			continue
		}
		box := emptyBox
		for _, site := range t.sitesOf(a.freeNet) {
			if !t.isFree(site) {
				box = including(box, t.points[site])
			}
		}
		t.points[t.cells+i] = nearestSlot(t.plane.Floor, box)
	}
}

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
		t.spreadSlew(s, slew)
	}
	for _, a := range t.latchArcs {
		t.timeArc(a.arc, t.nets[a.stage].load, &riseFall{})
	}
}

// spreadSlew carries the driver's slew to each pin of its net.
func (t *Timer) spreadSlew(s *stage, slew riseFall) {
	w := t.wires
	for pin := t.circuit.Start[s.net]; pin < t.circuit.Start[s.net+1]; pin++ {
		in, from := &t.signals[pin], slew
		if t.behindTree[pin] {
			in.delay += w.slewCost * ((slew[rise]+slew[fall])/2 - w.slew)
			from = riseFall{w.slew, w.slew}
		}
		if blur := in.slew[rise]; blur > 0 {
			from = riseFall{sqrt(from[rise]*from[rise] + blur*blur), sqrt(from[fall]*from[fall] + blur*blur)}
		}
		in.slew = from
	}
}

// timeArc finds an arc's delays, and raises slew to the arc's.
func (t *Timer) timeArc(index int32, load riseFall, slew *riseFall) {
	a := &t.arcs[index]
	in, delays := &t.signals[a.from], [4]float32{never, never, never, never}
	for _, way := range a.transitions {
		from, to := way.from&1, way.to&1
		out := way.at(in.slew[from], load[to])
		if delay := in.delay + out.delay; way.timed && delay > delays[2*from+to] {
			delays[2*from+to] = delay
		}
		if out.slew > slew[to] {
			slew[to] = out.slew
		}
	}
	t.delays[index] = delays
}

// delaysOf are those of an edge's arc that the edge does not block.
func (t *Timer) delaysOf(e edge) [4]float32 {
	delays := t.delays[e.arc]
	for way := 0; e.blocked>>way != 0; way++ {
		if e.blocked>>way&1 != 0 {
			delays[way] = never
		}
	}
	return delays
}

// larger is max without its care for NaN, which makes it several times slower.
func larger(a, b float32) float32 {
	if b > a {
		return b
	}
	return a
}

func smaller(a, b float32) float32 {
	if b < a {
		return b
	}
	return a
}

// mostBorrowings bounds the latches in a row through which borrowed time is followed. A loop of them may never settle.
const mostBorrowings = 8

func (t *Timer) findArrivals() {
	for _, s := range t.starts {
		t.arrivals[s.node] = s.arrival
	}
	for round := 0; ; round++ {
		for node := range int32(t.nodes()) {
			edges := t.edgesOf(node)
			if len(edges) == 0 {
				continue
			}
			up, down := never, never
			for _, e := range edges {
				from, d := t.arrivals[e.from], t.delaysOf(e)
				up, down = larger(up, larger(from[rise]+d[0], from[fall]+d[2])), larger(down, larger(from[rise]+d[1], from[fall]+d[3]))
			}
			t.arrivals[node] = riseFall{up, down}
		}
		if borrowed := t.findSlacks(round < mostBorrowings); !borrowed {
			return
		}
	}
}

// findSlacks reports whether a latch has lent more time than before, which it does only if it may.
func (t *Timer) findSlacks(mayLend bool) (borrowed bool) {
	for i := range t.slacks {
		t.slacks[i] = -never
	}
	for i := range t.checks {
		c := &t.checks[i]
		in, arrival := &t.signals[c.pin], t.arrivals[c.node]
		required := t.latest(c)
		for edge := range required {
			if c.latch != none {
				l := &t.latches[c.latch]
				opens := l.opens[edge] - in.delay
				required[edge] = larger(opens, smaller(arrival[edge], required[edge]))
				if leaves := required[edge] - l.shift; mayLend && arrival[edge] > opens && leaves > t.arrivals[l.node][edge] {
					t.arrivals[l.node][edge], borrowed = leaves, true
				}
			}
			t.slacks[c.endpoint] = smaller(t.slacks[c.endpoint], required[edge]-arrival[edge])
		}
		t.required[i] = required
	}
	return borrowed
}

// latest is the last time at which a signal may leave its driver and meet a check.
func (t *Timer) latest(c *check) riseFall {
	in, setup := &t.signals[c.pin], riseFall{}
	if c.setup != nil {
		var found [2]bool
		for _, way := range c.setup.transitions {
			if time := way.at(c.clockSlew, in.slew[way.to]).delay; way.timed && (!found[way.to] || time > setup[way.to]) {
				setup[way.to], found[way.to] = time, true
			}
		}
	}
	return riseFall{c.deadline[rise] - setup[rise] - in.delay, c.deadline[fall] - setup[fall] - in.delay}
}

// findDeadlines goes back from the checks of the last update.
func (t *Timer) findDeadlines() {
	for node := range t.deadlines {
		t.deadlines[node] = riseFall{-never, -never}
	}
	lower := func(node int32, up, down float32) {
		t.deadlines[node] = riseFall{smaller(t.deadlines[node][rise], up), smaller(t.deadlines[node][fall], down)}
	}
	for i, c := range t.checks {
		lower(c.node, t.required[i][rise], t.required[i][fall])
	}
	for node := int32(t.nodes()) - 1; node >= 0; node-- {
		for _, e := range t.edgesOf(node) {
			by := t.deadlineBefore(e, node)
			lower(e.from, by[rise], by[fall])
		}
	}
}

// deadlineBefore is what an edge into a node asks of the node that it comes from.
func (t *Timer) deadlineBefore(e edge, node int32) riseFall {
	to, d := t.deadlines[node], t.delaysOf(e)
	return riseFall{smaller(to[rise]-d[0], to[fall]-d[1]), smaller(to[rise]-d[2], to[fall]-d[3])}
}

// slackAt is the slack of a node's signals against a deadline.
func (t *Timer) slackAt(node int32, deadline riseFall) float32 {
	return smaller(deadline[rise]-t.arrivals[node][rise], deadline[fall]-t.arrivals[node][fall])
}
