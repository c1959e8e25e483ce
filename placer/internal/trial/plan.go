package trial

import (
	"cmp"
	"math"
	"slices"

	"dualplace/internal/skip"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/problem"
)

// RefitsAtOnce is the number of trials in one round of refitting: one for each of two threads.
const RefitsAtOnce = 2

// extraRefits bounds the rounds that a winner gets beyond the planned ones.
const extraRefits = 2

// cellsInAllForecasts bounds the finalists beyond the planned ones: a forecast takes time in proportion to the cells.
// Fitting one macro takes about as long as forecasting cellsInMacro cells.
const cellsInAllForecasts, cellsInMacro = 200_000, 100

// Plan is the Options with every open choice made. It depends on the design and the effort, never on the machine.
type Plan struct {
	job.Options
	Market market.Config
	// A search has Starts, or up to MostStarts if their scores scatter. Up to Finalists of them get a forecast, or up to
	// MostFinalists if the forecasts scatter.
	Starts, MostStarts, Finalists, MostFinalists int
	// The winner is refitted in Refits rounds, and in up to MostRefits while they gain.
	Refits, MostRefits int
	// With StyleBanks, Bankings trials make banks from random recipes. Then come BankGenerations rounds, each of
	// BankChildren trials that vary the best recipes.
	Bankings, BankGenerations, BankChildren int
	// Steps is the length of a global placement from temperature 1 to 0.
	Steps int
}

// NewPlan takes valid options.
func NewPlan(o job.Options, m *model.Model) *Plan {
	o.Effort = cmp.Or(o.Effort, job.DefaultEffort)
	if o.Start == "" || o.Start == job.StartKept {
		o.Start = job.StartAuto // Package keep has its own starts.
	}
	p := &Plan{Options: o}
	p.Market = market.Config{Candidates: 8, Rise: 0.2, RiseGrowth: 8, Swaps: 0.5, Mirrors: true, Grid: priceGridSide(m)}
	if m.HasCells() {
		p.planWithCells(m)
	} else {
		p.planWithoutCells(len(m.Movable))
	}
	if o.Start == job.StartRandom {
		p.Market.Reach = 0 // no bound on a step
	}
	p.override(o.Algorithm)
	return p
}

// Skips reports whether the user has left out a part of the algorithm.
func (p *Plan) Skips(part string) bool { return job.Skips(p.Options, part) }

// scaled is a count at the default effort, taken to the plan's. Each step of effort multiplies it by 2^power. The powers
// are chosen so that a step about doubles the whole work.
func (p *Plan) scaled(count, power float64) int {
	steps := float64(p.Effort - job.DefaultEffort)
	return max(int(math.Round(count*math.Pow(2, power*steps))), 1)
}

// planWithoutCells leaves nearly all the work to the price loop. docs/algorithm.md has a table of its constants.
func (p *Plan) planWithoutCells(macros int) {
	// A start takes time in proportion to the macros, so few macros get more starts.
	const macrosInAllStarts, fewestStarts, mostStarts = 1200, 4, 32
	p.Starts = p.scaled(min(max(macrosInAllStarts/float64(macros), fewestStarts), mostStarts), 0.5)
	p.Finalists = 2
	p.Steps = 1000
	p.Market.Rounds = p.scaled(1200, 0.5)
	p.Market.Inflation, p.Market.Reach = 40, 4
	p.Market.FirstPenalty, p.Market.LastPenalty = 0.5, 30
}

