// Package model translates a Problem into the solvers' netlists, at three levels of clustering, and their results
// back.
//
// The solvers see only the macros that move, each as its footprint: the outline with the halo. Fixed macros become
// obstacles. The solvers are the electrostatic placer (package electro) and the price loop (package market). Their unit
// of length is set by Side. Package netlist defines cluster, anchor, zone and pseudo-net.
//
//   - model.go converts units, macros and nets;
//   - shapes.go, zones.go and pinslots.go add rectilinear and aligned macros, regions, and the places for IO pins;
//   - density.go settles the target density, and padding.go adds spare area to clusters;
//   - cutrows.go finds where a flow leaves no rows;
//   - levels.go clusters the cells;
//   - resources.go and timing.go state the problem to the router and the timer.
package model
