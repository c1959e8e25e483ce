// Package hierarchy holds, as plain data, what flattening takes out of a netlist: the instances of modules, their pins,
// and the nets of each level. Package verilog makes it, and package sdc looks names up in it.
package hierarchy
