// Package search finds a good placement by many trials: a multi-start search on clustered cells, whose best results are
// fitted to finer clusters, and judged by a forecast of the flow's own placer. docs/algorithm.md explains each stage.
//
// A start is an independent trial on the coarse level, and the pool has their results. A finalist is one of those that
// is chosen for fitting and a forecast. To fit is to run the end of a global placement again, on the fine level. A
// start's kind is whether it is centred (trial.Candidate.Centred). Copies are macros of the same master, and a grid is
// a regular arrangement of them in rows and columns. A bank is an array of macros along an edge of the core.
//
//	search.go      the entry
//	stages.go      the list of stages
//	start.go, banks.go, finals.go, further.go, fit.go, polish.go, straighten.go  the stages
//	variants.go    the winner pushed to the edges, and mirrored
//	park.go        a second search, with macros on soft blockages
//	evaluate.go    the estimate of a given placement
package search
