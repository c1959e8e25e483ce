// Package cluster coarsens a netlist by its connections, and by positions where it has them. Names play no part.
//
// It is the first-choice scheme of Karypis and Kumar's multilevel hypergraph partitioning: each cluster in turn
// joins the neighbour with the most shared net weight for their joint area, and the netlist is contracted after each
// pass.
//
//   - cluster.go repeats passes until few enough clusters are left;
//   - pass.go is one pass;
//   - sites.go finds neighbours by position.
package cluster
