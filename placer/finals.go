package placer

import (
	"context"
	"math"

	"dualplace/placer/internal/electro"
)

const (
	// A finalist is fitted from this heat, with the least slack. A refit draws its heat and slack up to these.
	fittingHeat                   = 0.45
	leastRefitHeat, mostRefitHeat = 0.2, 0.5
	mostRefitSlack                = 0.4
	refitsAtOnce                  = 2

	// Out of time, the cells spread from their coarse clusters in a run this short.
	glanceHeat, glanceSteps = 0.45, 70
)

// choose fits the finalists to the fine level and judges them on the flat one. The best is then fitted to the cells
// as the judging found them, and judged again. Out of time, it only gives the first finalist a quick estimate.
func (s *search) choose(ctx, limited context.Context, finalists []*candidate) *candidate {
	judge := func(results []*candidate) []*candidate {
		return s.batch(ctx, limited, s.flat, len(results), func(t *trial, i int) { t.judge(results[i]) })
	}
	if s.hasCells() && !s.skips("fit") && limited.Err() == nil {
		finalists = s.batch(ctx, limited, s.fine, len(finalists), func(t *trial, i int) { t.fit(finalists[i]) })
	}
	if limited.Err() == nil {
		if best := judge(finalists)[0]; !math.IsInf(best.cost, 1) {
			for left := s.refits; left > 0 && limited.Err() == nil; left-- {
				refitted := s.batch(ctx, limited, s.fine, refitsAtOnce, func(t *trial, _ int) { t.refit(best) })
				best = ranked(append(judge(refitted), best))[0]
			}
			return best
		}
	}
	return s.batch(ctx, ctx, s.flat, 1, func(t *trial, _ int) { t.glance(finalists[0]) })[0]
}

// takeOver carries a result's placement and its replay to the trial's level.
func (t *trial) takeOver(c *candidate) { t.at, t.history, t.prices = c.at, c.history, c.prices }

// fit lets a result of the coarse level settle on the fine one, which sees the gaps between the macros.
func (t *trial) fit(c *candidate) {
	t.layout, t.slack = t.level.Split(c.layout, t.coarseOf, t.coarse.Bin(), t.rng), leastSlack
	t.settle(c, c.cost, fittingHeat)
}

// refit is fit for a result of the flat level.
func (t *trial) refit(c *candidate) {
	t.layout, t.slack = t.level.Join(c.layout, t.fineOf, t.rng), mostRefitSlack*t.rng.Float32()
	t.settle(c, c.coarseCost, leastRefitHeat+(mostRefitHeat-leastRefitHeat)*t.rng.Float32())
}

// settle melts the layout and makes it legal. If that fails, the parent's placement stands. Nothing is scored on the
// fine level, so the cost stays the coarse one.
func (t *trial) settle(parent *candidate, coarseCost float64, heat float32) {
	t.takeOver(parent)
	t.cost = coarseCost
	t.melt(heat, 0, false)
	if t.limited.Err() != nil || !t.legalize(0) {
		t.history = parent.history
	}
}

// judge takes a result to the flat level.
func (t *trial) judge(c *candidate) {
	t.takeOver(c)
	t.assess()
	switch {
	case t.hasCells():
		t.coarseCost = c.cost
	case !t.skips("refine"):
		t.polish()
	}
}

// glance is a quick and rougher stand-in for judge.
func (t *trial) glance(c *candidate) {
	t.takeOver(c)
	if !t.hasCells() {
		t.assess()
		return
	}
	coarse, _ := t.placeCells(t.ctx, electro.NewSolver(t.coarse), t.poses(t.at), 0)
	t.layout = t.flat.Split(t.fine.Split(coarse, t.coarseOf, t.coarse.Bin(), t.rng), t.fineOf, 0, t.rng)
	t.solver.Run(t.ctx, t.layout, electro.Schedule{From: glanceHeat, Steps: glanceSteps})
	t.cost = t.score(t.solver, t.layout)
	t.record("estimate")
}
