// Package constraint holds a design's SDC constraints as plain data, with every name resolved to an index.
//
// Times are in picoseconds and capacitances in femtofarads. Only what affects setup timing is kept. No list holds two
// entries for one object, and the order of each list depends on the input alone.
//
//	constraint.go  clocks, port constraints, derates, constants and disabled arcs
//	exception.go   false paths, multicycle paths, maximum delays and clock groups
package constraint
