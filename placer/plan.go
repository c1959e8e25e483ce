package placer

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"dualplace/placer/internal/market"
	"dualplace/placer/internal/tune"
)

// plan is the Options with every open choice made. It depends on the design and the effort, never on the machine.
type plan struct {
	Options
	market market.Config
	// A run has starts, then generations of so many children each, and then finalists.
	starts, generations, children, finalists int
	fineGenerations, fineChildren int
	// steps is the length of an electrostatic run from heat 1 to 0.
	steps int
}

var (
	netModels = map[string]market.NetModel{
		"": market.BoundingBox, "bbox": market.BoundingBox, "lse": market.LogSumExp, "lp": market.Lp, "nl": market.NL,
	}
	skippable = []string{"prices", "swaps", "mirrors", "loop", "cells", "refine", "choose", "congestion"}
)

func (o Options) skips(part string) bool { return slices.Contains(o.Algorithm.Skip, part) }

func (o Options) threads() int { return cmp.Or(o.Threads, runtime.GOMAXPROCS(0)) }

// attempts is how often Evaluate places the cells.
func (o Options) attempts() int { return max(cmp.Or(o.Effort, DefaultEffort)-1, 1) }

func (o Options) validate() error {
	invalid := func(format string, args ...any) error {
		return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
	}
	a := o.Algorithm
	_, knownModel := netModels[a.NetModel]
	switch {
	case o.Effort < 0 || o.Effort > 9:
		return invalid("effort is %d; give 1 to 9", o.Effort)
	case o.Threads < 0 || o.TimeLimit < 0:
		return invalid("threads and the time limit cannot be negative")
	case !slices.Contains([]Start{"", StartAuto, StartRandom, StartGiven}, o.Start):
		return invalid("start is %q; give auto, random or given", o.Start)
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
		if !slices.Contains(skippable, part) {
			return invalid("cannot skip %q; the parts are %q", part, skippable)
		}
	}
	return nil
}

func newPlan(o Options, m *model) plan {
	o.Effort, o.Start = cmp.Or(o.Effort, DefaultEffort), cmp.Or(o.Start, StartAuto)
	a := o.Algorithm
	// Each step of effort above or below the default about doubles or halves the work.
	work := math.Pow(2, float64(o.Effort-DefaultEffort))
	scaled := func(count float32, power float64) int {
		return int(math.Round(float64(count) * math.Pow(work, power)))
	}
	p := plan{Options: o}
	p.market = market.Config{
		Model: netModels[a.NetModel], Circumference: a.Penalty == "circumference" || tune.F("circ", 0) > 0,
		Candidates: cmp.Or(a.Candidates, int(tune.F("cands", 8))),
		Inflation:  max(cmp.Or(float32(a.Inflation), tune.F("infl", 15)), 0),
		Mirrors:    !o.skips("mirrors"),
		Rise:       tune.F("rise", 0.2), Swaps: tune.F("swaps", 0.5),
		RiseGrowth: tune.F("risegrow", 8), Reach: tune.F("reach", 0),
FirstPenalty: tune.F("pen0", 0.1), LastPenalty: tune.F("pen1", 30),
	}
	if len(m.Cells) == 0 {
		p.starts, p.children = max(scaled(tune.F("starts", 4), 0.5), 1), max(scaled(tune.F("kids", 2), 0.25), 1)
		p.generations = scaled(tune.F("gens", 0), 0.25)
		p.market.Rounds, p.steps = scaled(tune.F("rounds", 2000), 0.5), int(tune.F("steps", 600))
		p.finalists = 2
		p.market.Rise, p.market.RiseGrowth, p.market.FirstPenalty = tune.F("rise", 0.2), tune.F("risegrow", 8), tune.F("pen0", 0.5)
		p.market.Reach = tune.F("reach", 4)
		p.market.Inflation = tune.F("infl", 40)
	} else {
		p.market.Reach, p.market.FirstPenalty, p.market.LastPenalty = tune.F("reach", 1), tune.F("pen0", 1), tune.F("pen1", 100)
		p.starts, p.children = max(scaled(tune.F("starts", 16), 0.85), 1), max(scaled(tune.F("kids", 8), 0.5), 1)
		p.generations = scaled(tune.F("gens", 4), 0.5)
		p.market.Rounds, p.steps = int(tune.F("rounds", 300)), int(tune.F("steps", 300))
		p.fineGenerations, p.fineChildren = scaled(tune.F("fgens", 2), 0.5), int(tune.F("fkids", 2))
		p.finalists = max(scaled(tune.F("finalists", 4), 0.5), 1)
	}
	p.market.Rounds, p.starts = cmp.Or(a.Rounds, p.market.Rounds), cmp.Or(a.Starts, p.starts)
	// A few price cells along the side of the mean macro.
	cells := float64(tune.F("pgrid", 8) * max(m.floor.Size.X, m.floor.Size.Y) / m.floor.MacroSide())
	p.market.Grid = cmp.Or(a.Grid, 1<<min(max(int(math.Round(math.Log2(cells))), 4), 9))
	if o.skips("prices") {
		p.market.Rise = 0
	}
	if o.skips("swaps") {
		p.market.Swaps = 0
	}
	if o.skips("refine") {
		p.generations, p.fineGenerations = 0, 0
	}
	if o.skips("choose") {
		p.finalists = 1
	}
	return p
}
