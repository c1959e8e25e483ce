package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"dualplace/internal/parallel"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/market"
)

// For the progress meter, trials on these levels are as much work as so many on the coarse one.
const fineWork, flatWork = 4, 12

// clock says when to stop. All work stops when limited ends, but that for the first legal placement, which has until
// needed does.
type clock struct{ needed, limited context.Context }

func newClock(ctx context.Context, began time.Time, limit time.Duration) (clock, context.CancelFunc) {
	if limit == 0 {
		return clock{ctx, ctx}, func() {}
	}
	limited, stop := context.WithDeadline(ctx, began.Add(limit))
	return clock{ctx, limited}, stop
}

// secure says that there is a legal placement to fall back on.
func (c *clock) secure() { c.needed = c.limited }

func (c *clock) isUp() bool { return c.limited.Err() != nil }

// workspace is what one thread needs for trials on one level.
type workspace struct {
	solver *electro.Solver
	market *market.Market
	// arcs is nil where there is no timing.
	arcs *estimate.ArcPrices
}

// runner runs trials in batches. Each trial has a generator of its own and reads only the results of earlier
// batches, so the outcome does not depend on the number of threads.
type runner struct {
	design     *design
	plan       *plan
	clock      clock
	progress   *meter
	workspaces []workspace
	trials     uint64
}

func newRunner(d *design, p *plan, c clock, progress *meter) *runner {
	progress.total = float64(p.starts + p.generations*p.children + 2*fineWork + (fineWork+flatWork)*(p.finalists+p.refits*refitsAtOnce))
	progress.add(2 * fineWork)
	threads := min(p.threads(), max(p.starts, p.children, p.finalists, refitsAtOnce))
	return &runner{design: d, plan: p, clock: c, progress: progress, workspaces: make([]workspace, threads)}
}

// batch runs count trials on a level and ranks their results. Once time is up, only the first is still begun,
// and no result is trusted.
func (r *runner) batch(level *electro.System, count int, play func(t *trial, index int)) []*candidate {
	results := make([]*candidate, count)
	parallel.Each(len(r.workspaces), count, func(thread, i int) {
		if i > 0 && r.clock.isUp() {
			return
		}
		t := r.newTrial(thread, level, r.trials+uint64(i))
		play(t, i)
		t.dropArcPrices()
		result := t.candidate
		if r.clock.isUp() {
			result.cost, result.overflow = math.Inf(1), math.Inf(1)
		}
		results[i] = &result
		r.progress.add(r.workOn(level))
	})
	r.trials += uint64(count)
	return ranked(slices.DeleteFunc(results, func(c *candidate) bool { return c == nil }))
}

func (r *runner) newTrial(thread int, level *electro.System, number uint64) *trial {
	w := &r.workspaces[thread]
	if w.solver == nil || w.solver.System != level {
		*w = workspace{electro.NewSolver(level), market.New(level.Netlist, r.plan.market), r.design.estimator.NewArcPrices(level)}
	}
	t := &trial{
		design: r.design, plan: r.plan, clock: r.clock, solver: w.solver, market: w.market, arcs: w.arcs,
		rng: rand.New(rand.NewPCG(r.plan.Seed, number)), candidate: candidate{level: level, family: number},
	}
	t.wireDiscount = leastDiscount + (mostDiscount-leastDiscount)*t.rng.Float32()
	t.market.Open(t.rng)
	if t.arcs != nil {
		t.arcs.Forget()
	}
	return t
}

func (r *runner) workOn(level *electro.System) float64 {
	switch level {
	case r.design.levels.Fine:
		return fineWork
	case r.design.levels.Flat:
		return flatWork
	}
	return 1
}
