package timing

import (
	"cmp"
	"encoding/binary"
	"slices"

	"dualplace/placer/internal/netlist"
)

// lineariser holds what only the making of a Linear needs.
type lineariser struct {
	*Timer
	*Linear
	clusterOf []int32
	// margin is the delay that paths may gain on each other, and worst the slack beyond which none can come to matter.
	margin, worst float32
	// stageOf and nodeOf go by the graph's node, and pointOf by its anchor.
	stageOf, nodeOf, pointOf []int32
	wireOf                   map[string]int32
	seen, members            []int32
	key                      []byte
	pending                  []step
}

// Linearise freezes the last update for a level, whose cluster clusterOf[cell] holds each cell; with no clusterOf, the
// clusters are the cells. It leaves out the paths that stay off the critical ones even when they grow by the length reach.
func (t *Timer) Linearise(level *netlist.Netlist, clusterOf []int32, reach float32) *Linear {
	t.findDeadlines()
	l := &lineariser{
		Timer: t, clusterOf: clusterOf, wireOf: map[string]int32{},
		Linear: &Linear{
			graph: t.Graph, Wires: &netlist.Netlist{Floor: level.Floor, Area: level.Area, Start: []int32{0}},
			firstStep: []int32{0, 0}, loads: []netLoad{{wire: none}},
			ends: slices.Repeat([]int32{none}, len(t.endpoints)), slacks: slices.Clone(t.slacks),
		},
		stageOf: t.nodeStages(), nodeOf: make([]int32, t.nodes()), pointOf: slices.Repeat([]int32{none}, len(t.anchors)),
	}
	_, slope := t.wires.flight(reach)
	l.margin = slope * reach
	if len(t.slacks) > 0 {
		l.worst = max(slices.Min(t.slacks), 0) + l.margin
	}
	for node := range int32(t.nodes()) {
		l.addNode(node)
	}
	l.addEnds()
	l.sweep()
	return l.Linear
}

// stageAt is that of a node, which must have edges.
func (l *lineariser) stageAt(node int32) *stage { return &l.stages[l.stageOf[node]] }

func (l *lineariser) addNode(node int32) {
	slack := l.slackAt(node, l.deadlines[node])
	if len(l.edgesOf(node)) == 0 || !(slack <= l.worst) {
		return
	}
	for _, e := range l.edgesOf(node) {
		l.addStep(e.from, l.arcs[e.arc].from, l.slackAt(e.from, l.deadlineBefore(e, node)), slack)
	}
	l.nodeOf[node] = l.endNode(l.loadOf(l.stageOf[node]))
}

func (l *lineariser) addEnds() {
	for i, c := range l.checks {
		slack := l.Linear.slacks[c.endpoint]
		if slack == -never || slack > l.worst {
			continue
		}
		l.addStep(c.node, c.pin, l.slackAt(c.node, l.required[i]), slack)
		if i+1 == len(l.checks) || l.checks[i+1].endpoint != c.endpoint {
			l.ends[c.endpoint] = l.endNode(netLoad{wire: none})
		}
	}
}

// mostInlined is the most steps of a node that are copied to its successors, to do without it.
const mostInlined = 4

// addStep adds the way from a node to a pin of its net. Its slack is compared with the least of all ways to the same end.
func (l *lineariser) addStep(node, pin int32, slack, least float32) {
	if slack > l.worst || slack-least > l.margin {
		return
	}
	s := step{l.nodeOf[node], none, least - slack}
	if len(l.edgesOf(node)) > 0 && !l.stageAt(node).ideal {
		net := l.stageAt(node)
		driver, sink := l.site[net.driver], l.site[pin]
		if s.wire = l.wireBetween(net.net, driver, sink); s.wire != none {
			flight, _ := l.wires.flight(distance(l.points[driver], l.points[sink]))
			s.delay -= flight
		}
	}
	before := l.steps[l.firstStep[s.from]:l.firstStep[s.from+1]]
	if s.from == 0 || s.wire != none || l.loads[s.from].wire != none || len(before) > mostInlined {
		l.pending = append(l.pending, s)
		return
	}
	for _, earlier := range before {
		earlier.delay += s.delay
		l.pending = append(l.pending, earlier)
	}
}

