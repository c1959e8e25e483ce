// Package bookshelf reads the placement benchmarks of ICCAD 2004, ISPD 2005 and GSRC into the model of package lefdef,
// and writes a placement of them. The nodes, nets and rows take the part of the LEFs, and a .pl that of a DEF. One unit
// of length is a micron. docs/bookshelf.md has the rules.
//
//	parts.go    which files belong to a benchmark
//	input.go    the tokens, lines and messages of a file
//	circuit.go  the order of reading
//	nodes.go    .nodes and .blocks
//	nets.go     .nets and .wts
//	rows.go     .scl, or the outline that stands in for it
//	pl.go       reading and writing a .pl
//	model.go    the masters, and the design of one .pl
//
// A statement is a flat line of a few words, and there are millions. So they are read straight from the lexer, as the
// components and nets of a DEF are.
package bookshelf
