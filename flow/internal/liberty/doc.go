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
//
// Each file has its own units and slew thresholds. As in OpenSTA, semicolons may be missing, a faulty table, bus,
// attribute or timing group is skipped with a warning, and a table of the wrong shape is cut or filled with zeros.
// include_file is followed only in the library group. scaled_cell, k-factors and non-sequential setup checks outside
// registers are skipped with a warning.
package liberty
