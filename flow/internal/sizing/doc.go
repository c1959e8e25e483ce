// Package sizing searches for the smallest core in which a design fits and routes.
//
// The area of the design and a skyline packing of its macros give a few shapes of core to start from. Placements of low
// effort, the probes, then try sizes of those shapes, and the smallest core that passes is placed at full effort. A
// shape is a family of cores, one for each area: it keeps an aspect ratio, a width or a height. A size is the width and
// the height of one core. Lengths are database units, and areas are their squares. Derived halos are those that we
// compute where the user states none.
//
//	sizing.go     the Sizer, which builds the design at any size
//	refuse.go     what cannot be resized
//	floorplan.go  the die, rows and tracks around a core
//	pins.go       the IO pins, which move with the die's edges
//	ring.go       the pad ring, which also moves with the die's edges
//	limit.go      what sets the die: the core, the ring or the IO pins
//	bodies.go     the macros that relations join, as one rectangle
//	demand.go     the area that macros and cells need
//	pack.go       the skyline packing
//	shapes.go     the shapes to start from
//	search.go     which sizes to try, in stages
//	probe.go      placing at one size, and the verdict
//	propose.go    a larger core for a design whose macros the command place could not fit
package sizing
