// Package cluster coarsens a netlist by its connections, and by positions where it has them. Names play no part.
//
// It is the first-choice scheme of Karypis and Kumar's multilevel hypergraph partitioning: each cluster in turn
// joins the neighbour with the most shared net weight for their joint area, and the netlist is contracted after each
// pass.
//
//   - cluster.go repeats passes until few enough clusters are left;
//   - pass.go is one pass;
//   - sites.go finds neighbours by position.
//
// A cluster is one or more standard cells. An anchor is a pin on a macro, or a fixed pin. A site is a cluster's
// position in two sample placements.
package cluster
