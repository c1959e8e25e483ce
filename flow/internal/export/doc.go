// Package export writes a placement in the forms that other tools read.
//
//	export.go     the placement
//	tcl.go        a script for OpenROAD, whose body is replay.tcl
//	librelane.go  LibreLane's placement file, and its MACROS in JSON or YAML
package export
