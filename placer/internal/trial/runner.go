package trial

import (
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/internal/parallel"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/market"
)

// Runner runs trials in batches. Each trial has a random generator of its own and reads only the results of earlier
// batches, so the outcome does not depend on the number of threads.
type Runner struct {
	*Design
	Plan     *Plan
	Deadline Deadline
	Progress *Progress

	workspaces []workspace
	// begun counts the trials of all batches so far. A trial's number seeds its generator.
	begun uint64
}

// workspace is what one thread needs for trials on one level.
type workspace struct {
	solver *electro.Solver
	market *market.Market
	// arcs has the Lagrange multipliers of the timing arcs. It is nil where there is no timing.
	arcs *estimate.ArcPrices
}

// NewRunner tells progress of the plan's work, and that the clustering is done.
func NewRunner(d *Design, p *Plan, deadline Deadline, progress *Progress) *Runner {
	const clusteringWork = 2 * FineWork
	forecasts := p.Finalists + p.Refits*RefitsAtOnce
	progress.total = float64(clusteringWork + p.Starts + (FineWork+FlatWork)*forecasts)
	progress.add(clusteringWork)
	threads := min(job.Threads(p.Options), max(p.Starts, p.BankChildren, p.Finalists, RefitsAtOnce))
	return &Runner{Design: d, Plan: p, Deadline: deadline, Progress: progress, workspaces: make([]workspace, threads)}
}

// Batch runs count trials on a level, and returns their results ranked. Once the deadline has passed, only the first
// trial is still begun, and every result gets an infinite cost, since a forecast that was cut short looks too good.
func (r *Runner) Batch(level *electro.System, count int, run func(t *Trial, index int)) []*Candidate {
	results := make([]*Candidate, count)
	parallel.Each(len(r.workspaces), count, func(thread, i int) {
		if i > 0 && r.Deadline.Passed() {
			return
		}
		t := r.newTrial(thread, level, r.begun+uint64(i))
		run(t, i)
		t.dropArcPrices()
		result := t.Candidate
		if r.Deadline.Passed() {
			result.Cost, result.Overflow = math.Inf(1), math.Inf(1)
		}
		results[i] = &result
		r.Progress.add(r.workOn(level))
	})
	r.begun += uint64(count)
	return Ranked(slices.DeleteFunc(results, func(c *Candidate) bool { return c == nil }))
}

// One is a Batch of a single trial.
func (r *Runner) One(level *electro.System, run func(t *Trial)) *Candidate {
	return r.Batch(level, 1, func(t *Trial, _ int) { run(t) })[0]
}

func (r *Runner) newTrial(thread int, level *electro.System, number uint64) *Trial {
	w := &r.workspaces[thread]
	if w.solver == nil || w.solver.System != level {
		*w = workspace{electro.NewSolver(level), market.New(level.Netlist, r.Plan.Market), r.Estimator.NewArcPrices(level)}
	}
	t := &Trial{
		Candidate: Candidate{Level: level, Family: number},
		Design:    r.Design, Plan: r.Plan, Deadline: r.Deadline,
		Solver: w.solver, Market: w.market, arcs: w.arcs,
		Random: rand.New(rand.NewPCG(r.Plan.Seed, number)),
	}
	t.WireDiscount = leastDiscount + (mostDiscount-leastDiscount)*t.Random.Float32()
	t.Market.Open(t.Random)
	if t.arcs != nil {
		t.arcs.Forget()
	}
	return t
}

func (r *Runner) workOn(level *electro.System) float64 {
	switch level {
	case r.Levels.Fine:
		return FineWork
	case r.Levels.Flat:
		return FlatWork
	}
	return 1
}
