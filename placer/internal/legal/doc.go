// Package legal turns a placement with overlaps into the nearest legal one, in integers.
//
// A macro's position is its corner: the lower-left one of its oriented outline. Its footprint is the outline plus the halo.
//
// Every rule is a set of zones: open boxes of positions that a macro's corner must avoid, alone or relative to another
// macro. Leaving a zone by one of its four sides, an exit, is a difference constraint on one axis, and package diffcon
// finds the least displacement or wirelength under such constraints. A macro that is no rectangle has a zone for each
// pair of parts, and an alignment is the two zones on either side of its line. So the search is for the exits:
//
//   - legalize.go tries the methods below in order, and polish.go improves their result;
//   - separate.go picks the exits from the target, and changes those on over-long critical paths;
//   - penalty.go lets them change gradually under a rising penalty for overlap, on tight floors;
//   - exact.go tries them all, for a few macros;
//   - holes.go, pack.go and guided.go (guided local search) move macros to new places where that fails;
//   - order.go keeps the exits of a legal placement, and slide.go, gaps.go and align.go optimise within them;
//   - keep.go serves to keep an earlier placement.
//
// The rules are prepared in floor.go, shape.go, geometry.go, fences.go, metal.go and lines.go. zones.go lists the zones
// around one macro, and conflicts.go finds the corners that are inside a zone.
//
// The channel rule (problem.Channels) has two words of its own. A macro's row cut is the area in which the flow removes
// the rows around it, and a strip is the piece of rows between two row cuts that face each other left to right.
//
// A macro's shape is the macro in one orientation, and its reach is a box around all that its rules can affect. A
// window is a box of corners. A lattice is a periodic set of coordinates, and a mesh is a lattice for each axis. A
// macro's tiers are its lattices, from the best for tracks and straps down to the manufacturing grid. A line is a set
// of aligned macros, which share a coordinate. The ground stands for all fixed things, as one macro at the origin. The
// target is the placement to stay near. A layout is a placement that is being worked on, and a board is a layout from
// which macros can be lifted. A hole is a free position. Lengths are in database units.
package legal
