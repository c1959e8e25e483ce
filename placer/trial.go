package placer

import (
	"context"
	"math"
	"math/rand/v2"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/market"
)

const (
	// The price loop runs where a melt has cooled to this heat. Cells cannot push back while it does, so a spring
	// holds each macro.
	biddingHeat = 0.3
	stiffness   = 0.02
	// The pressure of the cells is not to be trusted after a melt over less heat than this.
	shortestMelt = 0.1
	// The replay gets frames from each of its batches. With no cells, free IO pins follow between them.
	batches, framesInBatch = 4, 4

	// Below this heat, equal macros trade places every few steps of a melt.
	tradingHeat              = 0.5
	tradePeriod, tradeSweeps = 4, 2

	// Slack sends macros to the rim of the cells. A macro amid them pays off only if the flow's placer arranges the
	// cells around it just as we did. Each trial draws its slack from this range.
	leastSlack, mostSlack = 0.2, 0.6

	reassignPasses = 3
)

// bench is one thread's workspace for one level.
type bench struct {
	solver *electro.Solver
	bazaar *market.Market
}

func newBench(level *electro.System, config market.Config) *bench {
	return &bench{electro.NewSolver(level), market.New(level.Netlist, config)}
}

// trial is one way from a start, or from an earlier result, to a legal placement.
type trial struct {
	*search
	*bench
	candidate
	// Searching stops when limited ends, and legalising only when ctx does.
	ctx, limited context.Context
	rng          *rand.Rand
	slack        float32
}

func (t *trial) start() {
	t.layout = t.level.Scatter(t.rng)
	if t.Start == StartGiven {
		t.takeGivenPlaces()
	}
	if t.Start == StartAuto {
		t.cool(1, true)
	} else {
		t.layout, _ = t.placeCells(t.limited, t.solver, t.layout.Macros, t.rng.Uint64())
		t.record("start")
		t.bid()
		if t.hasCells() {
			t.melt(biddingHeat, 0, false)
		}
	}
	t.complete()
}

func (t *trial) takeGivenPlaces() {
	for k, i := range t.movable {
		if !t.Macros[i].Placed {
			continue
		}
		pose, given := &t.layout.Macros[k], t.pose(i, t.Macros[i].At)
		if t.floor.Macros[k].Allows(given.Orient) {
			pose.Orient = given.Orient
		}
		pose.Vec = t.floor.Core().Hold(given.Vec, t.floor.Macros[k].HalfAt(pose.Orient))
	}
}

// cool takes the layout from the given heat to nearly legal.
func (t *trial) cool(heat float32, undecided bool) {
	switch {
	case !t.hasCells():
		t.melt(heat, 0, undecided)
		t.bid()
	case heat < biddingHeat+shortestMelt || t.skips("loop"):
		t.melt(heat, 0, undecided)
	default:
		t.melt(heat, biddingHeat, undecided)
		t.bid()
		t.melt(biddingHeat, 0, false)
	}
}

// melt places macros and clusters together, cooling between the given heats.
func (t *trial) melt(from, to float32, undecided bool) {
	trading := t.hasCells() && !t.skips("loop")
	t.solver.Run(t.limited, t.layout, electro.Schedule{
		From: from, To: to, Steps: int((from - to) * float32(t.steps)), MoveMacros: true, Slack: t.slack,
		Mirror: t.market.Mirrors, Undecided: undecided,
		Between: func(step int, heat float32) {
			if trading && heat < tradingHeat && step%tradePeriod == 0 {
				t.bazaar.Trade(t.layout, tradeSweeps)
			}
			if step%(t.steps/20) == 0 {
				t.record("electrostatic")
			}
		},
	})
}

// bid runs the price loop. With cells, their pressure is a rent that the macros pay on top of the prices.
func (t *trial) bid() {
	if t.skips("loop") {
		return
	}
	if t.hasCells() {
		t.bazaar.SetRent(t.solver.Pressure())
		t.bazaar.Load(t.layout, stiffness)
	}
	const frames = batches * framesInBatch
	for frame := range frames {
		if !t.hasCells() && frame%framesInBatch == 0 {
			t.solver.AssignPorts(t.layout)
			t.bazaar.Load(t.layout, 0)
		}
		t.bazaar.Run(t.limited, float32(frame)/frames, float32(frame+1)/frames)
		t.record("price loop")
		if t.Record && frame == frames*3/4 {
			t.prices = t.bazaar.PriceMap(t.mapSize(priceMapSide))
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

// rescue packs the macros by all means, when no start could be made legal near where it ended.
func (t *trial) rescue(c *candidate) {
	t.candidate = *c
	if t.legalize(1) {
		t.assess()
	}
}

func (t *trial) legalize(patience int) bool {
	at, err := t.rules.Legalize(t.ctx, t.placements(t.layout.Macros), t.rng.Uint64(), patience)
	if err != nil {
		return false
	}
	t.at, t.layout.Macros = at, t.poses(at)
	t.record("legalise")
	return true
}

// assess scores a legal placement.
func (t *trial) assess() {
	t.layout, t.cost = t.placeCells(t.limited, t.solver, t.poses(t.at), t.rng.Uint64())
	if t.hasCells() && t.limited.Err() != nil {
		// Cells that were stopped on their way look better than they are.
		t.cost = math.Inf(1)
	}
	t.scores = 1
	t.record("estimate")
}
