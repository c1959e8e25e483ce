package estimate

import (
	"context"
	"slices"

	"dualplace/placer/internal/room"
)

// softBlockageCost penalises macros that take area which the cells need, when they could stand on a soft blockage
// instead. Overfilled cells have short wires, so the penalty must be steep: a shortage of 10% doubles the
// wirelength.
func softBlockageCost(ctx context.Context, e *Estimator, p *scoredLayout) float64 {
	const steepness = 10
	if !slices.ContainsFunc(e.model.Problem.Obstacles, room.IsSoft) {
		return 0
	}
	_, share := room.ForCells(e.model.Problem).Shortage(e.model.Placements(p.layout.Macros))
	return steepness * share * wirelength(ctx, e, p)
}
