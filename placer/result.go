package placer

import (
	"dualplace/internal/circuit"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/problem"
)

// The errors of Place and Evaluate wrap one of these, or the context's error.
var (
	// ErrInvalid means that the Problem or the Options make no sense.
	ErrInvalid = problem.ErrInvalid
	// ErrCannotFit means that no legal placement exists.
	ErrCannotFit = problem.ErrCannotFit
	// ErrNotFound means that the search found no legal placement, though one may exist.
	ErrNotFound = problem.ErrNotFound
)

// The fields of these are described by go doc on the types that they stand for.
type (
	// Result is a legal placement.
	Result = job.Result
	// Estimate predicts a macro placement's quality from a quick placement of the cells around it.
	Estimate = estimate.Estimate
	// Bottleneck is a place where more wires must cross than there are tracks.
	Bottleneck = estimate.Bottleneck
	// Timing is the forecast of period and slack for a Problem that has a Circuit.
	Timing = circuit.Timing
	// Map is a grid of values over Problem.Core, row by row from the lower left.
	Map = estimate.Map
	// Replay is the history of the placement that was chosen, from its start to the result.
	Replay = job.Replay
	// Frame is one moment of a run.
	Frame = job.Frame
)
