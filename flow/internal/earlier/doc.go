// Package earlier reads an earlier placement for --keep, and finds the macros of the present design in it.
//
//	read.go       the choice of the format; DEF, and the JSON of --json
//	tcl.go        the script of --tcl, and that of OpenROAD's write_macro_placement
//	librelane.go  LibreLane's MACROS and its placement file
//	match.go      matching names that synthesis has changed
package earlier
