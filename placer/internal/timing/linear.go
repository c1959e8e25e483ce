package timing

import "dualplace/placer/internal/netlist"

// Linear is a reduced timing graph for one level of clustering. Gate delays are frozen at one update of a Timer. Only
// the wires between clusters change the result, in two ways: by the wire delay from a driver to a sink, and by the load
// on the driver.
//
// The arrival time of a node is relative to that update: 0 means unchanged.
type Linear struct {
	graph *Graph
	// Wires has a net, here called a wire, for each length that affects timing. Its clusters are those of the level,
	// its anchors are its own, and its weights are 0.
	Wires *netlist.Netlist
	// wireNets says which nets of the Problem each wire stands for.
	wireNets []wireNet

	// The fanin of node n is steps[firstStep[n]:firstStep[n+1]], and comes from nodes with lower numbers. All paths
	// start at node 0.
	firstStep []int32
	steps     []step
	// loads has one entry for each node.
	loads []loadDelay
	// endNodes has the node of each endpoint of the Graph, or none if it was left out. slacks has its slack in the
	// frozen update.
	endNodes []int32
	slacks   []float32
}

// step is an edge of a Linear. Its delay is the constant delay plus the wireDelay of its wire, which may be none.
type step struct {
	from, wire int32
	delay      float32
}

// loadDelay is the delay that the length of a net adds to its driver: the lower of two lines, one for the net without
// buffers and one with them. wire is none if no length matters.
type loadDelay struct {
	wire                 int32
	unbuffered, buffered line
}

// line is the delay base + slope * length.
type line struct{ base, slope float32 }

func (l *loadDelay) at(length float32) (delay, slope float32) {
	unbuffered := l.unbuffered.base + l.unbuffered.slope*length
	buffered := l.buffered.base + l.buffered.slope*length
	if unbuffered < buffered {
		return unbuffered, l.unbuffered.slope
	}
	return buffered, l.buffered.slope
}

type wireNet struct{ wire, net int32 }

// dropDeadNodes removes the nodes from which no path leads to an endpoint.
func (l *Linear) dropDeadNodes() {
	live := make([]bool, len(l.loads))
	for _, node := range l.endNodes {
		live[max(node, 0)] = true
	}
	for node := len(live) - 1; node > 0; node-- {
		for _, s := range l.stepsOf(int32(node)) {
			live[s.from] = live[s.from] || live[node]
		}
	}
	newIndex := make([]int32, len(live))
	firstStep := []int32{0, 0}
	steps := []step(nil)
	loads := []loadDelay{{wire: none}}
	for node := 1; node < len(live); node++ {
		if !live[node] {
			continue
		}
		for _, s := range l.stepsOf(int32(node)) {
			s.from = newIndex[s.from]
			steps = append(steps, s)
		}
		newIndex[node] = int32(len(loads))
		firstStep = append(firstStep, int32(len(steps)))
		loads = append(loads, l.loads[node])
	}
	l.firstStep = firstStep
	l.steps = steps
	l.loads = loads
	for i, node := range l.endNodes {
		if node != none {
			l.endNodes[i] = newIndex[node]
		}
	}
}

func (l *Linear) stepsOf(node int32) []step { return l.steps[l.firstStep[node]:l.firstStep[node+1]] }
