package search

import (
	"cmp"
	"context"
	"slices"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/problem"
)

// forecastsFor is how often Evaluate places the cells: twice at the default effort, and once more for each step above it.
// The wirelength of a small design varies most with the seed, and it is quick to place, so a design of up to 200 cells
// gets at least two to four forecasts.
func forecastsFor(effort, cells int) int {
	const cellsInAllForecasts, mostForFewCells = 400, 4
	byEffort := cmp.Or(effort, job.DefaultEffort) - 3
	return max(byEffort, min(cellsInAllForecasts/max(cells, 1), mostForFewCells), 1)
}

// Evaluate estimates one placement of a valid problem.
func Evaluate(ctx context.Context, p problem.Problem, at []geom.Placement, o job.Options) (estimate.Estimate, error) {
	if err := ctx.Err(); err != nil {
		return estimate.Estimate{}, err
	}
	p.Macros = slices.Clone(p.Macros)
	for i := range p.Macros {
		p.Macros[i].Fixed, p.Macros[i].At = true, at[i]
	}
	m := model.New(&p)
	attempts := estimate.Attempts{Count: forecastsFor(o.Effort, len(p.Cells)), Threads: job.Threads(o), Seed: o.Seed}
	estimator := estimate.New(m, model.NewLevels(m), !job.Skips(o, skip.Congestion))
	estimator.Fast = o.Effort == 1
	return estimator.Evaluate(ctx, attempts)
}
