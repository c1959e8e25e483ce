package placer

import "dualplace/placer/internal/job"

// The fields of these are described by: go doc dualplace/placer/internal/job.Options
type (
	// Options steer the search. The zero value is ready to use.
	Options = job.Options
	// Start is where the search begins.
	Start = job.Start
	// Style is how the macros are arranged: freely, or in arrays.
	Style = job.Style
	// Algorithm exposes the choices that Csóka and Deák's paper on the price loop leaves open.
	Algorithm = job.Algorithm
)

// DefaultEffort is the effort used when Options.Effort is 0.
const DefaultEffort = job.DefaultEffort

// The starts.
const (
	StartAuto   = job.StartAuto   // electrostatic placements of the whole netlist
	StartRandom = job.StartRandom // uniform positions, as in the paper of Csóka and Deák
	StartGiven  = job.StartGiven  // Macro.At, for the macros that are Placed
	StartKept   = job.StartKept   // the same, and they stay there unless they break a rule or stand in the way
)

// The styles.
const (
	StyleFree  = job.StyleFree  // macros go where their wires are shortest, and neighbouring copies line up
	StyleBanks = job.StyleBanks // related copies form arrays along the core's edges, where there are cells
)
