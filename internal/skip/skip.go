// Package skip names the parts of the placer that a researcher may leave out. A released name stays accepted for good.
package skip

// The parts. docs/algorithm.md says what each does.
const (
	Prices     = "prices"
	Swaps      = "swaps"
	Mirrors    = "mirrors"
	Loop       = "loop"
	Cells      = "cells"
	Padding    = "padding"
	Refine     = "refine"
	Fit        = "fit"
	Tidy       = "tidy"
	Choose     = "choose"
	Congestion = "congestion"
)

// Estimate is no setting. It is for flow, which makes its own, and leaves only the Fill.
const Estimate = "estimate"

// Parts lists those that a user can name.
var Parts = []string{Prices, Swaps, Mirrors, Loop, Cells, Padding, Refine, Fit, Tidy, Choose, Congestion}
