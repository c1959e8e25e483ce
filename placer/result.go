package placer

import (
	"errors"

	"dualplace/placer/geom"
)

// The errors of Place and Evaluate wrap one of these, or the context's error.
var (
	// ErrInvalid means that the Problem or the Options make no sense.
	ErrInvalid = errors.New("invalid input")
	// ErrCannotFit means that no legal placement exists.
	ErrCannotFit = errors.New("the design cannot fit")
	// ErrNotFound means that the search found no legal placement, though one may exist.
	ErrNotFound = errors.New("no legal placement found")
)

// Result is a legal placement.
type Result struct {
	// Macros has an entry for each of Problem.Macros, the fixed ones included.
	Macros   []geom.Placement
	Estimate Estimate
	// TimedOut reports that Options.TimeLimit cut the search short.
	TimedOut bool
	// Replay is nil unless Options.Record is set.
	Replay *Replay
}

// Estimate predicts a macro placement's quality from a quick placement of the cells around it.
type Estimate struct {
	// Wirelength is the half-perimeter length of all nets, unweighted, in database units. With no cells it is exact.
	Wirelength float64
	// Congestion is the mean wire demand of the busiest 5% of the core, in microns of wire per square micron.
	Congestion float64
	// Score ranks placements of one design: the weighted wirelength, raised where it is congested. Lower is better.
	Score float64
	// Density is the cell density that was used.
	Density float64
	// Cells has a rough centre for each of Problem.Cells.
	Cells []geom.Point
	// CellMap is the share of each bin that cells fill. WireMap is the wire demand, in the unit of Congestion.
	CellMap, WireMap Map
}

// Map is a grid of values over Problem.Core, row by row from the lower left.
type Map struct {
	Columns, Rows int
	Values        []float32
}

// Replay is the history of the start that won.
type Replay struct {
	Frames []Frame
	// Prices is the price of area that the price loop reached, scaled to a maximum of 1.
	Prices Map
}

// Frame is one moment of a run.
type Frame struct {
	Stage  string
	Macros []geom.Placement
	// Clusters are the centres of a sample of the cell clusters; as many in every frame.
	Clusters []geom.Point
	// Wirelength is estimated from the clusters of that moment.
	Wirelength float64
	// Overlap is the overlapping share of the macros' area.
	Overlap float64
}
