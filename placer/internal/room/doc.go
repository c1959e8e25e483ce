// Package room compares the area that macros and cells need with the area that the core has.
//
//   - room.go looks for quick proofs that a problem has no legal placement, and words them for the user;
//   - shapes.go has the areas of macros, and finds out why a single macro has no room;
//   - cells.go measures the area that a macro placement leaves to the standard cells;
//   - parking.go moves macros onto soft obstacles when that area is too small;
//   - rows.go grows halos to keep rows between stacked macros, if there is area to spare.
//
// A footprint is a macro's outline with its halo. A soft obstacle allows macros but limits cells, and to park a macro
// is to move it onto one. A relation is a problem.Tie. Lengths are in database units, and areas in their square.
package room
