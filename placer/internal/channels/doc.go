// Package channels widens the gaps between macros until the wires find tracks there.
//
// The router reports, for each channel between two macros, the width that its wires lack. The legaliser then slides the
// macros to the shortest wires that give each channel that width. Wider channels draw more wires, so the two alternate.
//
// A slide is one such run of the legaliser. A draft is a legal placement that has been routed roughly.
//
//	channels.go  the entry, and the choice of method
//	cells.go     with cells: a few tries, as each costs a forecast, and then the runners-up
//	drafts.go    with no cells: a search among many placements that are routed roughly
//	draft.go     the steps of one such placement
//	gaps.go      from the router's channels to the legaliser's gaps and bonds
//	margins.go   halos that let the price loop see the channels
package channels
