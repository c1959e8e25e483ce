package timing

import (
	"math"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
)

const (
	none = constraint.None
	rise = constraint.Rise
	fall = constraint.Fall
)

var (
	// never is the arrival time of a signal that does not arrive, and the delay of a transition that is not timed.
	never = float32(math.Inf(-1))
	// infinity is the required time and the slack of an unconstrained signal, and stands for "no limit".
	infinity = float32(math.Inf(1))

	bothEdges = [2]constraint.Edge{rise, fall}
)

// riseFall has a value for each edge of a signal.
type riseFall = [2]float32

// Plane relates a Problem to the solvers' coordinates.
type Plane struct {
	Floor *netlist.Floor
	// Microns is the solvers' unit of length, in microns.
	Microns float64
	// Anchor locates a pin that is on no cell, and Position is the way back to database units.
	Anchor   func(problem.Pin) netlist.Anchor
	Position func(netlist.Vec) geom.Point
}

// Graph is the timing graph of a circuit: all that does not depend on the placement.
//
// A pin is an index into circuit.Pins. A point is a location that pins can have. The first points are the standard
// cells, whose pins all lie at the centre. The anchors follow.
type Graph struct {
	// circuit has its nets renumbered in topological order. A net with inout pins is there several times.
	circuit *circuit.Circuit
	// originalNet has the index that each net had before, which is its index in the Problem if it is below problemNets.
	originalNet []int32
	plane       Plane
	wires       *wireModel

	// cells and problemNets count the standard cells and the nets of the Problem.
	cells, problemNets int
	anchors            []anchor
	// pointOfPin has the point of each pin, or none for a pin on a net that the Problem lacks.
	pointOfPin []int32
	// capacitance has the load of each pin.
	capacitance []riseFall
	// idealSlews has the slews of the virtual pins of builder.idealPin, which are numbered after circuit.Pins.
	idealSlews []riseFall

	// stages are in topological order.
	stages []stage
	arcs   []arc
	// latchArcs are the data-to-output arcs of latches, which need not follow that order.
	latchArcs []latchArc

	// A node stands for the paths on one net that have the same tag: the same launch clock edge and the same timing
	// exceptions. The fanin of node n is edges[firstEdge[n]:firstEdge[n+1]], and comes from nodes with lower numbers. A
	// node with no fanin is a startpoint.
	firstEdge []int32
	edges     []edge
	starts    []startpoint
	checks    []check
	borrows   []borrow
	endpoints []endpoint
	// mainPeriod is the period of the main clock: the one that captures the most endpoints.
	mainPeriod float32
	// findings has the parts of a report that do not depend on the placement. macroPins has the pins that it counts
	// and that no clock reaches.
	findings  circuit.Details
	macroPins map[constraint.Pin]bool
}

// anchor is the location of a macro pin or of an IO pin.
type anchor struct {
	netlist.Anchor
	onMacro bool
	// freeNet is the net of an IO pin that has no place yet, or none.
	freeNet int32
}

// stage is a net with the arcs that drive it. These are Graph.arcs from the endArc of the previous stage up to its own.
type stage struct {
	net, driver, endArc int32
	// pinLoad is the capacitance of the net's pins, including set_load at its ports.
	pinLoad riseFall
	// resistance is the mean drive resistance of the arcs, and maxLoad the least of their load limits.
	resistance, maxLoad float32
	// ideal marks a net that is timed without a wire: a clock net, or one that the Problem lacks.
	ideal bool
}

// arc is a cellArc of one instance, between two pins.
type arc struct {
	from, to int32
	*cellArc
}

// latchArc holds an index into Graph.arcs and one into Graph.stages.
type latchArc struct{ arc, stage int32 }

// edge is a fanin of a node: it comes from the node from, through an arc. Bit 2f+t of blocked is set if the transition
// from signal edge f to signal edge t does not lead to this node.
type edge struct {
	from, arc int32
	blocked   uint8
}

