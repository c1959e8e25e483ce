package relations

import (
	"dualplace/flow/internal/settings"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Relations are the rules of the settings, with macros as indices into Problem.Macros. A field of two elements has x,
// then y. Each Rule field names the entry of the settings, for messages.
type Relations struct {
	Arrays     []Array
	Abutments  []Abutment
	Offsets    []Offset
	Alignments []Alignment
	Places     []Place
	// Groups are the sets of macros that the rules make rigid.
	Groups []Group
	// groupNumber is equal for the macros of one rigid group, and abutNumber for those that touch, directly or through
	// others. Both are 0 for a macro that no rule names, and nil before Resolve.
	groupNumber, abutNumber []int
}

// Array is a grid of equal macros. Macros lists them in the Order in which they fill it.
type Array struct {
	Rule   string
	Macros []int
	Order  settings.Order
	// Counts has the numbers of columns and rows.
	Counts [2]int
	// Pitch is the distance between the corners of neighbours. It is 0 where Resolve chooses it.
	Pitch [2]int64
	// Mirrored says on which axes every second macro is mirrored.
	Mirrored [2]bool
}

// Abutment puts Macro directly against one Side of the macro Of.
type Abutment struct {
	Rule      string
	Macro, Of int
	Side      settings.Side
	// Shift is the distance along the common edge from the corner of Of to that of Macro. It is nil unless it is stated.
	Shift *int64
	// Joints are the pairs of pins that a net connects. The caller of Read fills them in.
	Joints []Joint
	// PinsDecide reports that Resolve chose the shift so that the pins of some joints touch.
	PinsDecide bool
}

// Joint has the shapes of two pins that are on one net: first the pin of Abutment.Macro, then that of Abutment.Of.
type Joint [2][]placer.Shape

// Offset puts the lower-left corner of Macro at the distance By from that of the macro From.
type Offset struct {
	Rule        string
	Macro, From int
	By          [2]int64
}

// Alignment puts the same Mark (an edge or the centre) of all its Macros at one coordinate of an Axis, to within the
// manufacturing grid.
type Alignment struct {
	Rule   string
	Macros []int
	Axis   int
	Mark   settings.Mark
}

// Place holds the bounding box of its Macros at a Mark (an edge or the middle) of the core, on one Axis. Resolve sets
// the allowed distance, from Least to Most. That is measured inward from an edge, and up or to the right from the
// middle.
type Place struct {
	Rule        string
	Macros      []int
	Axis        int
	Mark        settings.Mark
	Least, Most int64
	// inset is the stated distance from the mark, or nil.
	inset *int64
}

// Group is a rigid set of macros. At has their placements relative to a common origin, and Rules names what holds them
// together.
type Group struct {
	Macros []int
	At     []geom.Placement
	Rules  []string
}

// Axis is 0 (x) for macros side by side, and 1 (y) for one above the other.
func (a *Abutment) Axis() int { return int(a.Side) % 2 }

// Empty reports whether there is no relation at all.
func (r *Relations) Empty() bool {
	return len(r.Arrays)+len(r.Abutments)+len(r.Offsets)+len(r.Alignments)+len(r.Places) == 0
}

// Abut reports whether the resolved relations make two macros touch, directly or through others.
func (r *Relations) Abut(i, j int) bool {
	return r.Constrains(i) && r.abutNumber[i] == r.abutNumber[j]
}

// InOneGroup reports whether the resolved relations fix the distance between two macros on both axes.
func (r *Relations) InOneGroup(i, j int) bool {
	return r.Constrains(i) && r.groupNumber[i] == r.groupNumber[j]
}

// Constrains reports whether the relations are resolved, and one of them names macro i.
func (r *Relations) Constrains(i int) bool { return r.groupNumber != nil && r.groupNumber[i] != 0 }
