package search

import (
	"math"

	"dualplace/internal/skip"
)

const (
	// A finalist is fitted from this temperature, with the least discount. A refit draws both up to these.
	fittingTemperature         = 0.45
	coolestRefit, hottestRefit = 0.2, 0.5
	mostRefitDiscount          = 0.4
	refitsAtOnce               = 2
)

// fit is the stage that lets results of the coarse level settle on the fine one, which sees the gaps between the macros.
func fit(trials *runner, finalists []*candidate) []*candidate {
	levels := trials.design.levels
	if !trials.design.model.HasCells() || trials.clock.isUp() {
		return finalists
	}
	if finalists[0].banking != nil {
		return fitBanks(trials, finalists)
	}
	if trials.plan.skips(skip.Fit) {
		return tidyUnfitted(trials, finalists)
	}
	return trials.batch(levels.Fine, len(finalists), func(t *trial, i int) {
		// The last of several is the best once more, untidied, for floors on which a grid costs too much.
		c, tidying := finalists[i], trials.design.tidier != nil
		if tidying && i == len(finalists)-1 && i > 2 {
			c, tidying = finalists[0], false
		}
		t.tidying = tidying
		t.layout, t.wireDiscount = t.level.Split(c.layout, levels.CoarseOf, levels.Coarse.Bin(), t.rng), leastDiscount
		t.settle(c, c.cost, fittingTemperature)
	})
}

// choose is the stage that judges the finalists on the flat level. The best is then fitted to the cells as the judging
// found them, and judged again. Out of time, it takes the first finalist as it is.
func choose(trials *runner, finalists []*candidate) *candidate {
	levels := trials.design.levels
	judge := func(results []*candidate) []*candidate {
		return trials.batch(levels.Flat, len(results), func(t *trial, i int) { t.judge(results[i]) })
	}
	if trials.clock.isUp() {
		return finalists[0]
	}
	best := judge(finalists)[0]
	if math.IsInf(best.cost, 1) {
		return finalists[0]
	}
	for left := trials.plan.refits; left > 0 && best.banking == nil && !trials.clock.isUp(); left-- {
		refitted := trials.batch(levels.Fine, refitsAtOnce, func(t *trial, _ int) { t.refit(best) })
		if !trials.clock.isUp() {
			best = ranked(append(judge(refitted), best))[0]
		}
	}
	return best
}

// takeOver carries a result's placement and its replay to the trial's level.
func (t *trial) takeOver(c *candidate) {
	t.at, t.history, t.prices, t.banking = c.at, c.history, c.prices, c.banking
}

// refit fits a result of the flat level.
func (t *trial) refit(c *candidate) {
	t.layout, t.wireDiscount = t.level.Join(c.layout, t.design.levels.FineOf, t.rng), mostRefitDiscount*t.rng.Float32()
	t.tidying = t.design.tidier != nil
	t.settle(c, c.coarseCost, coolestRefit+(hottestRefit-coolestRefit)*t.rng.Float32())
}

// settle runs the cool end of a global placement and legalises it. If that fails, the parent's placement stands.
// Nothing is scored on the fine level, so the cost stays the coarse one.
func (t *trial) settle(parent *candidate, coarseCost float64, temperature float32) {
	t.takeOver(parent)
	t.cost = coarseCost
	t.placeGlobally(temperature, 0, false)
	if t.clock.isUp() || !t.legalizeTidily() {
		t.history = parent.history
		t.align(t.at)
	}
}

// judge takes a result to the flat level.
func (t *trial) judge(c *candidate) {
	t.takeOver(c)
	t.assess()
	switch {
	case t.hasCells():
		t.coarseCost = c.cost
		t.priceRaggedness()
	case !t.plan.skips(skip.Refine):
		t.polish()
	}
}
