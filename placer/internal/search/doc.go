// Package search finds a good placement by many trials: a multi-start search on clustered cells, whose best results are
// fitted to finer clusters, and judged by a forecast of the flow's own placer. docs/algorithm.md explains each stage.
//
//	search.go      the entry
//	stages.go      the list of stages
//	start.go, banks.go, finals.go, fit.go, polish.go, straighten.go  the stages
//	park.go        a second search, with macros on soft blockages
//	evaluate.go    the estimate of a given placement
package search
