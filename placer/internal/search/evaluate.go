package search

import (
	"cmp"
	"context"
	"slices"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/problem"
)

// Chance moves the wire of few cells most, and they are quick to place. So they are placed again, up to so many times,
// while that makes no more than so many cells in all.
const mostRepeats, repeatedCells = 4, 400

// Evaluate estimates one placement of a valid problem.
func Evaluate(ctx context.Context, p problem.Problem, at []geom.Placement, o Options) (estimate.Estimate, error) {
	if err := ctx.Err(); err != nil {
		return estimate.Estimate{}, err
	}
	p.Macros = slices.Clone(p.Macros)
	for i := range p.Macros {
		p.Macros[i].Fixed, p.Macros[i].At = true, at[i]
	}
	m := model.New(&p)
	count := max(cmp.Or(o.Effort, DefaultEffort)-3, min(repeatedCells/max(len(p.Cells), 1), mostRepeats), 1)
	attempts := estimate.Attempts{Count: count, Threads: o.threads(), Seed: o.Seed}
	return estimate.New(m, model.NewLevels(m), !o.skips(skip.Congestion)).Evaluate(ctx, attempts)
}
