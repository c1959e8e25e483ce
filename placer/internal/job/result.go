package job

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/estimate"
)

// Result is a legal placement.
type Result struct {
	// Macros has an entry for each of Problem.Macros, the fixed ones included.
	Macros   []geom.Placement
	Estimate estimate.Estimate
	// Banks numbers, from 1, the array that each macro is in, or has 0. It is nil unless StyleBanks made arrays.
	Banks []int
	// FreshGain is set under StartKept. It is the share by which a search that ignores the earlier placement lowers the
	// score (the cost that the search minimises), or 0 if that is under 5%.
	FreshGain float64
	// TimedOut reports that Options.TimeLimit cut the search short.
	TimedOut bool
	// Replay is nil unless Options.Record is set.
	Replay *Replay
}

// Replay is the history of the placement that was chosen, from its start to the result.
type Replay struct {
	Frames []Frame
	// Prices is the price of area that the price loop reached, scaled to a maximum of 1.
	Prices estimate.Map
}

// Frame is one moment of a run.
type Frame struct {
	Stage  string
	Macros []geom.Placement
	// Clusters are the centres of a sample of the cell clusters; as many in every frame.
	Clusters []geom.Point
	// Wirelength is estimated from the clusters of that moment.
	Wirelength float64
	// Overlap is the share of the macros' area that overlaps, where 1 is all of it.
	Overlap float64
}
