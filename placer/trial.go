package placer

import (
	"context"
	"math"
	"math/rand/v2"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/market"
)

const (
	// The price loop runs in so many batches. Between them, the cells follow the macros in a short, cool run.
	batches                 = 4
	followHeat, followSteps = 0.15, 30
	// The macros roam in the first batch. By the last, no cell will follow them, and they must stay where they are.
	firstStiffness, lastStiffness = 0.05, 30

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

func (t *trial) hasCells() bool { return len(t.Cells) > 0 }

func (t *trial) start() {
	t.layout = t.level.Scatter(t.rng)
	if t.Start == StartGiven {
		t.takeGivenPlaces()
	}
	if t.Start == StartAuto {
		t.melt(1, true)
	} else {
		t.layout, _ = t.placeCells(t.limited, t.solver, t.layout.Macros, t.rng.Uint64())
		t.record("start")
	}
	t.bid()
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

// melt places macros and clusters together, cooling from the given heat.
func (t *trial) melt(heat float32, undecided bool) {
	t.solver.Run(t.limited, t.layout, electro.Schedule{
		From: heat, Steps: int(heat * float32(t.steps)), MoveMacros: true, Slack: t.slack,
		Mirror: t.market.Mirrors, Undecided: undecided,
		Watch: func(step int) {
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
	t.bazaar.Open(t.rng)
	for batch := range batches {
		var stiffness float32
		if t.hasCells() {
			if batch > 0 || t.Start != StartAuto {
				t.solver.Run(t.limited, t.layout, electro.Schedule{From: followHeat, Steps: followSteps, MoveMacros: true, Slack: t.slack})
			}
			t.bazaar.SetRent(t.solver.Pressure())
			stiffness = firstStiffness * float32(math.Pow(lastStiffness/firstStiffness, float64(batch)/(batches-1)))
		} else {
			t.solver.AssignPorts(t.layout)
		}
		t.bazaar.Load(t.layout, stiffness)
		// The parts give the replay its frames.
		const parts = 4
		for part := batch * parts; part < (batch+1)*parts; part++ {
			t.bazaar.Run(t.limited, float32(part)/(batches*parts), float32(part+1)/(batches*parts))
			t.record("price loop")
		}
		if t.Record && batch == batches/2 {
			t.prices = t.bazaar.PriceMap(t.mapSize(priceMapSide))
		}
	}
}

// complete legalises the layout near where it is, if that can be done, and scores it.
func (t *trial) complete() {
	t.cost, _ = t.level.Length(t.layout)
	t.legalize(0)
}

// rescue packs the macros by all means, when no start could be made legal near where it ended.
func (t *trial) rescue(c *candidate) {
	t.candidate = *c
	t.legalize(1)
}

func (t *trial) legalize(patience int) {
	at, err := t.rules.Legalize(t.ctx, t.placements(t.layout.Macros), t.rng.Uint64(), patience)
	if err != nil {
		return
	}
	t.at, t.layout.Macros = at, t.poses(at)
	t.record("legalise")
	t.assess()
}

// assess scores a legal placement.
func (t *trial) assess() {
	t.layout, t.cost = t.placeCells(t.limited, t.solver, t.layout.Macros, t.rng.Uint64())
	if t.hasCells() && t.limited.Err() != nil {
		// Cells that were stopped on their way look better than they are.
		t.cost = math.Inf(1)
	}
	t.record("estimate")
}

// judge takes a result of the coarse level to the fine one.
func (t *trial) judge(c *candidate) {
	t.at, t.layout, t.history, t.prices = c.at, c.layout, c.history, c.prices
	t.assess()
	switch {
	case t.hasCells():
		t.coarseCost = c.cost
	case !t.skips("refine") && t.detail.steps != hastySteps:
		t.polish()
	}
}
