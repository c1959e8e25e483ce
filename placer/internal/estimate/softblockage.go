package estimate

import (
	"context"
	"slices"

	"dualplace/placer/internal/room"
)

// crowding is for the room that macros take from the cells where they could stand on a soft blockage. Crowded cells
// have short wires, so it is steep: a tenth too little room doubles the wire.
func crowding(ctx context.Context, e *Estimator, p *placed) float64 {
	const steepness = 10
	if !slices.ContainsFunc(e.model.Problem.Obstacles, room.IsSoft) {
		return 0
	}
	_, share := room.ForCells(e.model.Problem).Shortage(e.model.Placements(p.layout.Macros))
	return steepness * share * wire(ctx, e, p)
}
