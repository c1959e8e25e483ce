// Package timing is a static timer for setup paths, and the prices that it puts on wires.
//
// A Graph holds all that no placement changes: the order of the nets, the constants, the clocks and the exceptions. A
// Timer times one layout after another on it. A Linear is a small model of one Timer's result, and a Pricer turns
// that into the Lagrange multipliers of Chen, Chu and Wong, "Fast and exact simultaneous gate and wire sizing by
// Lagrangian relaxation" (1999). Goroutines can share a Graph and a Linear; each needs its own Timer or Pricer.
//
// Times are picoseconds, capacitances femtofarads and resistances kilohms. Lengths are in the solvers' unit.
// Clocks are ideal, since a floorplan has no clock tree.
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

// never is the arrival of a signal that does not come. Its negative is the deadline of one that nothing waits for.
var never = float32(math.Inf(-1))

// riseFall has a value for each edge of a signal.
type riseFall = [2]float32

// Plane relates a Problem to the solvers' coordinates.
type Plane struct {
	Floor *netlist.Floor
	// Microns is the solvers' unit of length.
	Microns float64
	// Anchor locates a pin that is on no cell, and Position is the way back to database units.
	Anchor   func(problem.Pin) netlist.Anchor
	Position func(netlist.Vec) geom.Point
}

// Graph is a circuit, prepared for timing.
//
// A pin is an index into circuit.Pins, and a site is a place that pins can have: a cell, or, numbered on from there, an anchor.
type Graph struct {
	// circuit has its nets in the order of the stages. givenNet has the number that each had, as in the Problem.
	circuit  *circuit.Circuit
	givenNet []int32
	plane    Plane
	wires    *wireModel

	cells, problemNets int
	anchors            []anchor
	// site and capacitance go by pin. One on a net that the Problem lacks has the site none.
	site        []int32
	capacitance []riseFall
	// idealSlews are those of the pins numbered on from the circuit's, which stand for ideal clocks.
	idealSlews []riseFall

	// stages are in an order in which each comes after those that feed it.
	stages []stage
	arcs   []arc
	// latchArcs lead through latches, against that order.
	latchArcs []latchArc

	// A node is the signals on one net that one clock edge launched and that the same exceptions cover. Node n has
	// edges[firstEdge[n]:firstEdge[n+1]], which come from lower nodes. One without edges is where paths start.
	firstEdge []int32
	edges     []edge
	starts    []start
	checks    []check
	latches   []latch
	endpoints []endpoint
	// clock is the period of the clock that captures the most endpoints.
	clock float32
}

// anchor is the place of a macro's pin or of a terminal.
type anchor struct {
	netlist.Anchor
	onMacro bool
	// freeNet is the net of an IO pin that has no place yet, or none.
	freeNet int32
}

// stage is a net with the arcs that drive it, which end at endArc and begin where those of the stage before end.
type stage struct {
	net, driver, endArc int32
	// pinLoad is the capacitance of its pins, and of what the constraints put outside its ports.
	pinLoad riseFall
	// resistance is the driver's. It can take mostLoad within the limits of the library.
	resistance, mostLoad float32
	// ideal marks a net that has no wire: a clock's, or one that the Problem lacks.
	ideal bool
}

// arc is an instance of a cell's arc.
type arc struct {
	from, to int32
	*cellArc
}

type latchArc struct{ arc, stage int32 }

// edge leads from a node through an arc. Bit 2f+t of blocked bars the way from edge f of the signal to edge t.
type edge struct {
	from, arc int32
	blocked   uint8
}

type start struct {
	node    int32
	arrival riseFall
}

// check is a deadline for the signals of a node at a pin.
type check struct {
	node, pin, endpoint int32
	// latch is an index into Graph.latches, or none.
	latch int32
	// deadline leaves out the setup time, which is nil at a port.
	deadline  riseFall
	setup     *cellArc
	clockSlew float32
}

// latch lets a signal that comes after it opens borrow time from the paths that start at its node.
type latch struct {
	opens riseFall
	// shift is the time from the cycle of the latch's own clock, in which those paths start, to the check's.
	shift float32
	node  int32
}

// endpoint is a pin with checks. Period is that of the clock that captures it, or 0.
type endpoint struct {
	pin    int32
	period float32
}

// New prepares to forecast a flow that buffers the design anew. The problem should have been through Dissolve.
// A circuit with no Buffers is timed as it is.
func New(p *problem.Problem, plane Plane) *Graph {
	g := &Graph{circuit: circuit.Unseal(p.Timing), plane: plane, cells: len(p.Cells), problemNets: len(p.Nets)}
	g.wires = newWireModel(p, plane.Microns)
	g.locatePins(p)
	g.build()
	return g
}

func (g *Graph) locatePins(p *problem.Problem) {
	g.site = make([]int32, 0, g.circuit.Start[len(p.Nets)])
	for n, net := range p.Nets {
		for _, pin := range net.Pins {
			if pin.On == problem.OnCell {
				g.site = append(g.site, pin.Index)
				continue
			}
			a := anchor{Anchor: g.plane.Anchor(pin), onMacro: pin.On == problem.OnMacro, freeNet: none}
			if pin.On == problem.OnTerminal && p.Terminals[pin.Index].Free {
				a.freeNet = int32(n)
			}
			g.site = append(g.site, int32(g.cells+len(g.anchors)))
			g.anchors = append(g.anchors, a)
		}
	}
}

// anchorAt is nil for the site of a cell, and for none.
func (g *Graph) anchorAt(site int32) *anchor {
	if int(site) < g.cells {
		return nil
	}
	return &g.anchors[int(site)-g.cells]
}

func (g *Graph) isFree(site int32) bool {
	a := g.anchorAt(site)
	return a != nil && a.freeNet != none
}

// sitesOf lists the sites of the pins of a net.
func (g *Graph) sitesOf(net int32) []int32 {
	return g.site[g.circuit.Start[net]:g.circuit.Start[net+1]]
}

func (g *Graph) nodes() int { return len(g.firstEdge) - 1 }

func (g *Graph) edgesOf(node int32) []edge { return g.edges[g.firstEdge[node]:g.firstEdge[node+1]] }

// nodeStages has the stage of each node, or none for one where paths start.
func (g *Graph) nodeStages() []int32 {
	stages, stage := make([]int32, g.nodes()), int32(0)
	for node := range stages {
		if stages[node] = none; len(g.edgesOf(int32(node))) > 0 {
			for g.edgesOf(int32(node))[0].arc >= g.stages[stage].endArc {
				stage++
			}
			stages[node] = stage
		}
	}
	return stages
}
