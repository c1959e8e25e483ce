package search

import (
	"slices"

	"dualplace/placer/internal/banks"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/tidy"
	"dualplace/placer/internal/trial"
)

const (
	// Global placement of the cells around new banks starts at this temperature.
	bankingTemperature = 0.7
	// Banks are made from the best freePlacements results of the pool. Each later generation varies the recipes of the
	// best bankParents placements with banks.
	freePlacements, bankParents = 3, 2
)

// bank turns free placements, those with no banks, into banks. It tries random recipes (sets of packing parameters),
// and then varies the best. It leaves the pool unchanged if the style is not banks, if the design has no cells, or if
// no legal banks are found before the deadline.
func bank(r *trial.Runner, s *results) {
	p := r.Plan
	if p.Style != job.StyleBanks || !r.Model.HasCells() || r.Deadline.Passed() {
		return
	}
	r.Progress.Begin("banking")
	r.Progress.Expect(float64(p.Bankings + p.BankGenerations*p.BankChildren + (trial.FineWork+trial.FlatWork)*p.Finalists))
	planner := banks.NewPlanner(r.Model, r.Levels.Coarse.Netlist, tidy.Kinds(r.Model.Problem))
	free := trial.Best(s.pool, freePlacements)
	banked := r.Batch(r.Levels.Coarse, p.Bankings, func(t *trial.Trial, i int) {
		tryBanks(t, planner, free[i%len(free)], banks.NewRecipe(t.Random))
	})
	if banked[0].At == nil {
		return
	}
	for left := p.BankGenerations; left > 0 && !r.Deadline.Passed(); left-- {
		parents := trial.Best(banked, bankParents)
		children := r.Batch(r.Levels.Coarse, p.BankChildren, func(t *trial.Trial, i int) {
			parent := parents[i%len(parents)].Banking
			tryBanks(t, planner, parent.Free, parent.Recipe.Varied(t.Random))
		})
		banked = trial.Ranked(append(banked, children...))
	}
	s.setPool(banked)
}

// tryBanks packs the macros into arrays near where a free placement has them, and lets the cells follow.
func tryBanks(t *trial.Trial, planner *banks.Planner, free *trial.Candidate, recipe banks.Recipe) {
	plan := planner.Plan(t.Deadline.Soft, free.Layout, recipe, t.Random)
	if plan == nil {
		return
	}
	t.Layout, t.Trace = free.Layout.Clone(), free.Trace
	t.Banking = &trial.Banking{Free: free, Recipe: recipe, Plan: plan}
	if placeAmongBanks(t, plan.Slots, bankingTemperature) {
		t.Score()
		t.PenaliseRaggedness()
	}
}

// placeAmongBanks places the cells while the members of each bank exchange their slots, and legalises the result.
func placeAmongBanks(t *trial.Trial, slots []netlist.Pose, temperature float32) (legal bool) {
	t.Hold(slices.Clone(slots), nil, t.Banking.Plan.Families)
	t.PlaceGlobally(temperature, 0)
	return t.LegalizeInLine()
}

// fitBanks fits one finalist whose slots must stay where they are.
func fitBanks(t *trial.Trial, finalist *trial.Candidate) {
	t.Inherit(finalist)
	t.Layout = t.Level.Split(finalist.Layout, t.Levels.CoarseOf, t.Levels.Coarse.Bin(), t.Random)
	t.Cost = finalist.Cost
	if !placeAmongBanks(t, finalist.Layout.Macros, fittingTemperature) {
		t.Trace = finalist.Trace
	}
}

// bankNumbers has the number of the array of each of the problem's macros. It is nil for a placement with no banks.
func bankNumbers(d *trial.Design, c *trial.Candidate) []int {
	if c.Banking == nil {
		return nil
	}
	numbers := make([]int, len(c.At))
	for k, number := range c.Banking.Plan.Numbers(d.Model.Poses(c.At)) {
		numbers[d.Model.Movable[k]] = number
	}
	return numbers
}
