package search

import (
	"slices"

	"dualplace/internal/skip"
	"dualplace/placer/internal/banks"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/tidy"
)

const (
	// The cells find their places among new banks from this temperature.
	bankingTemperature = 0.7
	// The banks follow so many of the free placements.
	freeModels = 3
)

// banking is how a candidate came by its banks.
type banking struct {
	free   *candidate
	recipe banks.Recipe
	plan   *banks.Plan
}

// bank is the stage that turns free placements into banks. It tries recipes, and then varies the best.
// The pool stays as it is in the free style, with no cells to make room for, and where no banks fit in time.
func bank(trials *runner, pool []*candidate) []*candidate {
	d, p := trials.design, trials.plan
	if p.Style != StyleBanks || !d.model.HasCells() || trials.clock.isUp() {
		return pool
	}
	trials.progress.begin("banking")
	trials.progress.expect(float64(p.bankings + p.bankGenerations*p.children + (fineWork+flatWork)*p.finalists))
	planner := banks.NewPlanner(d.model, d.levels.Coarse.Netlist, tidy.Kinds(d.model.Problem))
	free := elite(pool, freeModels)
	banked := trials.batch(d.levels.Coarse, p.bankings, func(t *trial, i int) { t.bank(planner, free[i%len(free)], banks.NewRecipe(t.rng)) })
	if banked[0].at == nil {
		return pool
	}
	for left := p.bankGenerations; left > 0 && !trials.clock.isUp(); left-- {
		parents := elite(banked, 2)
		banked = ranked(append(banked, trials.batch(d.levels.Coarse, p.children, func(t *trial, i int) {
			parent := parents[i%len(parents)].banking
			t.bank(planner, parent.free, parent.recipe.Varied(t.rng))
		})...))
	}
	return banked
}

// bank packs the macros into arrays near where a free placement has them, and lets the cells follow.
func (t *trial) bank(planner *banks.Planner, free *candidate, recipe banks.Recipe) {
	plan := planner.Plan(t.clock.limited, free.layout, recipe, t.rng)
	if plan == nil {
		return
	}
	t.layout, t.history, t.prices, t.banking = free.layout.Clone(), free.history, free.prices, &banking{free, recipe, plan}
	if t.reseat(slices.Clone(plan.Slots), bankingTemperature) {
		t.assess()
		t.priceRaggedness()
	}
}

// reseat cools the cells among the banks, whose members trade seats meanwhile, and legalises the result.
func (t *trial) reseat(seats []netlist.Pose, temperature float32) bool {
	t.families = t.banking.plan.Families
	t.pin(seats, nil)
	t.placeGlobally(temperature, 0, false)
	target := t.design.model.Placements(t.layout.Macros)
	if !t.legalize(0) {
		return false
	}
	t.align(target)
	return true
}

// fitBanks is the stage fit for banks: their seats stay.
func fitBanks(trials *runner, finalists []*candidate) []*candidate {
	levels := trials.design.levels
	if trials.plan.skips(skip.Fit) {
		return finalists
	}
	return trials.batch(levels.Fine, len(finalists), func(t *trial, i int) {
		c := finalists[i]
		t.takeOver(c)
		t.layout, t.cost = t.level.Split(c.layout, levels.CoarseOf, levels.Coarse.Bin(), t.rng), c.cost
		if !t.reseat(slices.Clone(c.layout.Macros), fittingTemperature) {
			t.history = c.history
		}
	})
}

// banksOf numbers the array of each of the problem's macros. It is nil for a placement that has no banks.
func banksOf(d *design, c *candidate) []int {
	if c.banking == nil {
		return nil
	}
	numbers := make([]int, len(c.at))
	for k, number := range c.banking.plan.Numbers(d.model.Poses(c.at)) {
		numbers[d.model.Movable[k]] = number
	}
	return numbers
}
