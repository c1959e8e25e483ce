// Package banks packs macros as a designer packs memory banks: related copies in arrays, mirrored in pairs so that
// their pins face each other, from the core's edges and corners inward.
//
// It starts from a free placement: one that was made without arrays. That shows which macros belong together, and on
// which side. Each group is then packed greedily into arrays, at the corners that the core and the other arrays
// leave. Ruin and recreate (Schrimpf et al., 2000) improves the packing. A slot is the place of one macro in an
// array.
//
//   - banks.go has the Planner, and assigns the macros to the slots;
//   - groups.go finds families of related macros, and splits them into compact groups;
//   - array.go has the geometry of slots and arrays;
//   - nextarray.go finds the best next array of a group;
//   - pack.go has the ruin-and-recreate loop and its costs.
//
// Copies are instances of one master. A family is a set of copies with the same rules and similar names, and a group is
// a compact part of a family. A group's target is its centre in the free placement. A footprint is a macro's outline
// with its halo, and a zone is a fence, a guide or the core's edge. Lengths are in the solvers' units (see package
// model).
package banks
