package timing

import (
	"cmp"
	"iter"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// maxTagsPerNet bounds the number of nodes of a net, and so time and memory. Further paths keep their launch edge but
// lose their exception states.
const maxTagsPerNet = 256

// pathTracer follows the paths from the startpoints through the arcs, and builds the nodes, edges and checks of the
// Graph.
type pathTracer struct {
	*builder
	*tagger
	// The nodes of a net run from nodesOf[net][0] up to nodesOf[net][1].
	nodesOf [][2]int32
	// tagOf has the tag of each node.
	tagOf []int32
	// pending are the edges into the net that is being traced.
	pending []taggedEdge

	// startNodes lets the startpoints with the same arrival time share a node.
	startNodes map[riseFall]int32
	// openings has the openings of each latch, by its data pin.
	openings                  map[int32][]opening
	inputDelays, outputDelays map[constraint.Pin][]*constraint.IODelay
	innerStarts               map[constraint.Pin]bool
	setupRelations            map[[2]clockEdge]float64
	portLoads                 []riseFall
	// hasMaxDelay says that paths with no clock can be constrained, and ignoresLatency that a maximum delay has
	// -ignore_clock_latency.
	hasMaxDelay, ignoresLatency bool

	gatingChecks map[int32]gatedClock
	// hasFanout is the result of findFanouts, if there is a maximum delay.
	hasFanout []bool
}

type taggedEdge struct {
	edge
	tag int32
}

func newPathTracer(b *builder) *pathTracer {
	byPin := func(delays []constraint.IODelay) map[constraint.Pin][]*constraint.IODelay {
		index := map[constraint.Pin][]*constraint.IODelay{}
		for i, d := range delays {
			index[d.Pin] = append(index[d.Pin], &delays[i])
		}
		return index
	}
	t := &pathTracer{
		builder: b, tagger: newTagger(b.constraints.Exceptions), nodesOf: make([][2]int32, b.circuit.Nets()),
		startNodes: map[riseFall]int32{}, openings: map[int32][]opening{}, setupRelations: map[[2]clockEdge]float64{},
		inputDelays: byPin(b.constraints.InputDelays), outputDelays: byPin(b.constraints.OutputDelays), portLoads: b.externalLoads(),
		innerStarts: map[constraint.Pin]bool{},
	}
	for _, e := range b.constraints.Exceptions {
		t.hasMaxDelay = t.hasMaxDelay || e.Kind == constraint.MaxDelay
		t.ignoresLatency = t.ignoresLatency || e.IgnoreClockLatency
	}
	for _, start := range b.constraints.InnerStarts {
		t.innerStarts[start.Pin] = true
	}
	return t
}

func (t *pathTracer) trace() {
	t.firstEdge = make([]int32, 1, len(t.stages)+1)
	t.edges = make([]edge, 0, len(t.arcs))
	if t.hasMaxDelay {
		t.hasFanout = t.findFanouts()
	}
	next := int32(0)
	for _, s := range t.stages {
		for t.pending = t.pending[:0]; next < s.endArc; next++ {
			t.follow(next)
		}
		t.addNodes(s.net)
	}
	t.addChecks()
}

// follow adds the edges through an arc to pending.
func (t *pathTracer) follow(index int32) {
	switch a := t.arcs[index]; {
	case a.cellArc.from == none:
		t.startPaths(a.to, func(node, tag int32) {
			if tag != none && !t.stopsAt(a.to, tag) {
				t.addEdge(node, index, tag)
			}
		})
	case a.timed == 0 || t.has(a.to, cutsFanin):
	case a.kind == circuit.Launch:
		t.followLaunch(index)
	case a.kind == circuit.Transparent:
		t.followLatch(index)
	default:
		for node, tag := range t.pathsLeaving(a.from) {
			t.addEdge(node, index, tag)
		}
		if t.has(a.from, startsPaths) && !t.has(a.from, drives) {
			t.startPaths(a.from, func(node, tag int32) { t.addEdge(node, index, tag) })
		}
	}
}

// pathsInto yields the nodes whose paths reach a pin, with their tags.
func (t *pathTracer) pathsInto(pin int32) iter.Seq2[int32, int32] {
	return func(yield func(node, tag int32) bool) {
		nodes := t.nodesOf[t.netOf[pin]]
		for node := nodes[0]; node < nodes[1] && !t.has(pin, cutsFanin); node++ {
			tag := t.tagOf[node]
			driver := t.tags[tag].driver
			arrives := driver == none || !t.stopsAt(driver, tag)
			if t.isDriver(pin) && !t.isLoad(pin) {
				// An arc may start at an output, so it also passes on the paths that have no driver.
				arrives = driver == pin || driver == none && !t.mayEndAt(pin)
			}
			if arrives && !yield(node, tag) {
				return
			}
		}
	}
}

// pathsLeaving yields those of pathsInto that go on into the pin's cell.
func (t *pathTracer) pathsLeaving(pin int32) iter.Seq2[int32, int32] {
	return func(yield func(node, tag int32) bool) {
		for node, tag := range t.pathsInto(pin) {
			if !t.stopsAt(pin, tag) && !yield(node, tag) {
				return
			}
		}
	}
}

// stopsAt reports whether the paths with a tag go no further than a pin.
func (t *pathTracer) stopsAt(pin, tag int32) bool {
	return t.has(pin, disabled) || t.has(pin, cutsFanout) && !t.tags[tag].isClock
}

// originAt returns the origin of the data paths that a clock edge launches with this network latency.
func (t *pathTracer) originAt(launch clockEdge, latency float64) origin {
	if !t.ignoresLatency {
		latency = 0
	}
	return origin{launch: launch, latency: latency, driver: none}
}

// followLaunch starts the paths of a register. One that no clock reaches starts them at time 0, for set_max_delay.
func (t *pathTracer) followLaunch(index int32) {
	a := t.arcs[index]
	clockPin := t.siblingPin(a.to, a.cellArc.from)
	p := t.circuit.Pins[clockPin]
	start := func(from origin, time float64) {
		t.addEdge(t.startAt(a.clockEdge, time), index, t.tagAfter(t.startTag(from, pinEdge{p, a.clockEdge}), p, a.clockEdge, withinCell))
	}
	clocks := t.clocksAt(clockPin).live
	for i := range clocks {
		c := &clocks[i]
		launch := c.sourceEdge(a.clockEdge)
		delay := t.latency(c, launch.edge, late) - t.clockTreeDelay(clockPin, a.clockEdge, late)
		start(t.originAt(launch, c.latency.Late[launch.edge]), t.edgeTime(launch)+delay)
	}
	if len(clocks) == 0 && t.hasMaxDelay {
		start(t.originAt(clockEdge{clock: none}, 0), 0)
	}
}

// startPaths calls add with the startpoint and the tag of each path that begins at a port or a pin: those of its clocks, of
// its input delays, and of set_max_delay.
func (t *pathTracer) startPaths(pin int32, add func(node, tag int32)) {
	p := t.circuit.Pins[pin]
	var defined []pinClock
	if rules := t.rules[p]; rules != nil {
		defined = rules.defined.live
	}
	for _, edge := range bothEdges {
		start := func(from origin, delay float64) {
			add(t.startAt(edge, t.edgeTime(from.launch)+delay), t.startTag(from, pinEdge{p, edge}))
		}
		// A clock can end at a data pin too. There it has the delays of its gates, in place of its network latency.
		for _, c := range defined {
			start(origin{launch: c.sourceEdge(edge), isClock: true, driver: none}, t.constraints.Clocks[c.clock].SourceLatency.Late[edge])
		}
		for _, d := range t.inputDelays[p] {
			if d.Edges.Has(edge) && (d.Clock != none || t.hasMaxDelay) {
				source, network := t.ioLatency(d, late)
				start(t.originAt(clockEdge{d.Clock, d.ClockEdge}, network), source+network+d.Delay[edge])
			}
		}
		if !t.hasMaxDelay || defined != nil {
			continue
		}
		unclocked := t.originAt(clockEdge{clock: none}, 0)
		if p.IsPort() && t.inputDelays[p] == nil || t.innerStarts[p] && t.startTag(unclocked, pinEdge{p, edge}) != t.intern(unclocked, nil) {
			start(unclocked, 0)
		}
	}
}

// startAt returns a startpoint at which a rising or a falling edge arrives at this time.
func (t *pathTracer) startAt(edge constraint.Edge, time float64) int32 {
	arrival := riseFall{never, never}
	arrival[edge] = float32(time)
	node, known := t.startNodes[arrival]
	if !known {
		node = t.addStart(arrival)
		t.startNodes[arrival] = node
	}
	return node
}

func (t *pathTracer) addStart(arrival riseFall) int32 {
	node := int32(t.nodeCount())
	t.starts = append(t.starts, startpoint{node, arrival})
	t.finishNode(none)
	return node
}

// finishNode makes a node whose fanin is the edges added since the last node.
func (t *pathTracer) finishNode(tag int32) {
	t.firstEdge = append(t.firstEdge, int32(len(t.edges)))
	t.tagOf = append(t.tagOf, tag)
}

// addEdge adds the edge from a node through an arc to pending. If rising and falling signals match different
// exceptions, it adds one edge for each resulting tag.
func (t *pathTracer) addEdge(from, index, tag int32) {
	a, pins := t.arcs[index], t.circuit.Pins
	if tag == none {
		return
	}
	tag = t.withDriver(tag, a)
	if len(t.through) == 0 {
		t.pending = append(t.pending, taggedEdge{edge{from: from, arc: index}, tag})
		return
	}
	first := len(t.pending)
	for transition := range constraint.Edge(4) {
		after := tag
		if int(a.from) < len(pins) && a.kind != circuit.Launch {
			after = t.tagAfter(after, pins[a.from], transition/2, t.tagOf[from] != none)
		}
		after = t.tagAfter(after, pins[a.to], transition%2, withinCell)
		if after == none || a.timed&(1<<transition) == 0 {
			continue
		}
		i := slices.IndexFunc(t.pending[first:], func(e taggedEdge) bool { return e.tag == after })
		if i < 0 {
			i = len(t.pending) - first
			t.pending = append(t.pending, taggedEdge{edge{from, index, a.timed}, after})
		}
		t.pending[first+i].blocked &^= 1 << transition
	}
}

// mayEndAt reports whether paths can end or stop at an output.
func (t *pathTracer) mayEndAt(pin int32) bool {
	return t.has(pin, disabled|endsPaths) || t.hasMaxDelay && !t.hasFanout[pin]
}

// withDriver returns the tag of a path that has passed an arc, with the arc's output as its driver where that matters.
func (t *pathTracer) withDriver(tag int32, a arc) int32 {
	driver := int32(none)
	if a.cellArc.from != none && t.mayEndAt(a.to) {
		driver = a.to
	}
	if t.tags[tag].driver == driver {
		return tag
	}
	path := t.tags[tag]
	path.driver = driver
	return t.intern(path.origin, path.states)
}

// addNodes makes a node for each tag of the pending edges.
func (t *pathTracer) addNodes(net int32) {
	byTag := func(a, b taggedEdge) int { return cmp.Compare(a.tag, b.tag) }
	slices.SortStableFunc(t.pending, byTag)
	if len(t.pending) > maxTagsPerNet {
		count := 0
		last := int32(none)
		for i, e := range t.pending {
			if e.tag != last {
				count, last = count+1, e.tag
			}
			if count > maxTagsPerNet {
				t.pending[i].tag = t.intern(t.tags[e.tag].origin, nil)
				t.depart(circuit.TooManyExceptions, t.arcs[e.arc].to)
			}
		}
		slices.SortStableFunc(t.pending, byTag)
	}
	first := int32(t.nodeCount())
	for i, e := range t.pending {
		t.edges = append(t.edges, e.edge)
		if i+1 == len(t.pending) || t.pending[i+1].tag != e.tag {
			t.finishNode(e.tag)
		}
	}
	t.nodesOf[net] = [2]int32{first, int32(t.nodeCount())}
}
