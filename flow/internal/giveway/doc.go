// Package giveway drops our own soft constraints, one after another, until the macros fit.
//
// A design has hard rules, which the user or the files stated, and wishes: the soft constraints that we added. They are
// rows between macros, room for the blockages that move with a macro, distance from fixed metal, and derived halos
// (those that we compute where none is stated). A wish "gives way" when it is dropped. Wishes give way in the order of
// one list, and no more of them than is needed. Each entry of that list is a pure function from a design to a design. A
// result reports which wishes gave way, so that the checker can drop the same ones from the stated design.
//
//	list.go    the wishes, in the order in which they give way
//	place.go   placing, with fewer wishes after each failure
//	cells.go   the halos that give way to crowded cells
//	advice.go  what to tell the user when no wish is left
package giveway
