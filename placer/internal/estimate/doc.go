// Package estimate predicts what a flow will make of a macro placement, and gives it the one score that ranks it.
//
// It takes the steps of the flow in short form: it places the standard cells around the macros, routes the nets, and
// times the circuit. The score is the weighted wirelength plus penalties, all in the solvers' unit of length (see
// model.Side). A level is the design at one degree of clustering (see model.Levels).
//
//   - estimate.go places the cells, and timingdriven.go weights nets on the way, as OpenROAD does;
//   - score.go lists the terms of the score; the longer ones are in softblockage.go, routes.go and timingcost.go;
//   - routecache.go keeps a layout from being routed twice;
//   - arcprices.go turns timing into net weights for the search;
//   - describe.go, routemaps.go and timing.go make the Estimate that users see.
package estimate
