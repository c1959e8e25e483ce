// Package timed builds the netlist for static timing analysis from a DEF, Liberty files and SDC files.
//
// The result is a circuit.Circuit: plain data, which the placer's timer reads. Its first nets are those of the placer's
// Problem, in the same order, so that the timer can take the length of each from the placement.
//
//   - circuit.go has Build, looks up the Liberty cells and runs the SDC;
//   - nets.go makes the instances, ports and nets;
//   - wire.go finds the resistance and capacitance of a micron of wire.
package timed
