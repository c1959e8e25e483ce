package search

import (
	"context"
	"slices"
	"time"

	"dualplace/internal/skip"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/room"
)

// MakeRoomForCells mends a result of Run whose macros crowd the cells while soft blockages stand empty. Global placement
// cannot find that cure, since such a blockage repels macros as it does cells. So some macros are fixed on the
// blockages, and the others placed again.
func MakeRoomForCells(ctx context.Context, p *problem.Problem, o Options, began time.Time, first Result) (Result, error) {
	cells := room.ForCells(p)
	shortage, _ := cells.Shortage(first.Macros)
	if shortage == 0 || o.skips(skip.Cells) || keeps(p, o) {
		return first, nil
	}
	target, parked := cells.Park(first.Macros)
	at, err := legal.NewFloor(p).Legalize(ctx, target, o.Seed, 0)
	if err != nil {
		return first, ctx.Err()
	}
	left, _ := cells.Shortage(at)
	if left > 0.9*shortage {
		return first, nil
	}
	rest := *p
	rest.Macros, o.Progress = slices.Clone(p.Macros), nil
	for _, i := range parked {
		rest.Macros[i].Fixed, rest.Macros[i].At = true, at[i]
	}
	if slices.ContainsFunc(rest.Macros, func(m problem.Macro) bool { return !m.Fixed }) {
		if second, err := Run(ctx, &rest, o, began); err == nil {
			if still, _ := cells.Shortage(second.Macros); still <= 1.1*left {
				return second, nil
			}
		}
	}
	o.Effort, first.Macros = 1, at
	first.Estimate, err = Evaluate(ctx, *p, at, o)
	if first.Replay != nil {
		last := first.Replay.Frames[len(first.Replay.Frames)-1]
		last.Macros = at
		first.Replay.Frames = append(first.Replay.Frames, last)
	}
	return first, err
}
