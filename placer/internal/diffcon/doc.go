// Package diffcon solves systems of difference constraints, x[j] - x[i] >= gap, on integer positions along one axis.
//
// Such a system is a graph with an arc for each constraint. It has a solution if no cycle has a positive length, and
// longest paths give each node's lowest and highest position. Minimising a weighted sum of distances under the
// constraints is the dual of a minimum-cost flow (Ahuja, Magnanti and Orlin, "Network Flows", 1993).
//
//   - graph.go keeps a system feasible while arcs are added and removed;
//   - simplex.go finds the optimum by the network simplex method;
//   - lattice.go has the periodic sets, such as a grid, to which a graph can restrict a node.
//
// The ground is a node fixed at position 0. A hard arc must be obeyed; a soft arc may be violated at a cost. A node's
// anchor is the position that it is pulled to.
package diffcon
