// Package keep places a design so that it stays as much like an earlier placement as it can, as an engineering change
// order (ECO) would.
//
// Macros that break no rule where they were stay there. The others, and new ones, are placed in three ways: by pushing
// their neighbours aside, into the nearest free room, or where global placement and the price loop put them. Results rank
// by their score and by how many macros they move.
//
//	keep.go     the trials
//	clashes.go  which macros cannot stay
//	gain.go     what a fresh search, which ignores the earlier placement, would gain
//
// A trial is one attempt at a placement, and its score is its cost, where lower is better (see package trial). The
// price loop is the method of package market. A clash is a pair of macros that break a rule together.
package keep
