package placer

import "time"

// Options steer the search. The zero value is ready to use.
type Options struct {
	// Effort, 1 to 9, trades time for wirelength. 0 means DefaultEffort.
	Effort int
	// Seed selects the random choices. One seed gives one result, whatever Threads is.
	Seed uint64
	// Threads bounds the goroutines that compute. 0 means GOMAXPROCS.
	Threads int
	// TimeLimit ends the search early with the best legal placement so far. 0 means no limit.
	TimeLimit time.Duration
	// Start defaults to StartAuto.
	Start Start
	// Progress, if set, is called often, and by one goroutine at a time, with the share of the work that is done.
	Progress func(stage string, done float64)
	// Record fills Result.Replay. It does not change the placement.
	Record bool
	// Algorithm is for research.
	Algorithm Algorithm
}

// DefaultEffort is the effort used when Options.Effort is 0.
const DefaultEffort = 5

// Start is where the search begins.
type Start string

// The starts.
const (
	StartAuto   Start = "auto"   // electrostatic placements of the whole netlist
	StartRandom Start = "random" // uniform positions, as in the paper
	StartGiven  Start = "given"  // Macro.At, for the macros that are Placed
)

// Algorithm exposes the choices that the paper leaves open. Each zero field is chosen from the design and the effort.
type Algorithm struct {
	// NetModel is "bbox", "lse", "lp" or "nl".
	NetModel string
	// Penalty is "area" or "circumference".
	Penalty string
	// Grid is the number of price cells along the core's longer side: a power of two from 2 to 4096.
	Grid int
	// Candidates is the number of positions tried in a round.
	Candidates int
	// Rounds is the number of rounds for each macro.
	Rounds int
	// Inflation makes old prices fade by e^Inflation over a run. A negative value means no fading.
	Inflation float64
	// Starts is the number of independent starts.
	Starts int
	// Skip names parts to leave out: "prices", "swaps", "mirrors", "loop" (the whole price loop), "cells",
	// "padding", "refine", "choose" or "congestion".
	Skip []string
}
