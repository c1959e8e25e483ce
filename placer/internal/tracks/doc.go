// Package tracks finds the positions of a macro that put its signal pins on routing tracks and its power pins under
// power straps.
//
// Tracks and straps repeat, so on each axis the good positions are a periodic set: a lattice. They are preferences,
// so the result is a list of lattices, called tiers, from the best to the plain manufacturing grid. The legaliser puts
// each macro on the best tier that it has room for.
//
//   - tiers.go has the entry point, and the view of the core along one axis;
//   - pins.go counts the pins on track for each position of one period;
//   - straps.go keeps the positions at which the straps meet the power pins.
//
// A macro's position is its corner: the lower-left one of its oriented outline. Lengths are in database units.
package tracks
