// Package verilog reads structural netlists, and flattens them to the names that OpenROAD's link_design gives.
//
// Parse needs no LEF, so the two can be read in parallel. Link then compiles each module below the top, once, into
// numbered nets, and copies the compiled module for each of its instances.
//
// Parsing:
//
//	verilog.go       Parse, and the limits
//	tokens.go        the lexer; directives.go handles `ifdef and the like
//	parse.go         files and modules
//	declarations.go  ports and wires, by the rules of grammar.go
//	statements.go    instances and assignments
//	expression.go    part-selects, concatenations and constants
//	module.go        a parsed module
//
// Linking:
//
//	link.go          Link, the choice of the top, and the look-up of masters
//	leaf.go          the ports of a LEF master
//	compile.go       a compiled module; wiring.go joins its bits into nets
//	flatten.go       the flat design
package verilog
