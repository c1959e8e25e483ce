package timing

import "dualplace/placer/internal/netlist"

// Linear is the timing of the layouts of one level of clustering, with the gates' delays frozen at a Timer's update.
// Only the wires between clusters change it: the way from a driver to a sink, and the load of a net.
//
// Its nodes hold how much later than in that update a signal comes.
type Linear struct {
	graph *Graph
	// Wires has a net for each length that counts. Its clusters are the level's, its anchors its own, and its weights 0.
	Wires *netlist.Netlist
	// shares say which of the Problem's nets each wire stands for.
	shares []share

	// Node n has steps[firstStep[n]:firstStep[n+1]], which come from lower nodes. Node 0 is where all paths start.
	firstStep []int32
	steps     []step
	loads     []netLoad
	// ends has the node of each of the graph's endpoints, or none, and slacks its slack in the update.
	ends   []int32
	slacks []float32
}

// step leads from a node along a wire, or along none. The wire's flight is added to its delay.
type step struct {
	from, wire int32
	delay      float32
}

// netLoad is the delay that the length of a node's net adds: the lesser of two lines, for the bare and the buffered net.
type netLoad struct {
	wire           int32
	bare, buffered line
}

type line struct{ base, slope float32 }

func (l *netLoad) at(length float32) (delay, slope float32) {
	bare, buffered := l.bare.base+l.bare.slope*length, l.buffered.base+l.buffered.slope*length
	if bare < buffered {
		return bare, l.bare.slope
	}
	return buffered, l.buffered.slope
}

type share struct{ wire, net int32 }

// sweep drops the nodes that lead to no end.
func (l *Linear) sweep() {
	live := make([]bool, len(l.loads))
	for _, node := range l.ends {
		live[max(node, 0)] = true
	}
	for node := len(live) - 1; node > 0; node-- {
		for _, s := range l.stepsOf(int32(node)) {
			live[s.from] = live[s.from] || live[node]
		}
	}
	renamed := make([]int32, len(live))
	firstStep, steps, loads := []int32{0, 0}, []step(nil), []netLoad{{wire: none}}
	for node := 1; node < len(live); node++ {
		if !live[node] {
			continue
		}
		for _, s := range l.stepsOf(int32(node)) {
			s.from = renamed[s.from]
			steps = append(steps, s)
		}
		renamed[node] = int32(len(loads))
		firstStep, loads = append(firstStep, int32(len(steps))), append(loads, l.loads[node])
	}
	l.firstStep, l.steps, l.loads = firstStep, steps, loads
	for i, node := range l.ends {
		if node != none {
			l.ends[i] = renamed[node]
		}
	}
}

func (l *Linear) stepsOf(node int32) []step { return l.steps[l.firstStep[node]:l.firstStep[node+1]] }