// endNode makes a node of the pending steps. Of those that go the same way it keeps the slowest.
func (l *lineariser) endNode(load netLoad) int32 {
	slices.SortFunc(l.pending, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.wire, b.wire), cmp.Compare(b.delay, a.delay))
	})
	if len(l.pending) == 0 {
		l.pending = append(l.pending, step{0, none, 0})
	}
	l.steps = append(l.steps, slices.CompactFunc(l.pending, func(a, b step) bool { return a.from == b.from && a.wire == b.wire })...)
	l.firstStep, l.loads, l.pending = append(l.firstStep, int32(len(l.steps))), append(l.loads, load), l.pending[:0]
	return int32(len(l.loads) - 1)
}

// loadOf goes by the sinks that the driver sees, or by all if it sees none. It leaves to the steps the delay that a wire
// has even behind a repeater.
func (l *lineariser) loadOf(index int32) netLoad {
	s, w := &l.stages[index], l.wires
	if s.ideal {
		return netLoad{wire: none}
	}
	l.seen = l.seen[:0]
	for i, site := range l.sitesOf(s.net) {
		if !l.behindTree[int(l.circuit.Start[s.net])+i] {
			l.seen = append(l.seen, site)
		}
	}
	sites, pinLoad := l.seen, (l.nets[index].load[rise]+l.nets[index].load[fall])/2
	if len(sites) < 2 {
		sites = l.sitesOf(s.net)
	}
	load := netLoad{wire: l.wireBetween(s.net, sites...)}
	if load.wire == none {
		return load
	}
	box, farthest := emptyBox, float32(0)
	for _, site := range sites {
		box, farthest = including(box, l.points[site]), larger(farthest, distance(l.points[l.site[s.driver]], l.points[site]))
	}
	span, length := box.HalfPerimeter(), w.steinerLength(box, len(sites))
	if pinLoad -= w.capacitance * length; len(l.seen) < 2 {
		pinLoad = (s.pinLoad[rise] + s.pinLoad[fall]) / 2
	}
	perSpan, offPath := w.capacitance, float32(0)
	if span > 0 {
		perSpan *= larger((length-w.perPin*float32(len(sites)))/span, 1)
		offPath = perSpan - w.capacitance*farthest/span
	}
	// A slower driver also has a worse slew, which costs the next gate.
	resistance, total := s.resistance*(1+w.slewCost*w.slewPerDelay), pinLoad+w.capacitance*length
	load.bare = line{resistance * (total - perSpan*span), larger(resistance*perSpan-w.nearDelay, 0)}
	if load.buffered = (line{base: -never}); w.rebuffers() {
		first := w.firstBuffer(s.resistance, total-w.capacitance*farthest)
		tree, perLoad := first.treeFor(total - w.capacitance*farthest)
		drift := resistance * w.capacitance * bufferDrift * smaller(farthest, w.spacing)
		load.buffered.slope = smaller(perLoad*offPath+drift/(span+w.spacing/2), load.bare.slope)
		load.buffered.base = resistance*first.input + tree.delay + drift - load.buffered.slope*span
	}
	now, _ := load.at(span)
	load.bare.base -= now
	load.buffered.base -= now
	return load
}

// wireBetween is the wire that joins some sites of a net, or none if they are all in one cluster.
func (l *lineariser) wireBetween(net int32, sites ...int32) int32 {
	free := false
	l.key = l.key[:0]
	points := l.members[:0]
	for _, site := range sites {
		if l.isFree(site) {
			free = true
		} else {
			points = append(points, l.pointAt(site))
		}
	}
	slices.Sort(points)
	if l.members = slices.Compact(points); len(l.members) == 0 || len(l.members) == 1 && !free {
		return none
	}
	for _, point := range l.members {
		l.key = binary.LittleEndian.AppendUint32(l.key, uint32(point))
	}
	if free {
		l.key = append(l.key, 0)
	}
	wire, known := l.wireOf[string(l.key)]
	if !known {
		w := l.Wires
		wire = int32(len(w.Nets))
		l.wireOf[string(l.key)] = wire
		w.Pins = append(w.Pins, l.members...)
		w.Start, w.Nets = append(w.Start, int32(len(w.Pins))), append(w.Nets, netlist.Net{Count: 1, Free: free})
	}
	l.shares = append(l.shares, share{wire, l.givenNet[net]})
	return wire
}

// pointAt is the pin of Wires for a site.
func (l *lineariser) pointAt(site int32) int32 {
	a := l.anchorAt(site)
	switch {
	case a == nil && l.clusterOf == nil:
		return site
	case a == nil:
		return l.clusterOf[site]
	}
	point := &l.pointOf[int(site)-l.cells]
	if *point == none {
		*point = int32(len(l.Wires.Area) + len(l.Wires.Anchors))
		l.Wires.Anchors = append(l.Wires.Anchors, a.Anchor)
	}
	return *point
}
