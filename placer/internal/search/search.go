// Package search runs many trials, each from a start or an earlier result to a legal placement, and keeps the best.
package search

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/tidy"
)

// Run places the macros of a valid problem, of which at least one moves. The time limit counts from began.
// Of the Estimate it gives only a rough Score and Cells: Evaluate has the rest.
func Run(ctx context.Context, p *problem.Problem, o Options, began time.Time) (Result, error) {
	clock, stop := newClock(ctx, began, o.TimeLimit)
	defer stop()
	return run(clock, p, o)
}

func run(clock clock, p *problem.Problem, o Options) (Result, error) {
	progress := &meter{report: o.Progress}

	progress.begin("clustering")
	d := prepare(clock.limited, p, o)
	if err := clock.needed.Err(); err != nil {
		return Result{}, err
	}
	trials := newRunner(d, newPlan(o, d.model), clock, progress)

	progress.begin("placing")
	var winner *candidate
	var result Result
	if keeps(p, o) {
		winner, result.FreshGain = keep(trials)
	} else {
		winner = searchAnew(trials)
	}
	if winner == nil {
		return Result{}, cmp.Or(clock.needed.Err(), notFound(d.model.Floor))
	}

	result.Macros, result.Banks, result.TimedOut = winner.at, banksOf(d, winner), clock.isUp()
	result.Estimate = estimate.Estimate{Score: winner.cost * d.model.Unit, Cells: d.cellsOf(winner)}
	if o.Record {
		result.Replay = replay(clock.needed, d, winner)
	}
	if err := clock.needed.Err(); err != nil {
		return Result{}, err
	}
	progress.add(progress.total)
	return result, nil
}

// searchAnew is the list of stages. It returns nil if it finds no legal placement.
func searchAnew(trials *runner) *candidate {
	pool := start(trials)
	if pool[0].at == nil && trials.clock.needed.Err() == nil {
		trials.progress.begin("packing")
		pool = pack(trials, pool[0])
	}
	if pool[0].at == nil {
		return nil
	}
	trials.clock.secure()

	trials.progress.begin("refining")
	pool = bank(trials, refine(trials, pool))

	trials.progress.begin("choosing")
	finalists := fit(trials, elite(pool, trials.plan.finalists))
	return straighten(trials, openChannels(trials, pool, choose(trials, finalists)))
}

// design is what every trial reads and none changes.
type design struct {
	model     *model.Model
	levels    *model.Levels
	estimator *estimate.Estimator
	rules     *legal.Floor
	// tidier is nil where there is nothing to line up.
	tidier *tidy.Tidier
}

func prepare(limited context.Context, p *problem.Problem, o Options) *design {
	if o.skips(skip.Cells) {
		p = problem.WithoutCells(p)
	}
	d := &design{model: model.New(p), rules: legal.NewFloor(p)}
	d.levels = model.NewLevels(d.model)
	d.estimator = estimate.New(d.model, d.levels, !o.skips(skip.Congestion))
	coarsening := model.Coarsening{Seed: o.Seed, Threads: o.threads(), Pad: !o.skips(skip.Padding)}
	if p.Timing != nil {
		coarsening.Weigh = d.weighForTiming
	}
	if sample := d.levels.Coarsen(limited, coarsening); p.Timing != nil && limited.Err() == nil {
		d.timeCoarseLevel(sample)
	}
	d.tidier = newTidier(d, o)
	return d
}

// cellsOf puts each cell where a candidate of any level has its cluster.
func (d *design) cellsOf(c *candidate) []geom.Point {
	cells := make([]geom.Point, len(d.model.Problem.Cells))
	for i := range cells {
		cluster := int32(i)
		if c.level != d.levels.Flat {
			cluster = d.levels.FineOf[cluster]
		}
		if c.level == d.levels.Coarse {
			cluster = d.levels.CoarseOf[cluster]
		}
		cells[i] = d.model.Position(c.layout.Clusters[cluster])
	}
	return cells
}

func notFound(floor *netlist.Floor) error {
	return fmt.Errorf("%w, though nothing proves that none exists: macros and halos cover %.0f%% of the core; "+
		"try smaller halos, fewer blockages and fences, a larger core or another seed",
		problem.ErrNotFound, 100*floor.MacroArea()/floor.Core().Area())
}
