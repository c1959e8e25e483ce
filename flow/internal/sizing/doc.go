// Package sizing searches for the smallest core in which a design fits and routes.
//
// The area of the design and a skyline packing of its macros give a few shapes of core to start from. Placements of low
// effort, the probes, then try sizes of those shapes, and the smallest core that passes is placed at full effort.
//
//	sizing.go     the Sizer, which builds the design at any size
//	refuse.go     what cannot be resized
//	floorplan.go  the die, rows and tracks around a core
//	pins.go       the IO pins, which move with the die's edges
//	ring.go       the pad ring, which does so too
//	limit.go      what sets the die: the core, the ring or the IO pins
//	bodies.go     the macros that relations join, as one rectangle
//	demand.go     the area that macros and cells need
//	pack.go       the skyline packing
//	shapes.go     the shapes to start from
//	search.go     which sizes to try, in stages
//	probe.go      placing at one size, and the verdict
//	propose.go    a larger core for a design that place could not fit
package sizing
