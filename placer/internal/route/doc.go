// Package route is a global router. It predicts the length and the overflow that a flow's router will report.
//
// Capacity is counted as FastRoute (Pan, Xu, Zhang and Chu, 2012) counts it in OpenROAD: on the borders of gcells of 15
// tracks, layer by layer. Wires are routed in the plane: a Steiner tree, an L-shaped route for each branch (pattern
// routing), and then maze routes under prices that rise where tracks run out, as in PathFinder (McMurchie and Ebeling,
// 1995).
//
// It departs from both in its grid. A tile is a rectangle of gcells: only some borders of gcells are kept, first
// those along the macros' edges, so a grid of few tiles still has each channel's exact capacity. Nets that join the
// same tiles are routed as one bundle.
//
// Lengths inside the package are in gcells, from the die's lower-left corner. Axis 0 is x, and 1 is y.
//
//   - resources.go and master.go prepare the tracks and the macros' metal, once for a design;
//   - route.go runs one routing: grid.go makes the tiles, supply.go their capacities, and bundles.go the bundles;
//   - steiner.go and pattern.go make the first routes, and negotiate.go reroutes with maze.go and queue.go;
//   - channels.go and maps.go report the result.
//
// A gcell is the global router's grid cell. A line is a border between tiles that runs across the whole die; the inner
// lines are all but the die's edges. An edge of the grid joins two neighbouring tiles. Overflow is the number of wires
// on an edge beyond its capacity.
package route
