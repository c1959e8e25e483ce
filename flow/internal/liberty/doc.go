// Package liberty reads what setup timing needs from Liberty files.
//
// Most of a library is power tables and cells that the design does not use. So Open only finds where each cell is,
// without parsing it, and Cells reads those that are asked for.
//
//	liberty.go    Open, and the Library
//	scanner.go    tokens, and the fast skipping of groups
//	statement.go  attributes and groups
//	header.go     units, thresholds, templates and the index of cells
//	cell.go       pins, buses and bundles
//	arcs.go       timing groups
//	table.go      delay, slew and setup tables
//	function.go   Boolean expressions, as truth tables
//	work.go       the limit on work
package liberty
