package search

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/keep"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/trial"
)

// Run places the macros of a valid problem, of which at least one moves. The time limit counts from began.
// Of the Estimate it gives only a rough Score and Cells: Evaluate has the rest.
func Run(ctx context.Context, p *problem.Problem, o job.Options, began time.Time) (job.Result, error) {
	deadline, stop := trial.NewDeadline(ctx, began, o.TimeLimit)
	defer stop()
	return run(deadline, p, o)
}

func run(deadline trial.Deadline, p *problem.Problem, o job.Options) (job.Result, error) {
	progress := &trial.Progress{Report: o.Progress}
	progress.Begin("clustering")
	d := trial.NewDesign(deadline.Soft, p, o)
	if err := deadline.Hard.Err(); err != nil {
		return job.Result{}, err
	}
	runner := trial.NewRunner(d, trial.NewPlan(o, d.Model), deadline, progress)

	progress.Begin("placing")
	var winner *trial.Candidate
	var result job.Result
	if keep.Applies(p, o) {
		winner, result.FreshGain = keep.Place(runner, allStages.run)
	} else {
		winner = allStages.run(runner)
	}
	if winner == nil {
		return job.Result{}, cmp.Or(deadline.Hard.Err(), notFound(d.Model.Floor))
	}

	result.Macros = winner.At
	result.Banks = bankNumbers(d, winner)
	result.TimedOut = deadline.Passed()
	result.Estimate = estimate.Estimate{Score: winner.Cost * d.Model.Unit, Cells: d.CellsOf(winner)}
	if o.Record {
		result.Replay = d.Replay(deadline.Hard, winner)
	}
	if err := deadline.Hard.Err(); err != nil {
		return job.Result{}, err
	}
	progress.Finish()
	return result, nil
}

func notFound(floor *netlist.Floor) error {
	return fmt.Errorf("%w, though nothing proves that none exists: macros and halos cover %.0f%% of the core; "+
		"try smaller halos, fewer blockages and fences, a larger core or another seed",
		problem.ErrNotFound, 100*floor.MacroArea()/floor.Core().Area())
}
