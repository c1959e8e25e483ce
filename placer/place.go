package placer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/room"
	"dualplace/placer/internal/search"
	"dualplace/placer/internal/timing"
)

// Place finds a legal placement with short wires. It never returns an illegal one: if it finds none, the error wraps
// ErrCannotFit or ErrNotFound. If ctx ends first, it returns the context's error.
func Place(ctx context.Context, p Problem, o Options) (Result, error) {
	began := time.Now()
	if err := errors.Join(problem.Validate(&p), search.Validate(o)); err != nil {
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
	place := placeLeavingRows
	if len(p.Ties) > 0 {
		place = placeTied
	}
	unbuffered := timing.Dissolve(&p)
	result, err := place(ctx, unbuffered.Problem, o, began)
	if err != nil {
		return Result{}, err
	}
	result.Estimate.Cells = unbuffered.Restore(result.Estimate.Cells, result.Macros)
	result.Estimate.Fill = room.ForCells(&p).Fill(result.Macros)
	return result, nil
}

// placeLeavingRows tries first with rows between the macros.
func placeLeavingRows(ctx context.Context, p *Problem, o Options, began time.Time) (Result, error) {
	if roomy := room.LeavingRows(p); roomy != nil && !search.Breaks(roomy, o) {
		if result, err := placeUntied(ctx, roomy, o, began); !errors.Is(err, ErrCannotFit) && !errors.Is(err, ErrNotFound) {
			return result, err
		}
	}
	return placeUntied(ctx, p, o, began)
}

func placeUntied(ctx context.Context, p *Problem, o Options, began time.Time) (Result, error) {
	if err := room.Check(p); err != nil {
		return Result{}, err
	}
	result, err := search.Run(ctx, p, o, began)
	if err != nil {
		return Result{}, err
	}
	return search.MakeRoomForCells(ctx, p, o, began, result)
}

// Evaluate estimates the quality of a placement, legal or not, with an entry for each of p.Macros. It places the
// cells around the macros as a flow will, at higher effort several times, and reports the mean.
// Of the Options it uses Effort and Threads.
func Evaluate(ctx context.Context, p Problem, at []geom.Placement, o Options) (Estimate, error) {
	if err := errors.Join(problem.Validate(&p), search.Validate(o)); err != nil {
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
