package job

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"dualplace/internal/skip"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/problem"
)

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
	// Style defaults to StyleFree.
	Style Style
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
	StartRandom Start = "random" // uniform positions, as in the paper of Csóka and Deák
	StartGiven  Start = "given"  // Macro.At, for the macros that are Placed
	StartKept   Start = "kept"   // the same, and they stay there unless they break a rule or stand in the way
)

// Style is how the macros are arranged: freely, or in arrays. Copies are instances of one master.
type Style string

// The styles.
const (
	StyleFree  Style = "free"  // macros go where their wires are shortest, and neighbouring copies line up
	StyleBanks Style = "banks" // related copies form arrays along the core's edges, where there are cells
)

// Algorithm exposes the choices that Csóka and Deák's paper on the price loop leaves open.
// Each zero field is chosen from the design and the effort.
type Algorithm struct {
	// NetModel is "bbox" (half-perimeter wirelength) or a smooth form of it: "lse" (log-sum-exp), "lp" (a p-norm of the
	// distances between pins) or "nl" (log(exp(βs) + exp(-βs))/β of the net's span s).
	NetModel string
	// Penalty is how an overlap of macros is measured: by its "area" or its "circumference" (perimeter).
	Penalty string
	// Grid is the number of bins of the price grid along the core's longer side: a power of two from 2 to 4096.
	Grid int
	// Candidates is the number of positions that one macro tries in a round of the price loop.
	Candidates int
	// Rounds is the number of rounds for each macro.
	Rounds int
	// Inflation makes old prices fade by a factor of e^Inflation over a run. A negative value means no fading.
	Inflation float64
	// Starts is the number of independent starts.
	Starts int
	// Skip names parts to leave out: "prices", "swaps", "mirrors", "loop" (the whole price loop), "cells",
	// "padding", "refine", "fit", "tidy", "choose" or "congestion".
	Skip []string
}

// NetModels has the price loop's model of a net for each value of Algorithm.NetModel.
var NetModels = map[string]market.NetModel{
	"": market.BoundingBox, "bbox": market.BoundingBox, "lse": market.LogSumExp, "lp": market.Lp, "nl": market.NL,
}

// Skips reports whether the options leave out a part of the algorithm.
func Skips(o Options, part string) bool { return slices.Contains(o.Algorithm.Skip, part) }

// Threads is the number of goroutines that may compute at once.
func Threads(o Options) int { return cmp.Or(o.Threads, runtime.GOMAXPROCS(0)) }

// Validate checks the options. Its error wraps problem.ErrInvalid.
func Validate(o Options) error {
	invalid := func(format string, args ...any) error {
		return fmt.Errorf("%w: %s", problem.ErrInvalid, fmt.Sprintf(format, args...))
	}
	a := o.Algorithm
	_, knownModel := NetModels[a.NetModel]
	switch {
	case o.Effort < 0 || o.Effort > 9:
		return invalid("effort is %d; give 1 to 9", o.Effort)
	case o.Threads < 0 || o.TimeLimit < 0:
		return invalid("threads and the time limit cannot be negative")
	case !slices.Contains([]Start{"", StartAuto, StartRandom, StartGiven, StartKept}, o.Start):
		return invalid("start is %q; give auto, random, given or kept", o.Start)
	case !slices.Contains([]Style{"", StyleFree, StyleBanks}, o.Style):
		return invalid("style is %q; give free or banks", o.Style)
	case !knownModel:
		return invalid("the net model is %q; give bbox, lse, lp or nl", a.NetModel)
	case !slices.Contains([]string{"", "area", "circumference"}, a.Penalty):
		return invalid("the penalty is %q; give area or circumference", a.Penalty)
	case a.Grid < 0 || a.Grid == 1 || a.Grid > 4096 || a.Grid&(a.Grid-1) != 0:
		return invalid("the price grid is %d; give a power of two from 2 to 4096", a.Grid)
	case min(a.Candidates, a.Rounds, a.Starts) < 0 || max(a.Candidates, a.Starts) > 1e4 || a.Rounds > 1e7:
		return invalid("candidates and starts go from 1 to 10,000, and rounds from 1 to 10,000,000")
	case math.IsNaN(a.Inflation) || a.Inflation > 200:
		return invalid("inflation is %g; give at most 200", a.Inflation)
	}
	for _, part := range a.Skip {
		if !slices.Contains(skip.Parts, part) && part != skip.Estimate {
			return invalid("cannot skip %q; the parts are %q", part, skip.Parts)
		}
	}
	return nil
}
