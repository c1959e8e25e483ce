package search

import (
	"cmp"
	"math"
	"slices"

	"dualplace/internal/skip"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/problem"
)

// plan is the Options with every open choice made. It depends on the design and the effort, never on the machine.
type plan struct {
	Options
	market market.Config
	// A run has starts, then generations of so many children each, then finalists, and then refits of the best.
	starts, generations, children, finalists, refits int
	// Banks come between the generations and the finalists: so many bankings, and generations of their own.
	bankings, bankGenerations int
	// steps is the length of an electrostatic run from temperature 1 to 0.
	steps int
}

func newPlan(o Options, m *model.Model) *plan {
	o.Effort, o.Start = cmp.Or(o.Effort, DefaultEffort), cmp.Or(o.Start, StartAuto)
	if o.Start == StartKept {
		o.Start = StartAuto // for a design in which no macro has a place to keep
	}
	// Each step of effort about doubles the work; power is a count's part in that.
	scaled := func(count, power float64) int {
		return max(int(math.Round(count*math.Pow(2, power*float64(o.Effort-DefaultEffort)))), 1)
	}
	p := &plan{Options: o}
	p.market = market.Config{Candidates: 8, Rise: 0.2, RiseGrowth: 8, Swaps: 0.5, Mirrors: true}
	if !m.HasCells() {
		// The price loop does all the work. Few macros are cheap, so they get more starts.
		p.starts, p.finalists, p.steps = scaled(min(max(1200/float64(len(m.Movable)), 4), 32), 0.5), 2, 1000
		p.market.Rounds, p.market.Inflation, p.market.Reach = scaled(1200, 0.5), 40, 4
		p.market.FirstPenalty, p.market.LastPenalty = 0.5, 30
	} else {
		// More macros have more arrangements, and get a longer search. Past a few hundred, a trial is dear and
		// changes ever less of the whole, so the search shortens again and the time stays about linear.
		macros := float64(len(m.Movable))
		breadth := math.Log2(min(macros, 128, 128*(256/macros)*(256/macros)) + 1)
		// A few slow starts end better than many quick ones. Trials come in pairs, for two threads.
		p.starts, p.steps = scaled(2*math.Round(4+0.3*breadth), 0.85), 500
		p.generations, p.children = scaled(0.3*breadth, 0.7), scaled(4, 0.4)
		// Few cells are quick to judge, so they get more finalists.
		pairs := math.Round(min(max(500/math.Sqrt(float64(len(m.Problem.Cells))), 2), 3))
		p.finalists = scaled(2*pairs, 0.6)
		// Only a forecast shows where free IO pins go, which paths are late, and which pockets of a field of macros the
		// cells reach. A refit is how macros learn of it.
		refits := int(breadth / 6)
		if slices.ContainsFunc(m.Problem.Terminals, func(t problem.Terminal) bool { return t.Free }) || m.Problem.Timing != nil {
			refits = 1
		}
		p.refits = max(o.Effort-DefaultEffort+refits, 0)
		if m.Problem.Timing != nil {
			p.starts, p.finalists = p.starts+scaled(4, 0.85), p.finalists+scaled(2, 0.6)
		}
		if o.Style == StyleBanks {
			p.bankings, p.bankGenerations = p.starts, p.generations+1
			p.starts, p.generations = (p.starts+1)/2, 0
		}
		p.market.Rounds, p.market.Inflation, p.market.Reach = 40, 15, 1
		p.market.FirstPenalty, p.market.LastPenalty = 1, 100
	}
	if o.Start == StartRandom {
		p.market.Reach = 0
	}
	// About eight price cells along the side of the mean macro.
	cells := float64(8 * max(m.Floor.Size.X, m.Floor.Size.Y) / m.Floor.MacroSide())
	p.market.Grid = 1 << min(max(int(math.Round(math.Log2(cells))), 4), 9)
	p.override(o.Algorithm)
	return p
}

// override applies a researcher's choices.
func (p *plan) override(a Algorithm) {
	c := &p.market
	c.Model, c.Circumference = netModels[a.NetModel], a.Penalty == "circumference"
	c.Grid, c.Candidates, c.Rounds = cmp.Or(a.Grid, c.Grid), cmp.Or(a.Candidates, c.Candidates), cmp.Or(a.Rounds, c.Rounds)
	c.Inflation = max(cmp.Or(float32(a.Inflation), c.Inflation), 0)
	p.starts = cmp.Or(a.Starts, p.starts)
	for _, part := range a.Skip {
		switch part {
		case skip.Prices:
			c.Rise = 0
		case skip.Swaps:
			c.Swaps = 0
		case skip.Mirrors:
			c.Mirrors = false
		case skip.Refine:
			p.generations = 0
		case skip.Fit:
			p.refits = 0
		case skip.Choose:
			p.finalists = 1
		}
	}
}
