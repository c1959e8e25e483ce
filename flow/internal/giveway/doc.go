// Package giveway decides which of our own wishes a design can afford.
//
// A design has hard rules, which the user or the files stated, and wishes, which we added: rows between macros, room
// for tied blockages, distance from fixed metal, and derived halos. When the macros do not fit, wishes give way in the
// order of one list, and no more of them than is needed. Each entry is a pure function from a design to a design. A
// result reports the entries that it took, so that the checker can apply them to what the user stated.
//
//	list.go    the wishes, in the order in which they give way
//	place.go   the walk along the list
//	cells.go   the halos that give way to crowded cells
//	advice.go  what to tell the user when no wish is left
package giveway
