package timing

import (
	"cmp"
	"encoding/binary"
	"slices"

	"dualplace/placer/internal/netlist"
)

// lineariser holds the data that is needed only while a Linear is built.
type lineariser struct {
	*Timer
	*Linear
	clusterOf []int32
	// margin is the delay by which one path may grow relative to another while this model is in use.
	margin float32
	// slackLimit is the slack above which a path cannot become critical, and is left out.
	slackLimit float32
	// stageOf and nodeOf give the stage and the Linear's node for each node of the Graph.
	stageOf, nodeOf []int32
	// wirePinOf gives the pin of Wires for each anchor of the Graph, or none.
	wirePinOf []int32
	// wireOf finds a wire by the bytes of its sorted pins.
	wireOf map[string]int32
	// pending is the fanin of the node that is being built.
	pending []step
	// These are scratch space for loadOf and wireBetween.
	directPoints, wirePins []int32
	key                    []byte
}

// Linearise builds a Linear from the last update, for a level of clustering in which cell c is in cluster clusterOf[c].
// If clusterOf is nil, the clusters are the cells. Paths that would not be critical even if their wires grew by the
// length reach are left out.
func (t *Timer) Linearise(level *netlist.Netlist, clusterOf []int32, reach float32) *Linear {
	t.findRequireds()
	l := &lineariser{
		Timer:     t,
		clusterOf: clusterOf,
		wireOf:    map[string]int32{},
		Linear: &Linear{
			graph:     t.Graph,
			Wires:     &netlist.Netlist{Floor: level.Floor, Area: level.Area, Start: []int32{0}},
			firstStep: []int32{0, 0},
			loads:     []loadDelay{{wire: none}},
			endNodes:  slices.Repeat([]int32{none}, len(t.endpoints)),
			slacks:    slices.Clone(t.slacks),
		},
		stageOf:   t.nodeStages(),
		nodeOf:    make([]int32, t.nodeCount()),
		wirePinOf: slices.Repeat([]int32{none}, len(t.anchors)),
	}
	_, slope := t.wires.wireDelay(reach)
	l.margin = slope * reach
	if len(t.slacks) > 0 {
		// A path of several cycles can set the period and yet have more slack than others.
		_, slack := t.worstPeriod(t.slacks)
		l.slackLimit = max(slices.Min(t.slacks), slack, 0) + l.margin
	}
	for node := range int32(t.nodeCount()) {
		l.addNode(node)
	}
	l.addEndpoints()
	l.dropDeadNodes()
	return l.Linear
}

// stageAt returns the stage of a node that is no startpoint.
func (l *lineariser) stageAt(node int32) *stage { return &l.stages[l.stageOf[node]] }

// addNode adds a node of the Graph to the Linear, if its paths can become critical.
func (l *lineariser) addNode(node int32) {
	slack := l.slackAt(node, l.requireds[node])
	if len(l.fanin(node)) == 0 || !(slack <= l.slackLimit) {
		return
	}
	for _, e := range l.fanin(node) {
		l.addStep(e.from, l.arcs[e.arc].from, l.slackAt(e.from, l.requiredThrough(e, node)), slack)
	}
	l.nodeOf[node] = l.finishNode(l.loadOf(l.stageOf[node]))
}

// addEndpoints adds one node for each endpoint that can become critical, with a step for each of its checks.
func (l *lineariser) addEndpoints() {
	for i, c := range l.checks {
		slack := l.Linear.slacks[c.endpoint]
		if slack == infinity || slack > l.slackLimit {
			continue
		}
		l.addStep(c.node, c.pin, l.slackAt(c.node, l.checkRequireds[i]), slack)
		if i+1 == len(l.checks) || l.checks[i+1].endpoint != c.endpoint {
			l.endNodes[c.endpoint] = l.finishNode(loadDelay{wire: none})
		}
	}
}

// maxInlinedSteps is the largest fanin that is copied into a node's successors, so that the node can be dropped.
// Higher: fewer nodes, but more steps.
const maxInlinedSteps = 4

// addStep adds the step from a node to a pin of its net, unless it has too much slack. worstSlack is the least slack of
// all steps into the same node.
func (l *lineariser) addStep(node, pin int32, slack, worstSlack float32) {
	if slack > l.slackLimit || slack-worstSlack > l.margin {
		return
	}
	s := step{l.nodeOf[node], none, worstSlack - slack}
	if len(l.fanin(node)) > 0 && !l.stageAt(node).ideal {
		net := l.stageAt(node)
		driver, sink := l.pointOfPin[net.driver], l.pointOfPin[pin]
		s.wire = l.wireBetween(net.net, driver, sink)
		if s.wire != none {
			wireDelay, _ := l.wires.wireDelay(distance(l.positions[driver], l.positions[sink]))
			s.delay -= wireDelay
		}
	}
	fanin := l.steps[l.firstStep[s.from]:l.firstStep[s.from+1]]
	if s.from == 0 || s.wire != none || l.loads[s.from].wire != none || len(fanin) > maxInlinedSteps {
		l.pending = append(l.pending, s)
		return
	}
	for _, earlier := range fanin {
		earlier.delay += s.delay
		l.pending = append(l.pending, earlier)
	}
}

