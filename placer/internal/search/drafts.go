package search

import (
	"math"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/route"
)

// A draft is a legal placement with no cells that has margins, is not yet on the tracks, and is routed in haste.
const (
	// The steps of routing and widening for a start, a variation and a finalist.
	firstWidenings, laterWidenings, lastWidenings = 4, 2, 3
	// A variation that costs this much more than its parent is not widened.
	hopeless = 1.15
	// Each trial draws the first price of a lacking track from this range. The lower it is, the wider the channels get.
	lowestPrice, highestPrice = 0.3, 4
	// What legalising and sliding cost for each macro and each pin, and a round of the price loop, in the router's visits.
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
	routes := e.RouteWith(t.clock.ctx, t.at, t.layout, effort)
	t.cost, t.wanted, t.overflow = e.Score(t.solver, t.layout)+routes.Cost, routes.Wanted, routes.Overflow
	t.work += routes.Work
}

// keepMargins legalises a target with the margins, or with as much of them as there is room for, and returns the rules
// that it kept. If there is no room it changes nothing, and returns nil.
func (t *trial) keepMargins(wanted margins, target []geom.Placement, draft bool) *legal.Floor {
	for _, share := range []float64{1, 0.7, 0.4} {
		kept := margins(nil).towards(wanted, share, 0)
		rules := legal.NewFloor(kept.widened(t.design.model.Problem, draft))
		t.work += macroWork*len(target) + pinWork*len(t.level.Pins)
		if at, err := rules.Legalize(t.clock.ctx, target, t.rng.Uint64(), 0); err == nil {
			t.at, t.margins = at, kept
			return rules
		}
	}
	return nil
}

// redraft legalises the layout with the margins, and slides its macros to the shortest wires.
func (t *trial) redraft(wanted margins) bool {
	m := t.design.model
	rules := t.keepMargins(wanted, m.Placements(t.layout.Macros), true)
	if rules == nil {
		return false
	}
	nets := t.level.Netlist
	if len(t.layout.Ports) == 0 {
		nets = t.design.levels.Coarse.Netlist // It has far fewer, but numbers the ports in its own way.
	}
	t.moveTo(rules.Slide(t.at, slideNets(m, nets, t.layout, t.at)))
	return true
}

func (t *trial) wantedMargins() margins { return marginsFor(t.design.model.Problem, t.at, t.wanted) }

func (t *trial) draftEffort() route.Effort {
	return t.design.estimator.DraftEffort(float32(lowestPrice * math.Pow(highestPrice/lowestPrice, t.rng.Float64())))
}

// widen routes and widens in turn, and keeps the best. It gives up on a draft that is far worse than its parent.
func (t *trial) widen(steps int) {
	effort, parentCost := t.draftEffort(), t.cost
	t.route(effort)
	best := t.candidate
	for range steps {
		if parentCost > 0 && t.overflow == 0 && t.cost > hopeless*parentCost || t.clock.isUp() || !t.redraft(t.margins.towards(t.wantedMargins(), 1, 0.5)) {
			break
		}
		if t.route(effort); t.cost < best.cost {
			best = t.candidate
		}
	}
	best.work = t.work
	t.candidate = best
	t.record("channels")
}

var draftVariations = []func(*trial){
	func(*trial) {}, (*trial).mirrorOne, (*trial).swapTwo, (*trial).moveOne, (*trial).reflectPart, (*trial).shovePart, (*trial).reassign,
	func(t *trial) { t.rebid(0) }, func(t *trial) { t.rebid(0.5) },
}

// varyDraft disturbs a draft, with margins some way between those that it has and those that its wires want.
func (t *trial) varyDraft(parent *candidate) {
	t.takeOverDraft(parent)
	t.cost, t.margins = parent.cost, t.margins.towards(t.wantedMargins(), t.rng.Float64(), t.rng.Float64())
	draftVariations[t.rng.IntN(len(draftVariations))](t)
	if t.redraft(t.margins) {
		t.widen(laterWidenings)
	}
}

func (t *trial) mirrorOne() {
	if i := t.rng.IntN(len(t.layout.Macros)); t.plan.market.Mirrors {
		orients := t.level.Macros[i].Orients
		t.layout.Macros[i].Orient = orients[t.rng.IntN(len(orients))]
	}
}

// rebid runs the price loop, from a share of the way on, with the margins in the footprints.
func (t *trial) rebid(from float32) {
	if t.plan.skips(skip.Loop) {
		return
	}
	m := t.design.model
	wide := model.New(t.margins.widened(m.Problem, true))
	levels := model.NewLevels(wide)
	levels.Coarsen(t.clock.limited, model.Coarsening{Threads: 1})
	l := levels.Coarse.Scatter(t.rng)
	l.Macros = wide.Poses(t.at)
	electro.NewSolver(levels.Coarse).AssignPorts(l)
	config := t.plan.market
	config.Rounds = min(config.Rounds, max(config.Rounds*40/len(l.Macros), 100))
	bidding := market.New(levels.Coarse.Netlist, config)
	bidding.Open(t.rng)
	bidding.Load(l, 0)
	bidding.Run(t.clock.limited, from, 1)
	t.layout.Macros = m.Poses(wide.Placements(l.Macros))
	t.work += int((1 - from) * float32(roundWork*config.Rounds*len(l.Macros)))
}

// finishDraft puts a draft on the tracks and routes it in full. While it overflows, it widens what is too narrow.
func (t *trial) finishDraft(draft *candidate) {
	t.takeOverDraft(draft)
	best, wanted := t.candidate, t.margins
	best.cost = math.Inf(1)
	for step := 0; step == 0 || step <= lastWidenings && t.overflow > 0 && !t.clock.isUp(); step++ {
		if t.keepMargins(wanted, t.at, false) == nil && step > 0 {
			break
		}
		t.moveTo(t.at)
		if t.route(t.design.estimator.FullEffort()); t.cost < best.cost || t.overflow == 0 {
			best = t.candidate
		}
		wanted = t.margins.towards(t.wantedMargins(), 1.2, 0)
	}
	t.candidate = best
}
