package relations

import (
	"dualplace/flow/internal/settings"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Relations are those of the settings, with macros as indices and lengths in database units. Arrays of two are by axis.
// Each Rule is a name for messages.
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

// Array has its Macros row by row from the lower left.
type Array struct {
	Rule    string
	Macros  []int
	Columns int
	// Pitch is 0 where the placer chooses it.
	Pitch    [2]int64
	Mirrored [2]bool
}

// Abutment has Macro against a Side of another.
type Abutment struct {
	Rule      string
	Macro, Of int
	Side      settings.Side
	// Shift is nil unless it is stated.
	Shift *int64
	// Joints are the pairs of pins that a net connects. The caller of Read fills them in.
	Joints []Joint
	// PinsDecide reports that the shift is left to the joints, of which some can meet.
	PinsDecide bool
}

// Joint has the shapes of two pins that are on one net: first the pin of Abutment.Macro, then that of Abutment.Of.
type Joint [2][]placer.Shape

// Offset has the corner of Macro at a distance from that of another.
type Offset struct {
	Rule        string
	Macro, From int
	By          [2]int64
}

// Alignment has a Mark of all its Macros at one coordinate of an Axis, to within the grid.
type Alignment struct {
	Rule   string
	Macros []int
	Axis   int
	Mark   settings.Mark
}

// Place has the bounding box of its Macros from Least to Most away from a Mark of the core on an Axis: inward from an
// edge, and up or to the right from the middle.
type Place struct {
	Rule        string
	Macros      []int
	Axis        int
	Mark        settings.Mark
	Least, Most int64
	// inset is nil unless it is stated.
	inset *int64
}

// Group has a place for each of its Macros, from a common origin, and the Rules that hold them.
type Group struct {
	Macros []int
	At     []geom.Placement
	Rules  []string
}

// Axis is the one on which the two macros follow each other.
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
