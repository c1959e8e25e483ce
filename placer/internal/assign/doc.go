// Package assign solves the assignment problem by the Hungarian method with shortest augmenting paths.
//
// It adds one row at a time. Dijkstra's search on reduced costs finds the cheapest way to free a column for that
// row, and the potentials of rows and columns keep those costs from being negative. The time is cubic.
package assign
