package report

import (
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Scene is one placement and what is known about it. Only Problem and Placements are required.
// Text may hold any bytes.
type Scene struct {
	// Title is the design's name.
	Title string
	// Name tells this placement from the others: its file's name.
	Name string
	// Figures are shown in order. Scenes that are compared should have the same Figure names.
	Figures []Figure

	// Problem may have no cells and no nets. Macro.Halo is drawn, and the pins of Nets mark the macros' pin sides.
	Problem *placer.Problem
	// Die is the die's polygon, or two opposite corners. Without it the core is the die.
	Die []geom.Point
	// Placements has an entry for each of Problem.Macros.
	Placements []geom.Placement
	// Unplaced, if not nil, marks the macros that have no place. They are drawn beside the die.
	Unplaced []bool
	// Masters, if not nil, names each macro's master.
	Masters []string
	// Slacks has the worst slack at each macro, or +Inf, if Estimate has Timing.
	Slacks []float64
	// Terminals, if not nil, describes each of Problem.Terminals. Without it all are nameless IO pins.
	Terminals []Terminal
	Ring      []RingCell

	// Estimate gives the cloud of cells and the maps. Its zero value leaves them out.
	Estimate placer.Estimate
	// Replay, if not nil, gives the HTML report its slider, curves and price map. Its last frame is the result.
	Replay     *placer.Replay
	Violations []Violation
	Changes    []Change
}

// Figure is a result that is ready to print, such as {"Wirelength", "3.21 m"}.
type Figure struct{ Name, Value string }

// Terminal describes a placer.Terminal.
type Terminal struct {
	Name string
	// IO is false for the pin of a pad or of a fixed cell, which is not drawn.
	IO bool
}

// Violation is a broken rule.
type Violation struct {
	// Rule is the rule's short name, such as "overlap". Message is a sentence for the user.
	Rule, Message string
	// Boxes are the places at fault. With none, the outlines of Macros are marked.
	Boxes []geom.Rect
	// Macros are the indices into Problem.Macros of the macros at fault.
	Macros []int
}
