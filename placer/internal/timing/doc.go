// Package timing is a static timing analyser for setup paths. It also finds what the length of each wire costs in timing.
//
// A Graph holds all that does not depend on the placement: the order of the nets, the constants, the clocks and the
// timing exceptions. A Timer times one layout after another on it, and estimates the buffers that the flow will insert.
// A Linear is a reduced model of one result of a Timer. A Pricer turns that into the Lagrange multipliers of Chen, Chu
// and Wong, "Fast and exact simultaneous gate and wire sizing by Lagrangian relaxation" (1999). Goroutines can share a
// Graph and a Linear; each needs its own Timer or Pricer.
//
// Times are picoseconds, capacitances femtofarads and resistances kilohms. Lengths are in the solvers' unit.
// Clocks are ideal, since a floorplan has no clock tree.
//
// Building the graph:
//
//	dissolve.go    removes the netlist's own buffers
//	graph.go       the types of the graph
//	build.go       the steps that build it
//	pins.go        the index of pins, and their flags; inout.go gives each inout pin a net of its own
//	constants.go   constant propagation; idle.go has the logic that never switches
//	gate.go        the timing arcs of a cell; table.go has their delay tables
//	ports.go       the drivers and loads outside the design
//	clocks.go      clock propagation; cycles.go has latency, uncertainty and setup relations
//	order.go       the topological order
//	paths.go       nodes and edges, from the startpoints; tags.go matches the timing exceptions
//	captures.go    what ends a path at each pin; gating.go infers clock gating checks
//	checks.go      endpoints and their checks; latches.go has time borrowing
//
// Timing a layout:
//
//	timer.go       delay calculation, arrival times, required times and slacks
//	wires.go       the delay of a wire with repeaters; geometry.go has boxes and distances
//	buffers.go     the library's buffers, and trees of them
//	rebuffer.go    the buffering of each net
//	blockages.go   the delay of crossing a macro
//	report.go      WNS, TNS and critical paths; critical.go, macros.go and softperiod.go have other summaries
//
// Pricing wires:
//
//	linear.go      the reduced model; linearise.go builds it
//	prices.go      the timing cost and its derivatives
//
// The slacks are OpenSTA's, except in the cases that circuit.Departure lists. The worst slew into a net holds for all
// paths through it. No path turns round in an inout pin. A maximum or minimum delay from or to a pin inside the logic
// cuts all other paths there, unless it has -probe. A clock gating check is inferred from a gate's truth table, where
// OpenSTA goes by how its function is written. The area of the new buffers does not spread the cells, because OpenROAD's
// placer raises its density by as much.
package timing
