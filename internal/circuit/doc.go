// Package circuit is a design as the timer sees it: library cells, their instances, nets and constraints, as plain data.
//
// Times are picoseconds, capacitances femtofarads and resistances kilohms. All slews are measured between the same thresholds.
//
//	circuit.go   the netlist
//	cell.go      library cells, their timing arcs and delay tables, as in Liberty
//	function.go  logic functions, for constant propagation and timing sense
//	timing.go    the result of a timing analysis
package circuit
