package giveway

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"dualplace/flow/internal/check"
	"dualplace/flow/internal/design"
	"dualplace/internal/skip"
	"dualplace/placer"
)

// Placer places designs, and lets their wishes give way.
type Placer struct {
	// Search is placer.Place, or a wrapper of it.
	Search func(context.Context, placer.Problem, placer.Options) (placer.Result, error)
	// Options has one time limit for all attempts.
	Options placer.Options
}

// Result is a legal placement, and the wishes that gave way for it.
type Result struct {
	placer.Result
	GaveWay Set
}

// NoRoom reports whether an error could go away with more room.
func NoRoom(err error) bool {
	return errors.Is(err, placer.ErrCannotFit) || errors.Is(err, placer.ErrNotFound) || IsConflict(err)
}

// IsConflict reports whether an error is about relations that cannot all hold.
func IsConflict(err error) bool {
	_, conflict := errors.AsType[design.ConflictError](err)
	return conflict
}

// Place first tries without the wishes in the set dropped. If the macros do not fit, it lets the wishes in the set
// allowed give way too. It searches again only after a search that found nothing, so no result is replaced by a worse
// one. If NoRoom is true of the error, the error comes from the attempt with the fewest wishes.
func (p Placer) Place(ctx context.Context, d *design.Design, dropped, allowed Set) (Result, error) {
	deadline := time.Now().Add(p.Options.TimeLimit)
	all := WishesOf(d) & (dropped | allowed)
	dropped &= all
	var failed Set
	for attempt := dropped; ; attempt = p.fewestThatFit(ctx, d, dropped, all, failed) {
		options := p.Options
		if options.TimeLimit > 0 {
			options.TimeLimit = max(time.Until(deadline), time.Nanosecond)
		}
		result, err := p.search(ctx, attempt.Apply(d), options)
		if err == nil {
			result.Estimate, err = p.estimate(ctx, attempt.Apply(d), result)
		}
		if !NoRoom(err) || attempt == all {
			return Result{result, attempt}, cmp.Or(ctx.Err(), err)
		}
		failed |= attempt
	}
}

// fewestThatFit returns a small set of wishes to drop. It drops all, and then restores each with which the macros still
// fit, the most valued first. It restores no wish of the set dropped. failed has the wishes that failed attempts have
// dropped; its subsets are not tried again.
func (p Placer) fewestThatFit(ctx context.Context, d *design.Design, dropped, all, failed Set) Set {
	if all&^failed == 0 || !p.Fits(ctx, all.Apply(d)) {
		return all
	}
	needed := all
	for _, entry := range slices.Backward(list) {
		fewer := needed&^entry.member | dropped
		if fewer&RestOfHalos != 0 {
			fewer |= HalfOfHalos
		}
		if fewer != needed && fewer&^failed != 0 && p.Fits(ctx, fewer.Apply(d)) {
			needed = fewer
		}
	}
	return needed
}

// Fits reports whether the legaliser finds any place for the macros. Its work is counted, not timed, so the answer is the
// same on every machine.
func (p Placer) Fits(ctx context.Context, d *design.Design) bool {
	// A search whose time is up from the start does nothing but legalise.
	options := placer.Options{Effort: 1, Seed: p.Options.Seed, Threads: p.Options.Threads, TimeLimit: time.Nanosecond}
	options.Algorithm.Skip = []string{skip.Cells, skip.Congestion}
	d = d.Copy()
	d.Problem.Timing = nil
	_, err := p.search(ctx, d, options)
	return err == nil
}

// search turns the relations into constraints, checks that they can hold, and runs the placer without its final
// estimate.
func (p Placer) search(ctx context.Context, d *design.Design, options placer.Options) (placer.Result, error) {
	related, err := d.Related()
	if err != nil {
		return placer.Result{}, err
	}
	if err := check.Groups(related); err != nil {
		return placer.Result{}, design.ConflictError{Err: err}
	}
	options.Algorithm.Skip = append(slices.Clip(options.Algorithm.Skip), skip.Estimate)
	return p.Search(ctx, related.ForSearch(), options)
}

// estimate computes the estimate that the command eval will give for a result. Eval cannot know the derived halos, as
// no DEF holds them, and with few cells a small change of the input changes the estimate. So those halos are left out
// here. Only Estimate.Fill is taken from the search, which had them.
func (p Placer) estimate(ctx context.Context, d *design.Design, result placer.Result) (placer.Estimate, error) {
	placed := Halos.Apply(d).Copy().Problem
	for i, at := range result.Macros {
		placed.Macros[i].Fixed, placed.Macros[i].At = true, at
	}
	options := p.Options
	options.Effort, options.Progress = 1, nil
	// Where nothing can move, a search only estimates.
	evaluated, err := p.Search(ctx, placed, options)
	evaluated.Estimate.Fill = result.Estimate.Fill
	return evaluated.Estimate, err
}

// Rules is what a placement of the design is judged by: all that the user stated, and the wishes that the result has kept.
func (r *Result) Rules(d *design.Design) (*design.Design, error) { return r.GaveWay.Apply(d).Related() }