// finishNode makes a node whose fanin is the pending steps. Of steps with the same source and wire it keeps the
// slowest.
func (l *lineariser) finishNode(load loadDelay) int32 {
	slices.SortFunc(l.pending, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.wire, b.wire), cmp.Compare(b.delay, a.delay))
	})
	if len(l.pending) == 0 {
		l.pending = append(l.pending, step{0, none, 0})
	}
	l.steps = append(l.steps, slices.CompactFunc(l.pending, func(a, b step) bool { return a.from == b.from && a.wire == b.wire })...)
	l.firstStep = append(l.firstStep, int32(len(l.steps)))
	l.loads = append(l.loads, load)
	l.pending = l.pending[:0]
	return int32(len(l.loads) - 1)
}

// loadOf models how the delay of a stage's driver depends on the half-perimeter of its net. It uses the sinks that the
// driver drives directly, or all sinks if all are behind buffers. The delay for each unit of length that a wire has
// even with repeaters is left out, because the steps count it.
func (l *lineariser) loadOf(index int32) loadDelay {
	s, w := &l.stages[index], l.wires
	if s.ideal {
		return loadDelay{wire: none}
	}
	l.directPoints = l.directPoints[:0]
	for i, point := range l.pointsOf(s.net) {
		if !l.behindTree[int(l.circuit.Start[s.net])+i] {
			l.directPoints = append(l.directPoints, point)
		}
	}
	points := l.directPoints
	pinLoad := (l.nets[index].load[rise] + l.nets[index].load[fall]) / 2
	if len(points) < 2 {
		points = l.pointsOf(s.net)
	}
	load := loadDelay{wire: l.wireBetween(s.net, points...)}
	if load.wire == none {
		return load
	}
	box := emptyBox
	farthest := float32(0)
	for _, point := range points {
		box = extendBox(box, l.positions[point])
		farthest = larger(farthest, distance(l.positions[l.pointOfPin[s.driver]], l.positions[point]))
	}
	halfPerimeter := box.HalfPerimeter()
	length := w.steinerLength(box, len(points))
	pinLoad -= w.capacitance * length
	if len(l.directPoints) < 2 {
		pinLoad = (s.pinLoad[rise] + s.pinLoad[fall]) / 2
	}
	// The wire capacitance for each unit of half-perimeter: in all, and off the path to the farthest sink.
	capPerLength := w.capacitance
	branchCapPerLength := float32(0)
	if halfPerimeter > 0 {
		capPerLength *= larger((length-w.lengthPerPin*float32(len(points)))/halfPerimeter, 1)
		branchCapPerLength = capPerLength - w.capacitance*farthest/halfPerimeter
	}
	// A slower driver also has a worse slew, which costs the next gate.
	resistance := s.resistance * (1 + w.delayPerSlew*w.slewPerDelay)
	total := pinLoad + w.capacitance*length
	load.unbuffered = line{resistance * (total - capPerLength*halfPerimeter), larger(resistance*capPerLength-w.linearDelay, 0)}
	load.buffered = (line{base: infinity})
	if w.hasBuffers() {
		first := w.firstBuffer(s.resistance, total-w.capacitance*farthest)
		tree, perLoad := first.treeFor(total - w.capacitance*farthest)
		drift := resistance * w.capacitance * bufferDrift * smaller(farthest, w.repeaterSpacing)
		load.buffered.slope = smaller(perLoad*branchCapPerLength+drift/(halfPerimeter+w.repeaterSpacing/2), load.unbuffered.slope)
		load.buffered.base = resistance*first.inputCap + tree.delay + drift - load.buffered.slope*halfPerimeter
	}
	// Shift both lines so that the delay is 0 at the present length.
	present, _ := load.at(halfPerimeter)
	load.unbuffered.base -= present
	load.buffered.base -= present
	return load
}

// wireBetween returns the wire that joins some points of a net, and creates it if it is new. It returns none if the
// points are all in one cluster.
func (l *lineariser) wireBetween(net int32, points ...int32) int32 {
	free := false
	l.key = l.key[:0]
	pins := l.wirePins[:0]
	for _, point := range points {
		if l.isUnplacedPort(point) {
			free = true
		} else {
			pins = append(pins, l.wirePinAt(point))
		}
	}
	slices.Sort(pins)
	l.wirePins = slices.Compact(pins)
	if len(l.wirePins) == 0 || len(l.wirePins) == 1 && !free {
		return none
	}
	for _, pin := range l.wirePins {
		l.key = binary.LittleEndian.AppendUint32(l.key, uint32(pin))
	}
	if free {
		l.key = append(l.key, 0)
	}
	wire, known := l.wireOf[string(l.key)]
	if !known {
		w := l.Wires
		wire = int32(len(w.Nets))
		l.wireOf[string(l.key)] = wire
		w.Pins = append(w.Pins, l.wirePins...)
		w.Start = append(w.Start, int32(len(w.Pins)))
		w.Nets = append(w.Nets, netlist.Net{Count: 1, Free: free})
	}
	l.wireNets = append(l.wireNets, wireNet{wire, l.originalNet[net]})
	return wire
}

// wirePinAt returns the pin of Wires for a point: the cluster of a cell, or a copy of an anchor.
func (l *lineariser) wirePinAt(point int32) int32 {
	a := l.anchorAt(point)
	switch {
	case a == nil && l.clusterOf == nil:
		return point
	case a == nil:
		return l.clusterOf[point]
	}
	pin := &l.wirePinOf[int(point)-l.cells]
	if *pin == none {
		*pin = int32(len(l.Wires.Area) + len(l.Wires.Anchors))
		l.Wires.Anchors = append(l.Wires.Anchors, a.Anchor)
	}
	return *pin
}
