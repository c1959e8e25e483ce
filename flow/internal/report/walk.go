package report

import (
	"math"

	"dualplace/placer"
)

// On a real chip a macro's nets end on standard cells, so its partners are found by a walk through them.
// Each net of the macro starts with its weight. A net shares what it holds evenly among its other pins, and a cell
// among its other nets, so a large net passes little to each. Macros and terminals keep what reaches them.
const (
	// maxHops is the longest chain of cells that a walk crosses. Higher finds more distant partners, and is slower.
	maxHops = 6
	// largestNet leaves out clocks and resets, which join everything.
	largestNet = 500
	// pinsPerHop bounds the work: past it, only the nets that pass the most to each pin are followed.
	pinsPerHop = 4000
)

// graph lists the nets on each node. Nodes are the cells, then the macros, then the terminals.
type graph struct {
	nets                      []placer.Net
	firstMacro, firstTerminal int32
	// The nets of node n are netsOn[start[n]:start[n+1]].
	start, netsOn []int32
}

func newGraph(p *placer.Problem) *graph {
	g := &graph{nets: p.Nets, firstMacro: int32(len(p.Cells)), firstTerminal: int32(len(p.Cells) + len(p.Macros))}
	eachPin := func(visit func(node, net int32)) {
		for i, net := range p.Nets {
			if net.Weight > 0 && len(net.Pins) > 1 && len(net.Pins) <= largestNet {
				for _, pin := range net.Pins {
					visit(g.node(pin), int32(i))
				}
			}
		}
	}
	g.start = make([]int32, int(g.firstTerminal)+len(p.Terminals)+1)
	eachPin(func(node, _ int32) { g.start[node]++ })
	for node := 1; node < len(g.start); node++ {
		g.start[node] += g.start[node-1]
	}
	g.netsOn = make([]int32, g.start[len(g.start)-1])
	eachPin(func(node, net int32) {
		g.start[node]--
		g.netsOn[g.start[node]] = net
	})
	return g
}

func (g *graph) node(pin placer.Pin) int32 {
	switch pin.On {
	case placer.OnMacro:
		return g.firstMacro + pin.Index
	case placer.OnTerminal:
		return g.firstTerminal + pin.Index
	default:
		return pin.Index
	}
}

func (g *graph) netsOf(node int32) []int32 { return g.netsOn[g.start[node]:g.start[node+1]] }

// arrival is the weight that has reached a node or a net, and the number of cells on the shortest way there.
type arrival struct {
	id     int32
	hops   int32
	amount float64
}

// arrivals sums the weight for each id, in the order of first arrival. Clearing it takes time only for the ids that were
// reached.
type arrivals struct {
	entries []arrival
	// slot is one more than an id's index in entries, or 0.
	slot []int32
}

func (l *arrivals) add(id, hops int32, amount float64) {
	if l.slot[id] == 0 {
		l.entries = append(l.entries, arrival{id: id, hops: hops})
		l.slot[id] = int32(len(l.entries))
	}
	l.entries[l.slot[id]-1].amount += amount
}

func (l *arrivals) clear() {
	for _, e := range l.entries {
		l.slot[e.id] = 0
	}
	l.entries = l.entries[:0]
}

// walker is the workspace of walks over one graph.
type walker struct {
	*graph
	nodes, netArrivals arrivals
}

func newWalker(g *graph) *walker {
	return &walker{graph: g, nodes: arrivals{slot: make([]int32, len(g.start))}, netArrivals: arrivals{slot: make([]int32, len(g.nets))}}
}

// walk returns the nodes that a macro reaches, itself included, nearest first. They are valid until the next walk.
// Each net and cell passes on only what it held when first reached, so nothing flows back.
func (w *walker) walk(macro int32) []arrival {
	w.nodes.clear()
	w.netArrivals.clear()
	for _, net := range w.netsOf(w.firstMacro + macro) {
		if w.netArrivals.slot[net] == 0 {
			w.netArrivals.add(net, 0, w.nets[net].Weight)
		}
	}
	netsDone := 0
	for hop := int32(0); ; hop++ {
		nodesDone, frontier := len(w.nodes.entries), w.netArrivals.entries[netsDone:]
		netsDone = len(w.netArrivals.entries)
		w.crossNets(frontier, hop)
		if hop == maxHops {
			return w.nodes.entries
		}
		for _, cell := range w.nodes.entries[nodesDone:] {
			if nets := w.netsOf(cell.id); cell.id < w.firstMacro && len(nets) > 1 {
				for _, net := range nets {
					w.netArrivals.add(net, hop+1, cell.amount/float64(len(nets)-1))
				}
			}
		}
	}
}

// crossNets passes the weight of each net on to its pins. After the first hop it follows only the strongest nets, up to
// pinsPerHop pins.
func (w *walker) crossNets(frontier []arrival, hop int32) {
	cutoff, spare := shareClasses, 0
	if hop > 0 {
		cutoff, spare = w.cutoff(frontier)
	}
	for _, net := range frontier {
		pins, share := w.nets[net.id].Pins, w.share(net)
		class := shareClass(share)
		if class > cutoff || class == cutoff && spare <= 0 {
			continue
		}
		if class == cutoff {
			spare -= len(pins)
		}
		for _, pin := range pins {
			w.nodes.add(w.node(pin), hop, share)
		}
	}
}

// share is the weight that a net passes to each of its other pins.
func (w *walker) share(net arrival) float64 {
	return net.amount / float64(len(w.nets[net.id].Pins)-1)
}

const shareClasses = 64

// shareClass groups shares by powers of two: class 0 has those from 2^15 up, and each next class half as much. Counting
// by class is much faster than sorting.
func shareClass(share float64) int {
	_, exponent := math.Frexp(share)
	return min(max(16-exponent, 0), shareClasses-1)
}

// cutoff returns the class of shares in which pinsPerHop runs out, and how many pins are left for that class.
func (w *walker) cutoff(frontier []arrival) (class, spare int) {
	var pins [shareClasses]int
	for _, net := range frontier {
		pins[shareClass(w.share(net))] += len(w.nets[net.id].Pins)
	}
	for spare = pinsPerHop; class < shareClasses && pins[class] <= spare; class++ {
		spare -= pins[class]
	}
	return class, spare
}
