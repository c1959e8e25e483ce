package placer

import (
	"context"
	"time"

	"dualplace/placer/internal/fuse"
	"dualplace/placer/internal/room"
	"dualplace/placer/internal/search"
)

// scoutingShare is the part of the time limit that the choice of mirrors within rigid groups may take.
const scoutingShare = 4

// placeTied places a problem that has ties.
func placeTied(ctx context.Context, p *Problem, o Options, began time.Time) (Result, error) {
	groups := fuse.Tied(p)
	keepMirrors := func() bool { return o.Start == StartKept && fuse.KeepMirrors(p, groups) }
	if blurred := fuse.Blurred(p, groups); blurred != nil && !keepMirrors() {
		quick := Options{Effort: 1, Seed: o.Seed, Threads: o.Threads, Start: o.Start, TimeLimit: o.TimeLimit / scoutingShare}
		quick.Algorithm.Skip = o.Algorithm.Skip
		scouted, err := placeFused(ctx, fuse.New(blurred, groups), quick, began)
		if err != nil {
			return Result{}, err
		}
		fuse.ChooseMirrors(p, groups, scouted.Macros, scouted.Estimate.Cells)
		keepMirrors()
	}
	return placeFused(ctx, fuse.New(p, groups), o, began)
}

func placeFused(ctx context.Context, fused *fuse.Fused, o Options, began time.Time) (Result, error) {
	if err := room.Check(fused.Problem); err != nil {
		return Result{}, err
	}
	result, err := search.Run(ctx, fused.Problem, o, began)
	if err == nil {
		result, err = search.MakeRoomForCells(ctx, fused.Problem, o, began, result)
	}
	if err != nil {
		return Result{}, err
	}
	result.Macros = fused.Split(result.Macros)
	for k := 0; result.Replay != nil && k < len(result.Replay.Frames); k++ {
		result.Replay.Frames[k].Macros = fused.Split(result.Replay.Frames[k].Macros)
	}
	return result, nil
}
