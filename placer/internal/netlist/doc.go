// Package netlist is the solvers' model of a design: flat float32 arrays, at any level of clustering.
//
// A cluster is one or more standard cells. An anchor is any other pin with a known place: on a macro, or fixed. A port,
// or free IO pin, is an IO pin that has no position yet. A footprint is a macro's outline with its halo, and a pose is
// its centre and orientation. A zone is a fence, a guide or the core's edge, and a pseudo-net pulls a macro or a
// cluster to a zone. Lengths are in the solvers' units (see model.Side), from the core's lower-left corner.
//
//   - netlist.go has the nets, a Layout, and their lengths;
//   - floor.go has what clustering does not change, shapes.go its geometry, and alignment.go the aligned macros;
//   - contract.go merges clusters, and overlay.go adds weighted wires for timing;
//   - grid.go has grids of bins, and evict.go moves clusters off macros.
package netlist