func (p *Plan) planWithCells(m *model.Model) {
	breadth := searchBreadth(len(m.Movable))
	// A few slow starts end better than many quick ones. Trials come in pairs, for two threads.
	p.Starts = p.scaled(2*math.Round(3+0.3*breadth), 0.75)
	p.Steps = 500
	p.Finalists = p.scaled(4, 0.6)
	p.Refits = max(usualRefits(m.Problem, breadth)+p.Effort-job.DefaultEffort, 0)
	// Timed scores scatter so much that a gain says little, so they get no extra rounds.
	p.MostRefits = p.Refits
	if p.Refits > 0 && m.Problem.Timing == nil {
		p.MostRefits += extraRefits
	}
	if m.Problem.Timing != nil {
		p.Starts += p.scaled(4, 0.85)
		p.Finalists += p.scaled(2, 0.6)
	}
	// A low effort asks for a quick answer, not for a sure one.
	if p.Effort >= job.DefaultEffort-1 {
		p.MostStarts = 3 * p.Starts
		p.MostFinalists = p.scaled(cellsInAllForecasts/float64(max(len(m.Problem.Cells), cellsInMacro*len(m.Movable))), 0.6)
		if m.Problem.Timing != nil {
			// A timed start costs several times as much.
			p.MostStarts = p.Starts + p.Starts/3
		}
	}
	if p.Style == job.StyleBanks {
		p.Bankings = p.Starts
		p.BankGenerations = p.scaled(0.3*breadth, 0.7) + 1
		p.BankChildren = p.scaled(4, 0.4)
		p.Starts, p.MostStarts, p.MostFinalists = (p.Starts+1)/2, 0, 0
	}
	p.Market.Rounds = 40
	p.Market.Inflation, p.Market.Reach = 15, 1
	p.Market.FirstPenalty, p.Market.LastPenalty = 1, 100
}

// searchBreadth says how many trials a design deserves, on a scale up to 7.
// More macros have more arrangements, so it grows with their logarithm up to 128 macros.
// Past 256 a trial is expensive and changes ever less of the whole, so it falls again, and the time stays about linear.
func searchBreadth(macros int) float64 {
	const peak, plateauEnd = 128, 256
	count := float64(macros)
	return math.Log2(min(count, peak, peak*(plateauEnd/count)*(plateauEnd/count)) + 1)
}

// usualRefits is 1 where only a forecast shows what the macros should do: where free IO pins go, which paths are late, or
// which pockets the cells reach in a field of more than about sixty macros.
func usualRefits(p *problem.Problem, breadth float64) int {
	const fieldBreadth = 6
	hasFreePins := slices.ContainsFunc(p.Terminals, func(t problem.Terminal) bool { return t.Free })
	if hasFreePins || p.Timing != nil || breadth >= fieldBreadth {
		return 1
	}
	return 0
}

// priceGridSide is the power of two, from 16 to 512, that gives about eight price cells along the side of the mean macro.
func priceGridSide(m *model.Model) int {
	const cellsAlongMacro, leastPower, mostPower = 8, 4, 9
	cells := float64(cellsAlongMacro * max(m.Floor.Size.X, m.Floor.Size.Y) / m.Floor.MacroSide())
	return 1 << min(max(int(math.Round(math.Log2(cells))), leastPower), mostPower)
}

// override replaces the planned values with those that the user gave in the `algorithm` settings.
func (p *Plan) override(a job.Algorithm) {
	c := &p.Market
	c.Model = job.NetModels[a.NetModel]
	c.Circumference = a.Penalty == "circumference"
	c.Grid = cmp.Or(a.Grid, c.Grid)
	c.Candidates = cmp.Or(a.Candidates, c.Candidates)
	c.Rounds = cmp.Or(a.Rounds, c.Rounds)
	c.Inflation = max(cmp.Or(float32(a.Inflation), c.Inflation), 0)
	if a.Starts > 0 {
		p.Starts, p.MostStarts = a.Starts, 0
	}
	for _, part := range a.Skip {
		switch part {
		case skip.Prices:
			c.Rise = 0
		case skip.Swaps:
			c.Swaps = 0
		case skip.Mirrors:
			c.Mirrors = false
		case skip.Fit:
			p.Refits, p.MostRefits = 0, 0
		case skip.Choose:
			p.Finalists, p.MostFinalists = 1, 0
		}
	}
}
