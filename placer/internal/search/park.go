package search

import (
	"context"
	"slices"
	"time"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/keep"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/room"
)

const (
	// The shortage is the area that the cells lack. Macros are parked, that is fixed on soft blockages, only if that
	// reduces the shortage to this share or less.
	mostShortageLeft = 0.9
	// The second search may raise that shortage again by this factor.
	shortageTolerance = 1.1
)

// MakeRoomForCells mends a result of Run whose macros crowd the cells while soft blockages stand empty. Global placement
// cannot find that cure, since such a blockage repels macros as it does cells. So some macros are fixed on the
// blockages, and the others placed again.
func MakeRoomForCells(ctx context.Context, p *problem.Problem, o job.Options, began time.Time, first job.Result) (job.Result, error) {
	cells := room.ForCells(p)
	shortage, _ := cells.Shortage(first.Macros)
	if shortage == 0 || job.Skips(o, skip.Cells) || keep.Applies(p, o) {
		return first, nil
	}
	target, parked := cells.Park(first.Macros)
	at, err := legal.NewFloor(p).Legalize(ctx, target, o.Seed, 0)
	if err != nil {
		return first, ctx.Err()
	}
	left, _ := cells.Shortage(at)
	if left > mostShortageLeft*shortage {
		return first, nil
	}
	rest := *p
	rest.Macros = slices.Clone(p.Macros)
	o.Progress = nil
	for _, i := range parked {
		rest.Macros[i].Fixed, rest.Macros[i].At = true, at[i]
	}
	var second *job.Result
	if slices.ContainsFunc(rest.Macros, func(m problem.Macro) bool { return !m.Fixed }) {
		if result, err := Run(ctx, &rest, o, began); err == nil {
			if still, _ := cells.Shortage(result.Macros); still <= shortageTolerance*left {
				second = &result
			}
		}
	}
	if second != nil && !second.TimedOut {
		return *second, nil
	}
	moved, err := withMacrosAt(ctx, p, o, first, at)
	if second == nil || err != nil {
		return moved, err
	}
	// A search that had little time left may be worse than the first, with only the parked macros moved.
	*second, err = withMacrosAt(ctx, p, o, *second, second.Macros)
	if err != nil {
		return job.Result{}, err
	}
	moved.TimedOut = true
	if second.Estimate.Score < moved.Estimate.Score {
		return *second, nil
	}
	return moved, nil
}

// withMacrosAt is a result whose macros have been moved, with a quick estimate.
func withMacrosAt(ctx context.Context, p *problem.Problem, o job.Options, result job.Result, at []geom.Placement) (_ job.Result, err error) {
	o.Effort, result.Macros = 1, at
	result.Estimate, err = Evaluate(ctx, *p, at, o)
	if result.Replay != nil {
		last := result.Replay.Frames[len(result.Replay.Frames)-1]
		last.Macros = at
		result.Replay.Frames = append(result.Replay.Frames, last)
	}
	return result, err
}
