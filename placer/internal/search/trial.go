package search

import (
	"math/rand/v2"

	"dualplace/internal/skip"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/market"
)

const (
	// The price loop runs where global placement has cooled to this temperature. Cells cannot push back while it does,
	// so a spring holds each macro.
	biddingTemperature = 0.3
	stiffness          = 0.02
	// The pressure of the cells is not to be trusted after cooling by less than this.
	leastCooling = 0.1
	// The replay gets frames from each of its batches. With no cells, free IO pins follow between them.
	batches, framesInBatch = 4, 4

	// Below this temperature, equal macros trade places every few steps of global placement.
	tradingTemperature       = 0.5
	tradePeriod, tradeSweeps = 12, 2

	// A discount on their wires sends macros to the rim of the cells. A macro amid them pays off only if the flow's
	// placer arranges the cells around it just as we did. Each trial draws its discount from this range.
	leastDiscount, mostDiscount = 0.2, 0.6

	reassignPasses = 3
	// fineSteps stands for the plan's steps on the fine level, where the layout has its shape already.
	fineSteps = 300
)

// trial is one way from a start, or from an earlier result, to a legal placement. It changes only its candidate and
// its solvers.
type trial struct {
	candidate
	design       *design
	plan         *plan
	clock        clock
	solver       *electro.Solver
	market       *market.Market
	arcs         *estimate.ArcPrices
	rng          *rand.Rand
	wireDiscount float32
	tidiness
	pinning
}

func (t *trial) hasCells() bool { return t.design.model.HasCells() }

// cool takes the layout from the given temperature to nearly legal.
func (t *trial) cool(from float32, undecided bool) {
	switch {
	case !t.hasCells():
		t.placeGlobally(from, 0, undecided)
		t.bid()
	case from < biddingTemperature+leastCooling || t.plan.skips(skip.Loop):
		t.placeGlobally(from, 0, undecided)
	default:
		t.placeGlobally(from, biddingTemperature, undecided)
		t.bid()
		t.placeGlobally(biddingTemperature, 0, false)
	}
}

// placeGlobally places macros and clusters together, cooling between the given temperatures.
func (t *trial) placeGlobally(from, to float32, undecided bool) {
	steps := t.plan.steps
	if t.level == t.design.levels.Fine {
		steps = fineSteps
	}
	trading := t.hasCells() && !t.plan.skips(skip.Loop) && t.pins == nil
	t.solver.Run(t.clock.limited, t.layout, electro.Schedule{
		From: from, To: to, Steps: int((from - to) * float32(steps)), MoveMacros: true, WireDiscount: t.wireDiscount,
		Mirror: t.plan.market.Mirrors, Undecided: undecided,
		Between: func(step int, temperature float32) {
			t.holdPinned(step)
			if temperature < timingTemperature && step%timingPeriod == 0 {
				t.priceArcs()
			}
			if trading && temperature < tradingTemperature && step%tradePeriod == 0 {
				t.market.Trade(t.layout, tradeSweeps)
			}
			t.holdCopies(temperature)
			if step%(steps/20) == 0 {
				t.record("electrostatic")
			}
		},
	})
}

// bid runs the price loop. With cells, their pressure is a rent that the macros pay on top of the prices.
func (t *trial) bid() {
	if t.plan.skips(skip.Loop) {
		return
	}
	if t.hasCells() {
		t.market.SetRent(t.solver.Pressure())
		t.market.Load(t.layout, stiffness)
	}
	const frames = batches * framesInBatch
	for frame := range frames {
		if !t.hasCells() && frame%framesInBatch == 0 {
			t.solver.AssignPorts(t.layout)
			t.priceArcs()
			t.market.Load(t.layout, 0)
		}
		t.market.Run(t.clock.limited, float32(frame)/frames, float32(frame+1)/frames)
		t.record("price loop")
		if t.plan.Record && frame == frames*3/4 {
			t.prices = t.market.PriceMap(t.design.model.MapSize(priceMapSide))
		}
	}
}

// complete legalises the layout near where it is, if that can be done, and scores it.
func (t *trial) complete() {
	t.cost, _ = t.level.Length(t.layout)
	if t.legalize(0) {
		t.assess()
	}
}

func (t *trial) legalize(patience int) bool {
	m := t.design.model
	at, err := t.design.rules.LegalizeWithin(t.clock.needed, t.clock.limited, m.Placements(t.layout.Macros), t.rng.Uint64(), patience)
	if err != nil {
		return false
	}
	t.at, t.layout.Macros = at, m.Poses(at)
	t.record("legalise")
	return true
}

// assess scores a legal placement.
func (t *trial) assess() {
	t.dropArcPrices()
	t.layout, t.cost = t.design.estimator.PlaceCells(t.clock.limited, t.solver, t.design.model.Poses(t.at), t.rng.Uint64())
	t.record("estimate")
}
