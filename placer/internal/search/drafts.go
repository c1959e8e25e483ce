package search

import (
	"math"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/route"
)

// A draft is a legal placement with no cells that has been routed in haste.
const (
	// The steps of sliding and routing for a draft, and for each try to finish one.
	draftSteps, wideningSteps, finishingTries = 3, 6, 2
	// A draft whose wires alone cost this much more than its parent's is given up.
	hopeless = 1.08
	// Each trial draws the first price of a lacking track from this range. The lower it is, the wider the channels get.
	lowestPrice, highestPrice = 0.6, 3
	// What a slide costs for each macro and each pin, and a round of the price loop, in the router's visits.
	macroWork, pinWork, roundWork = 1000, 5, 20
)

// takeOverDraft starts from a candidate of any level.
func (t *trial) takeOverDraft(c *candidate) {
	t.takeOver(c)
	t.wiring, t.family = c.wiring, c.family
	t.work = 0
	t.layout = t.level.Scatter(t.rng)
	t.moveTo(c.at)
}

// moveTo leaves the old layout as it is, since a copy of the candidate may hold it.
func (t *trial) moveTo(at []geom.Placement) {
	t.at, t.layout = at, t.layout.Clone()
	t.layout.Macros = t.design.model.Poses(at)
	t.solver.AssignPorts(t.layout)
}

// route gives the placement its cost.
func (t *trial) route(effort route.Effort) {
	e := t.design.estimator
	routes := e.RouteWith(t.clock.limited, t.at, t.layout, effort)
	t.cost = e.Score(t.clock.limited, t.solver, t.layout) + routes.Cost
	t.wanted, t.overflow, t.overflowCost = routes.Wanted, routes.Overflow, routes.OverflowCost
	t.work += routes.Work
}

// slideApart moves the macros to the shortest wires that leave the channels their width.
func (t *trial) slideApart(narrow float64) {
	m, nets := t.design.model, t.level.Netlist
	if len(t.layout.Ports) == 0 {
		nets = t.design.levels.Coarse.Netlist // It has far fewer, but numbers the ports in its own way.
	}
	t.gaps = t.gaps.with(m.Problem.Core, t.wanted, narrow)
	t.moveTo(t.design.rules.Slide(t.clock.limited, t.at, slideNets(m, nets, t.layout, t.at), t.gaps...))
	t.work += macroWork*len(t.at) + pinWork*len(nets.Pins)
}

// draft slides and routes in turn, and keeps the best. It gives up if its wires cost far more than the rival.
func (t *trial) draft(rival float64) {
	price := lowestPrice * math.Pow(highestPrice/lowestPrice, t.rng.Float64())
	effort := t.design.estimator.DraftEffort(float32(price))
	if t.wanted == nil {
		t.route(effort)
	}
	best := candidate{cost: math.Inf(1)}
	for step := 0; step == 0 || step < draftSteps && t.cost-t.overflowCost < hopeless*rival && !t.clock.isUp(); step++ {
		t.slideApart(narrowing)
		if t.route(effort); step == 0 || t.cost < best.cost {
			best = t.candidate
		}
	}
	best.work = t.work
	t.candidate = best
	t.record("channels")
}

// rebid runs the price loop, or its later part, on footprints that include about the margins that the wires want.
func (t *trial) rebid() {
	if t.plan.skips(skip.Loop) || t.clock.isUp() {
		return
	}
	m, from := t.design.model, 0.5*t.rng.Float32()
	wide := model.New(withMargins(m.Problem, t.at, t.wanted, 0.7+0.6*t.rng.Float64()))
	levels := model.NewLevels(wide)
	levels.Coarsen(t.clock.limited, model.Coarsening{Threads: 1})
	l := levels.Coarse.Scatter(t.rng)
	l.Macros = wide.Poses(t.at)
	electro.NewSolver(levels.Coarse).AssignPorts(l)
	config := t.plan.market
	// Many macros get fewer rounds each, so that there is time for several runs.
	config.Rounds = min(config.Rounds, max(config.Rounds*40/len(l.Macros), 100))
	bidding := market.New(levels.Coarse.Netlist, config)
	bidding.Open(t.rng)
	bidding.Load(l, 0)
	bidding.Run(t.clock.limited, from, 1)
	t.layout.Macros = m.Poses(wide.Placements(l.Macros))
	t.work += int((1 - from) * float32(roundWork*config.Rounds*len(l.Macros)))
	if t.legalize(0) {
		t.gaps, t.wanted = nil, nil
	}
	t.moveTo(t.at)
}

// finishDraft routes a draft in full. If it overflows, its channels only widen, until even a draft's routing finds room.
func (t *trial) finishDraft(draft *candidate) {
	t.takeOverDraft(draft)
	full, hasty := t.design.estimator.FullEffort(), t.design.estimator.DraftEffort(highestPrice)
	t.route(full)
	best := t.candidate
	for try := 0; try < finishingTries && t.overflow > 0 && !t.clock.isUp(); try++ {
		for step := 0; step < wideningSteps && t.overflow > 0 && !t.clock.isUp(); step++ {
			t.slideApart(0)
			t.route(hasty)
		}
		if t.overflow > best.overflow+draft.overflow {
			break
		}
		if t.route(full); t.cost < best.cost || t.overflow == 0 {
			best = t.candidate
		}
	}
	best.work = t.work
	t.candidate = best
	t.record("channels")
}
