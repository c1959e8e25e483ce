// Package check judges a placement by the rules in docs/rules.md.
//
// It shares no code with the solvers, and tests every pair in the plainest way, so that a fault in them cannot hide
// here. A macro's outline is its bounding box, and its footprint is the outline with its halo. Lengths are database
// units. A macro's parts are the rectangles of its true outline. A frame is a hollow macro around the core. A finding
// is excused, and only a warning, if the user fixed all of its macros and the rule allows that. A located macro is
// one whose location the settings give. Loose metal is fixed metal that a flow can generate again, such as power wiring.
//
// The rules, which make a placement illegal:
//
//	check.go      status, grid, orientation, core, blockages and fences; who is excused
//	pairs.go      overlaps of macros and of halos
//	metal.go      shorts with fixed metal, and pins under routing blockages
//	channels.go   rows too narrow for a power strap
//	relations.go  arrays, abutments, offsets, alignments and places
//	areas.go      the geometry that these share
//
// The advice, which becomes warnings:
//
//	advice.go   the list; tap cells, guides, the core's edge and power straps
//	sealed.go   pins that no wire can reach
//	former.go   wiring and blockages made for a macro's former place
//	carried.go  macros on a blockage that moves with another macro
//	tracks.go   pins off the routing tracks
package check
