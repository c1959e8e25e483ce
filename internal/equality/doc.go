// Package equality solves rules on the coordinates of one axis: that two differ by a distance, or that one lies in a range.
//
// It is a union-find structure with union by size, in which each coordinate stores its offset from the root of its
// class. Each rule has a name, so that a contradiction can be reported as the rules that cause it.
package equality
