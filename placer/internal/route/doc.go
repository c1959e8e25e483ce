// Package route is a global router. It predicts the length and the overflow that a flow's router will report.
//
// Supply is counted as FastRoute (Pan, Xu, Zhang and Chu, 2012) counts it in OpenROAD: on the borders of gcells of 15
// tracks, layer by layer. Wires are routed in the plane: a Steiner tree, an L for each branch, and then maze routes
// under prices that rise where tracks run out, as in PathFinder (McMurchie and Ebeling, 1995).
//
// It departs from both in its grid. Only some borders of gcells are kept, first those along the macros' edges, so a
// grid of few tiles still has each channel's exact supply. Nets that join the same tiles are routed as one bundle.
//
// Lengths inside the package are in gcells, from the die's lower-left corner. Axis 0 is x, and 1 is y.
package route
