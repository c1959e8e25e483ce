// Package trial is the machinery of the search. A trial takes one start, or one earlier result, to a legal placement with
// a score: global placement after ePlace (Lu et al., 2015), the price loop of Csóka and Deák, then the legaliser.
// The stages of packages search, channels and keep run trials in batches, and choose among their results.
//
// "Temperature" is the progress of a global placement: at 1 the wires pull everything into a clump, and at 0 the density is even.
// The market (package market) runs the price loop. A pose is a macro's orientation and the centre of its
// footprint. A port is an unplaced IO pin. Copies are macros of the same master.
//
//	design.go     the solvers' read-only view of the problem
//	plan.go       how many trials an effort buys
//	runner.go     batches of trials on threads
//	trial.go      the steps of one trial
//	centring.go   macros around the cells
//	held.go       macros that hold still during a trial
//	tidy.go       copies of a master on grids
//	timing.go     net weights from timing
//	slide.go      the nets as the legaliser's slide takes them
//	candidate.go  results, and their ranking
//	deadline.go, progress.go, replay.go
package trial
