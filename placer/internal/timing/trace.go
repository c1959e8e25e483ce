package timing

import (
	"cmp"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// mostTags bounds the nodes of a net. Beyond it, paths lose the exceptions that they were on the way to meet.
const mostTags = 256

// tracer finds the nodes and their edges: where paths start, and which of them must be kept apart.
type tracer struct {
	*builder
	*tagger
	// The nodes of a net run from nodesOf[net][0] up to nodesOf[net][1].
	nodesOf [][2]int32
	tagOf   []int32
	// pending are the edges into the net in hand.
	pending []taggedEdge

	startNodes map[riseFall]int32
	// borrowNodes has the node that a latch's data pin starts.
	borrowNodes               map[int32]int32
	inputDelays, outputDelays map[constraint.Pin][]*constraint.IODelay
	closest                   map[[2]clockEdge]float64
	outside                   []riseFall
	hasMaxDelay               bool
}

type taggedEdge struct {
	edge
	tag int32
}

func newTracer(b *builder) *tracer {
	byPin := func(delays []constraint.IODelay) map[constraint.Pin][]*constraint.IODelay {
		index := map[constraint.Pin][]*constraint.IODelay{}
		for i, d := range delays {
			index[d.Pin] = append(index[d.Pin], &delays[i])
		}
		return index
	}
	return &tracer{
		builder: b, tagger: newTagger(b.constraints.Exceptions), nodesOf: make([][2]int32, b.circuit.Nets()),
		startNodes: map[riseFall]int32{}, borrowNodes: map[int32]int32{}, closest: map[[2]clockEdge]float64{},
		inputDelays: byPin(b.constraints.InputDelays), outputDelays: byPin(b.constraints.OutputDelays), outside: b.outsideLoads(),
		hasMaxDelay: slices.ContainsFunc(b.constraints.Exceptions, func(e constraint.Exception) bool { return e.Kind == constraint.MaxDelay }),
	}
}

func (t *tracer) trace() {
	t.firstEdge, t.edges = make([]int32, 1, len(t.stages)+1), make([]edge, 0, len(t.arcs))
	next := int32(0)
	for _, s := range t.stages {
		for t.pending = t.pending[:0]; next < s.endArc; next++ {
			t.follow(next)
		}
		t.addNodes(s.net)
	}
	t.addChecks()
}

// follow finds the edges through an arc.
func (t *tracer) follow(index int32) {
	a := t.arcs[index]
	switch {
	case t.circuit.Pins[a.to].IsPort():
		t.followPort(index)
	case a.timed == 0 || t.sources[a.to] != nil:
	case a.kind == circuit.Launch:
		clockPin := t.sibling(a.to, a.cellArc.from)
		for _, c := range t.clocksAt(clockPin) {
			launch := c.edge(a.clockEdge)
			node := t.startAt(a.clockEdge, t.timeOf(launch)+t.latency(c, launch.edge, late))
			t.addEdge(node, index, t.begin(launch, t.circuit.Pins[clockPin], a.clockEdge))
		}
	case a.kind == circuit.Transparent:
		t.followLatch(index)
	default:
		for nodes := t.nodesOf[t.netOf[a.from]]; nodes[0] < nodes[1]; nodes[0]++ {
			t.addEdge(nodes[0], index, t.tagOf[nodes[0]])
		}
	}
}

func (t *tracer) followPort(index int32) {
	pin := t.arcs[index].to
	port := t.circuit.Pins[pin]
	for _, edge := range []constraint.Edge{rise, fall} {
		enter := func(launch clockEdge, after float64) {
			t.addEdge(t.startAt(edge, t.timeOf(launch)+after), index, t.begin(launch, port, edge))
		}
		// A clock can end at a data pin too.
		for _, c := range t.sources[pin] {
			enter(c.edge(edge), t.constraints.Clocks[c.clock].SourceLatency.Late[edge])
		}
		for _, d := range t.inputDelays[port] {
			if d.Edges.Has(edge) && (d.Clock != none || t.hasMaxDelay) {
				enter(clockEdge{d.Clock, d.ClockEdge}, t.ioLatency(d, late)+d.Delay[edge])
			}
		}
		if t.hasMaxDelay && t.inputDelays[port] == nil && t.sources[pin] == nil {
			enter(clockEdge{clock: none}, 0)
		}
	}
}

// followLatch starts the paths of a signal that comes while a latch is open. They count as launched by its opening.
func (t *tracer) followLatch(index int32) {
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
		t.addEdge(node, index, t.begin(clocks[0].edge(opening), t.circuit.Pins[enable], opening))
		return
	}
}

// startAt is a node at which one edge arrives at this time.
func (t *tracer) startAt(edge constraint.Edge, time float64) int32 {
	arrival := riseFall{never, never}
	arrival[edge] = float32(time)
	node, known := t.startNodes[arrival]
	if !known {
		node = t.addStart(arrival)
		t.startNodes[arrival] = node
	}
	return node
}

func (t *tracer) addStart(arrival riseFall) int32 {
	node := int32(t.nodes())
	t.starts = append(t.starts, start{node, arrival})
	t.endNode(none)
	return node
}

func (t *tracer) endNode(tag int32) {
	t.firstEdge, t.tagOf = append(t.firstEdge, int32(len(t.edges))), append(t.tagOf, tag)
}

// addEdge splits an edge whose rising and falling signals meet different exceptions.
func (t *tracer) addEdge(from, index, tag int32) {
	a, pins := t.arcs[index], t.circuit.Pins
	if tag == none {
		return
	}
	if len(t.through) == 0 {
		t.pending = append(t.pending, taggedEdge{edge{from: from, arc: index}, tag})
		return
	}
	first := len(t.pending)
	for way := range constraint.Edge(4) {
		after := tag
		if int(a.from) < len(pins) {
			after = t.pass(after, pins[a.from], way/2)
		}
		if after = t.pass(after, pins[a.to], way%2); after == none || a.timed&(1<<way) == 0 {
			continue
		}
		i := slices.IndexFunc(t.pending[first:], func(e taggedEdge) bool { return e.tag == after })
		if i < 0 {
			i, t.pending = len(t.pending)-first, append(t.pending, taggedEdge{edge{from, index, a.timed}, after})
		}
		t.pending[first+i].blocked &^= 1 << way
	}
}

// addNodes makes a node for each tag of the pending edges.
func (t *tracer) addNodes(net int32) {
	byTag := func(a, b taggedEdge) int { return cmp.Compare(a.tag, b.tag) }
	slices.SortStableFunc(t.pending, byTag)
	if len(t.pending) > mostTags {
		count, last := 0, int32(none)
		for i, e := range t.pending {
			if e.tag != last {
				count, last = count+1, e.tag
			}
			if count > mostTags {
				t.pending[i].tag = t.number(t.tags[e.tag].launch, nil)
			}
		}
		slices.SortStableFunc(t.pending, byTag)
	}
	first := int32(t.nodes())
	for i, e := range t.pending {
		if t.edges = append(t.edges, e.edge); i+1 == len(t.pending) || t.pending[i+1].tag != e.tag {
			t.endNode(e.tag)
		}
	}
	t.nodesOf[net] = [2]int32{first, int32(t.nodes())}
}
