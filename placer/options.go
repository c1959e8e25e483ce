package placer

import "dualplace/placer/internal/search"

// The fields of these are described by: go doc dualplace/placer/internal/search.Options
type (
	// Options steer the search. The zero value is ready to use.
	Options = search.Options
	// Start is where the search begins.
	Start = search.Start
	// Style is the look of a floorplan.
	Style = search.Style
	// Algorithm exposes the choices that the paper leaves open.
	Algorithm = search.Algorithm
)

// DefaultEffort is the effort used when Options.Effort is 0.
const DefaultEffort = search.DefaultEffort

// The starts.
const (
	StartAuto   = search.StartAuto   // electrostatic placements of the whole netlist
	StartRandom = search.StartRandom // uniform positions, as in the paper
	StartGiven  = search.StartGiven  // Macro.At, for the macros that are Placed
	StartKept   = search.StartKept   // the same, and they stay there unless they break a rule or stand in the way
)

// The styles.
const (
	StyleFree  = search.StyleFree  // macros go where their wires are shortest, and neighbouring copies line up
	StyleBanks = search.StyleBanks // related copies form arrays along the core's edges, where there are cells
)
