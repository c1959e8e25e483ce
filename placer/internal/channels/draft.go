package channels

import (
	"math"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/route"
	"dualplace/placer/internal/trial"
)

const (
	// A draft gets up to draftSteps slides. Finishing it gets finishingTries tries of up to finishingSteps slides each.
	draftSteps, finishingTries, finishingSteps = 3, 2, 6
	// A draft is given up when its wires alone cost this many times its parent's whole cost.
	hopelessRatio = 1.08
	// Each trial picks the router's initial overflow penalty at random from this range. At a lower one, wires stay in a
	// full channel rather than detour, so the channel gets wider.
	lowestPrice, highestPrice = 0.6, 3
	// The work of a slide for each macro and for each pin, and of a round of the price loop, in nodes that the router visits.
	macroWork, pinWork, roundWork = 1000, 5, 20
)

// inheritDraft starts a trial from a candidate of any level.
func inheritDraft(t *trial.Trial, c *trial.Candidate) {
	t.Inherit(c)
	t.Routing, t.Family = c.Routing, c.Family
	t.Work = 0
	t.Layout = t.Level.Scatter(t.Random)
	moveTo(t, c.At)
}

// moveTo makes a new layout, since a copy of the candidate may still hold the old one.
func moveTo(t *trial.Trial, at []geom.Placement) {
	t.At = at
	t.Layout = t.Layout.Clone()
	t.Layout.Macros = t.Model.Poses(at)
	t.Solver.AssignPorts(t.Layout)
}

// routeDraft sets the trial's cost, routes included.
func routeDraft(t *trial.Trial, effort route.Effort) {
	routes := t.Estimator.RouteWith(t.Deadline.Soft, t.At, t.Layout, effort)
	t.Cost = t.Estimator.Score(t.Deadline.Soft, t.Solver, t.Layout) + routes.Cost
	t.Channels = routes.Wanted
	t.Overflow, t.OverflowCost = routes.Overflow, routes.OverflowCost
	t.Work += routes.Work
}

// slideApart moves the macros to the shortest wires that leave the channels their width.
func slideApart(t *trial.Trial, narrowingShare float64) {
	nets := t.Level.Netlist
	if len(t.Layout.Ports) == 0 {
		nets = t.Levels.Coarse.Netlist // It has far fewer nets, but numbers the free IO pins in its own way.
	}
	t.Gaps = mergeGaps(t.Gaps, t.Model.Problem.Core, t.Channels, narrowingShare)
	moveTo(t, t.Rules.Slide(t.Deadline.Soft, t.At, t.SlideNets(nets, t.Layout, t.At), t.Gaps...))
	t.Work += macroWork*len(t.At) + pinWork*len(nets.Pins)
}

// improveDraft slides and routes in turn, and keeps the best.
func improveDraft(t *trial.Trial, parentCost float64) {
	price := lowestPrice * math.Pow(highestPrice/lowestPrice, t.Random.Float64())
	effort := t.Estimator.DraftEffort(float32(price))
	if t.Channels == nil {
		routeDraft(t, effort)
	}
	var best trial.Candidate
	for step := range draftSteps {
		if step > 0 && (t.Cost-t.OverflowCost >= hopelessRatio*parentCost || t.Deadline.Passed()) {
			break
		}
		slideApart(t, narrowing)
		routeDraft(t, effort)
		if step == 0 || t.Cost < best.Cost {
			best = t.Candidate
		}
	}
	endWith(t, best)
}

// endWith makes an earlier state of the trial its result, but counts all its work.
func endWith(t *trial.Trial, best trial.Candidate) {
	best.Work = t.Work
	t.Candidate = best
	t.Record("channels")
}

// rearrangeDraft runs the later part of the price loop, on halos that have about the widths that the channels need.
func rearrangeDraft(t *trial.Trial) {
	if t.Plan.Skips(skip.Loop) || t.Deadline.Passed() {
		return
	}
	// The loop begins somewhere in its first half, and the channels get 70 to 130% of their width.
	from := 0.5 * t.Random.Float32()
	share := 0.7 + 0.6*t.Random.Float64()
	wide := model.New(withMargins(t.Model.Problem, t.At, t.Channels, share))
	levels := model.NewLevels(wide)
	levels.Coarsen(t.Deadline.Soft, model.Coarsening{Threads: 1})
	layout := levels.Coarse.Scatter(t.Random)
	layout.Macros = wide.Poses(t.At)
	electro.NewSolver(levels.Coarse).AssignPorts(layout)

	config := t.Plan.Market
	config.Rounds = roundsForEachMacro(config.Rounds, len(layout.Macros))
	loop := market.New(levels.Coarse.Netlist, config)
	loop.Open(t.Random)
	loop.Load(layout, 0)
	loop.Run(t.Deadline.Soft, from, 1)
	t.Work += int((1 - from) * float32(roundWork*config.Rounds*len(layout.Macros)))

	t.Layout.Macros = t.Model.Poses(wide.Placements(layout.Macros))
	if t.Legalize(trial.Quickly) {
		t.Gaps, t.Channels = nil, nil
	}
	moveTo(t, t.At)
}

// roundsForEachMacro falls in inverse proportion from 40 macros on, so that there is time for several runs.
func roundsForEachMacro(planned, macros int) int {
	const fullRoundsUpTo, fewestRounds = 40, 100
	return min(planned, max(planned*fullRoundsUpTo/macros, fewestRounds))
}

// finishDraft routes a draft in full. If it overflows, its channels only widen, until even a rough routing finds room.
func finishDraft(t *trial.Trial, draft *trial.Candidate) {
	inheritDraft(t, draft)
	full, rough := t.Estimator.FullEffort(), t.Estimator.DraftEffort(highestPrice)
	routeDraft(t, full)
	best := t.Candidate
	goesOn := func() bool { return t.Overflow > 0 && !t.Deadline.Passed() }
	for try := 0; try < finishingTries && goesOn(); try++ {
		for step := 0; step < finishingSteps && goesOn(); step++ {
			slideApart(t, 0)
			routeDraft(t, rough)
		}
		if t.Overflow > best.Overflow+draft.Overflow {
			break // The slides have made it worse.
		}
		routeDraft(t, full)
		if t.Cost < best.Cost || t.Overflow == 0 {
			best = t.Candidate
		}
	}
	endWith(t, best)
}
