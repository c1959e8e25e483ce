// Package verilog reads structural netlists, and flattens them to the names that OpenROAD's link_design gives.
//
// Parse needs no LEF, so the two can be read in parallel. Link then compiles each module below the top, once, into
// numbered nets, and copies the compiled module for each of its instances. A signal is a wire or a bus, and a bit is
// one wire of a signal. An expression is a list of terms: signals, part-selects and constants. An offset is a byte
// position in a file. A leaf is an instance of a LEF master. In the files that parse, "macro" means a text macro of
// `define.
//
// Parsing:
//
//	verilog.go       Parse, and the limits
//	tokens.go        the lexer; directives.go handles `ifdef and the like
//	parse.go         files and modules
//	declarations.go  ports and wires, by the rules of grammar.go
//	statements.go    instances and assignments
//	expression.go    part-selects, concatenations and constants
//	ranges.go        indices and ranges, with macros and arithmetic
//	module.go        a parsed module
//
// Linking:
//
//	link.go          Link, the choice of the top, and the look-up of masters
//	leaf.go          the ports of a LEF master
//	compile.go       a compiled module; wiring.go joins its bits into nets
//	instances.go     its instances, and arrays of them
//	flatten.go       the flat design; hierarchy.go keeps its levels, for SDC constraints
//
// Of a net's names in the highest module that it reaches, the first in the alphabet holds. Constants become the supply
// nets zero_ and one_ of their module, with x and z as 0. A leaf with no module takes its ports in the order of its LEF
// pins, and has the highest bit of a bus on the left.
package verilog
