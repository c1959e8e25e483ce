package timing

import (
	"cmp"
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
	// borrowNodes has, for the data pin of each latch, the startpoint of the paths that borrow time there.
	borrowNodes               map[int32]int32
	inputDelays, outputDelays map[constraint.Pin][]*constraint.IODelay
	setupRelations            map[[2]clockEdge]float64
	portLoads                 []riseFall
	hasMaxDelay               bool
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
	return &pathTracer{
		builder: b, tagger: newTagger(b.constraints.Exceptions), nodesOf: make([][2]int32, b.circuit.Nets()),
		startNodes: map[riseFall]int32{}, borrowNodes: map[int32]int32{}, setupRelations: map[[2]clockEdge]float64{},
		inputDelays: byPin(b.constraints.InputDelays), outputDelays: byPin(b.constraints.OutputDelays), portLoads: b.externalLoads(),
		hasMaxDelay: slices.ContainsFunc(b.constraints.Exceptions, func(e constraint.Exception) bool { return e.Kind == constraint.MaxDelay }),
	}
}

func (t *pathTracer) trace() {
	t.firstEdge = make([]int32, 1, len(t.stages)+1)
	t.edges = make([]edge, 0, len(t.arcs))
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
	a := t.arcs[index]
	switch {
	case t.circuit.Pins[a.to].IsPort():
		t.followPort(index)
	case a.timed == 0 || t.sources[a.to] != nil:
	case a.kind == circuit.Launch:
		clockPin := t.siblingPin(a.to, a.cellArc.from)
		for _, c := range t.clocksAt(clockPin) {
			launch := c.sourceEdge(a.clockEdge)
			node := t.startAt(a.clockEdge, t.edgeTime(launch)+t.latency(c, launch.edge, late))
			t.addEdge(node, index, t.startTag(launch, t.circuit.Pins[clockPin], a.clockEdge))
		}
	case a.kind == circuit.Transparent:
		t.followLatch(index)
	default:
		for nodes := t.nodesOf[t.netOf[a.from]]; nodes[0] < nodes[1]; nodes[0]++ {
			t.addEdge(nodes[0], index, t.tagOf[nodes[0]])
		}
	}
}

// followPort starts the paths at an input port: those of its clocks, of its input delays, and of set_max_delay.
func (t *pathTracer) followPort(index int32) {
	pin := t.arcs[index].to
	port := t.circuit.Pins[pin]
	for _, edge := range []constraint.Edge{rise, fall} {
		addPath := func(launch clockEdge, delay float64) {
			t.addEdge(t.startAt(edge, t.edgeTime(launch)+delay), index, t.startTag(launch, port, edge))
		}
		// A clock can end at a data pin too.
		for _, c := range t.sources[pin] {
			addPath(c.sourceEdge(edge), t.constraints.Clocks[c.clock].SourceLatency.Late[edge])
		}
		for _, d := range t.inputDelays[port] {
			if d.Edges.Has(edge) && (d.Clock != none || t.hasMaxDelay) {
				addPath(clockEdge{d.Clock, d.ClockEdge}, t.ioLatency(d, late)+d.Delay[edge])
			}
		}
		if t.hasMaxDelay && t.inputDelays[port] == nil && t.sources[pin] == nil {
			addPath(clockEdge{clock: none}, 0)
		}
	}
}

// followLatch starts the paths of data that arrives while a latch is transparent. They count as launched by its opening
// edge.
func (t *pathTracer) followLatch(index int32) {
	data := t.arcs[index].from
	for setup, enable := range t.arcsInto(data) {
		clocks := t.clocksAt(enable)
		if setup.kind != circuit.Setup || len(clocks) == 0 {
			continue
		}
		node, known := t.borrowNodes[data]
		if !known {
			node = t.addStart(riseFall{never, never})
			t.borrowNodes[data] = node
		}
		opening := setup.clockEdge ^ 1
		t.addEdge(node, index, t.startTag(clocks[0].sourceEdge(opening), t.circuit.Pins[enable], opening))
		return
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
	if len(t.through) == 0 {
		t.pending = append(t.pending, taggedEdge{edge{from: from, arc: index}, tag})
		return
	}
	first := len(t.pending)
	for transition := range constraint.Edge(4) {
		after := tag
		if int(a.from) < len(pins) {
			after = t.tagAfter(after, pins[a.from], transition/2)
		}
		after = t.tagAfter(after, pins[a.to], transition%2)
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
				t.pending[i].tag = t.intern(t.tags[e.tag].launch, nil)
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
