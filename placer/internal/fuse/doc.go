// Package fuse makes one macro of each rigid group of macros, so that the search moves it as one, and splits it again.
//
// Macros keep their indices. A rigid group is a set of macros whose distances on both axes are fixed by relations
// (problem.Tie). The first member of a group, its leader, becomes the fused macro, with the pins and the true outline
// of all members. The others are replaced by fixed macros of no size.
//
//   - groups.go finds the rigid groups;
//   - fuse.go fuses and splits them;
//   - mirrors.go chooses the mirror of each member by wirelength, and keep.go takes it from an earlier placement.
//
// A mirror is one of the orientations FN, FS and S, applied to another orientation by XOR. The orientations from geom.W
// on are turned by a quarter, and are no mirrors.
package fuse