// startpoint is a node with no fanin, and its arrival time.
type startpoint struct {
	node    int32
	arrival riseFall
}

// check is a setup check, or another latest arrival time, for the paths of one node at one pin.
type check struct {
	node, pin, endpoint int32
	// clockPin has the slew of the clock, for the look-up of the setup time.
	clockPin int32
	// captureTime is the required time before the library's setup time is subtracted. setup is nil where there is none,
	// as at a port.
	captureTime riseFall
	setup       *cellArc
	// opens is the time at which a latch opens, and never at other checks.
	opens riseFall
}

// borrow is the way through a latch. Data that arrives after the latch opens delays the paths that begin at the
// startpoint next, for each edge.
type borrow struct {
	check
	next [2]int32
	// shift is subtracted from a time at the check to get a time in the first cycle of the latch's clock, in which the
	// paths from next start.
	shift float32
}

// endpoint stands for the checks at a pin whose paths have the same time from the launch edge to the capture edge. The
// endpoints of one pin are adjacent.
type endpoint struct {
	pin int32
	// span is that time. It is 0 where it does not grow with the clocks' periods, as for set_max_delay.
	span float32
	// external marks the end of an output delay.
	external bool
}

// New builds the timing graph. Timers on it estimate the result of a flow that buffers the design again, so the problem
// should come from Dissolve. A circuit with no Buffers is timed as it is.
func New(p *problem.Problem, plane Plane) *Graph {
	g := &Graph{circuit: circuit.Unseal(p.Timing), plane: plane, cells: len(p.Cells), problemNets: len(p.Nets)}
	g.wires = newWireModel(p, plane.Microns)
	g.locatePins(p)
	g.build()
	return g
}

// locatePins fills pointOfPin and anchors.
func (g *Graph) locatePins(p *problem.Problem) {
	g.pointOfPin = make([]int32, 0, len(g.circuit.Pins))
	for n, net := range p.Nets {
		for _, pin := range net.Pins {
			if pin.On == problem.OnCell {
				g.pointOfPin = append(g.pointOfPin, pin.Index)
				continue
			}
			a := anchor{Anchor: g.plane.Anchor(pin), onMacro: pin.On == problem.OnMacro, freeNet: none}
			if pin.On == problem.OnTerminal && p.Terminals[pin.Index].Free {
				a.freeNet = int32(n)
			}
			g.pointOfPin = append(g.pointOfPin, int32(g.cells+len(g.anchors)))
			g.anchors = append(g.anchors, a)
		}
	}
	for len(g.pointOfPin) < len(g.circuit.Pins) {
		g.pointOfPin = append(g.pointOfPin, none)
	}
}

// anchorAt returns the anchor of a point. It is nil for the point of a cell, and for none.
func (g *Graph) anchorAt(point int32) *anchor {
	if int(point) < g.cells {
		return nil
	}
	return &g.anchors[int(point)-g.cells]
}

// isUnplacedPort reports whether a point is an IO pin that has no position yet.
func (g *Graph) isUnplacedPort(point int32) bool {
	a := g.anchorAt(point)
	return a != nil && a.freeNet != none
}

// pointsOf lists the points of the pins of a net.
func (g *Graph) pointsOf(net int32) []int32 {
	return g.pointOfPin[g.circuit.Start[net]:g.circuit.Start[net+1]]
}

func (g *Graph) nodeCount() int { return len(g.firstEdge) - 1 }

func (g *Graph) fanin(node int32) []edge { return g.edges[g.firstEdge[node]:g.firstEdge[node+1]] }

// nodeStages returns the stage of each node, or none for a startpoint.
func (g *Graph) nodeStages() []int32 {
	stages := make([]int32, g.nodeCount())
	stage := int32(0)
	for node := range stages {
		stages[node] = none
		if len(g.fanin(int32(node))) > 0 {
			for g.fanin(int32(node))[0].arc >= g.stages[stage].endArc {
				stage++
			}
			stages[node] = stage
		}
	}
	return stages
}
