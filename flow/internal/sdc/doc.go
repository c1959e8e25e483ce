// Package sdc reads timing constraints in the Synopsys Design Constraints format, as OpenSTA understands them.
//
// An SDC file is a Tcl script. It runs in the interpreter of package tcl, to which this package adds the SDC commands.
// Each command counts its work and memory against the interpreter's limits, by Spend and Hold. The numbers in those
// calls are estimates of time, in the unit of tcl.Limits.Work, and of bytes.
//
//	sdc.go          Read, and the commands that are ignored
//	netlist.go      the design as the caller gives it; design.go indexes it
//	hierarchy.go    modules, and the wires through their pins; modules.go has the constraints on them
//	differences.go  warnings where OpenSTA treats a constraint on a module differently
//	command.go      options and operands
//	object.go       objects and their handles
//	queries.go      get_* and all_*; find.go and pattern.go match names
//	cones.go        get_fanin and get_fanout; edges.go has get_timing_edges
//	filter.go       -filter; property.go has the properties
//	collections.go  commands on collections
//	clocks.go       clocks and clock groups; generated.go derives generated clocks
//	clocktiming.go  clock latency, transition and uncertainty
//	ports.go        input and output delays, drivers and loads
//	exceptions.go   false paths, multicycle paths and maximum delays
//	logic.go        case analysis, disabled arcs and derates
//	units.go        set_units
//	opensta.go      OpenSTA's own commands and variables
//	state.go        the constraints so far, and the result
//	unknown.go      unknown commands; warnings.go gathers the warnings
package sdc
