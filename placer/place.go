package placer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"dualplace/internal/skip"
	"dualplace/internal/usual"
	"dualplace/placer/geom"
	"dualplace/placer/internal/fuse"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/keep"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/room"
	"dualplace/placer/internal/search"
	"dualplace/placer/internal/timing"
)

// Place finds a legal placement with short wires. It never returns an illegal one: if it finds none, the error wraps
// ErrCannotFit or ErrNotFound. If ctx ends first, it returns the context's error.
func Place(ctx context.Context, p Problem, o Options) (Result, error) {
	began := time.Now()
	if err := errors.Join(problem.Validate(&p), job.Validate(o)); err != nil {
		return Result{}, err
	}
	if !slices.ContainsFunc(p.Macros, func(m Macro) bool { return !m.Fixed }) {
		at := make([]geom.Placement, len(p.Macros))
		for i, macro := range p.Macros {
			at[i] = macro.At
		}
		estimate, err := Evaluate(ctx, p, at, o)
		return Result{Macros: at, Estimate: estimate}, err
	}
	if p.Rows == nil {
		// The caller has not asked for rows between the macros, so they must not be why nothing fits.
		withRows := p
		withRows.Rows = &Rows{Margin: cmp.Or(p.Channels.RowMargin.Y, usual.RowMargin*p.UnitsPerMicron), Keep: usual.KeptRows}
		if room.KeepingRows(&withRows) != nil {
			if result, err := place(ctx, &withRows, o, began); !errors.Is(err, ErrCannotFit) && !errors.Is(err, ErrNotFound) {
				return result, err
			}
		}
	}
	return place(ctx, &p, o, began)
}

// place transforms the problem in a fixed order, searches, and undoes the transformations in the result: buffers are
// taken out of the netlist, halos are made higher to keep rows between macros, and each rigid group is fused into one
// macro. began is when Place was called.
func place(ctx context.Context, p *Problem, o Options, began time.Time) (Result, error) {
	unbuffered := timing.Dissolve(p)
	groups, mirrorsTimedOut, err := rigidGroups(ctx, unbuffered.Problem, o, began)
	if err != nil {
		return Result{}, err
	}
	fused := fuse.New(unbuffered.Problem, groups)
	if higherHalos := room.KeepingRows(unbuffered.Problem); higherHalos != nil {
		if withRows := fuse.New(higherHalos, groups); !keep.MustMove(withRows.Problem, o) {
			fused = withRows
		}
	}
	result, err := placeFused(ctx, fused, o, began)
	if err != nil {
		return Result{}, err
	}
	result.TimedOut = result.TimedOut || mirrorsTimedOut
	if job.Skips(o, skip.Estimate) {
		result.Estimate = Estimate{Fill: room.ForCells(p).Fill(result.Macros)}
		return result, nil
	}
	// The search's own score is biased: it may have seen other halos or no cells, and it chose the lowest of many noisy
	// estimates.
	o.Effort = 1
	result.Estimate, err = Evaluate(ctx, *p, result.Macros, o)
	if err != nil {
		return Result{}, err
	}
	return result, nil
}

// placeFused searches, moves macros if the cells have too little room, and splits the rigid groups again.
func placeFused(ctx context.Context, fused *fuse.Fused, o Options, began time.Time) (Result, error) {
	if err := room.Check(fused.Problem); err != nil {
		return Result{}, err
	}
	result, err := search.Run(ctx, fused.Problem, o, began)
	if errors.Is(err, ErrNotFound) {
		return Result{}, fmt.Errorf("%w. %s", err, room.LargestMacro(fused.Problem))
	}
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

// Evaluate estimates the quality of a placement, legal or not, with an entry for each of p.Macros. It places the
// cells around the macros as a flow will, at higher effort several times, and reports the mean. Effort 1 is quicker and
// rougher, and gives the Estimate that Place reports. Of the Options it uses Effort, Seed and Threads.
func Evaluate(ctx context.Context, p Problem, at []geom.Placement, o Options) (Estimate, error) {
	if err := errors.Join(problem.Validate(&p), job.Validate(o)); err != nil {
		return Estimate{}, err
	}
	if len(at) != len(p.Macros) || slices.ContainsFunc(at, func(a geom.Placement) bool { return a.Orient > geom.E }) {
		return Estimate{}, fmt.Errorf("%w: the placement needs a place and an orientation for each of %d macros", ErrInvalid, len(p.Macros))
	}
	unbuffered := timing.Dissolve(&p)
	estimate, err := search.Evaluate(ctx, *unbuffered.Problem, at, o)
	if err == nil {
		estimate.Cells = unbuffered.Restore(estimate.Cells, at)
		estimate.Fill = room.ForCells(&p).Fill(at)
	}
	return estimate, err
}
