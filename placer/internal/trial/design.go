package trial

import (
	"context"

	"dualplace/internal/skip"
	"dualplace/placer/geom"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/tidy"
)

// Design is what every trial reads and none changes.
type Design struct {
	Model     *model.Model
	Levels    *model.Levels
	Estimator *estimate.Estimator
	Rules     *legal.Floor
	// Tidier is nil where there are no copies to line up.
	Tidier *tidy.Tidier
}

// NewDesign clusters the cells of a valid problem. If ctx ends meanwhile, the clusters are poorer but still usable.
func NewDesign(ctx context.Context, p *problem.Problem, o job.Options) *Design {
	if job.Skips(o, skip.Cells) {
		p = problem.WithoutCells(p)
	}
	d := &Design{Model: model.New(p), Rules: legal.NewFloor(p)}
	d.Levels = model.NewLevels(d.Model)
	d.Estimator = estimate.New(d.Model, d.Levels, !job.Skips(o, skip.Congestion))
	d.Estimator.Fast = true
	coarsening := model.Coarsening{Seed: o.Seed, Threads: job.Threads(o), Pad: !job.Skips(o, skip.Padding)}
	if p.Timing != nil {
		coarsening.Weigh = d.weighForTiming
	}
	sample := d.Levels.Coarsen(ctx, coarsening)
	if p.Timing != nil && ctx.Err() == nil {
		d.timeCoarseLevel(sample)
	}
	if !job.Skips(o, skip.Tidy) {
		d.Tidier = tidy.New(d.Model, d.Levels.Flat.PseudoNets)
	}
	return d
}

// CellsOf puts each cell where a candidate of any level has its cluster, in database units.
func (d *Design) CellsOf(c *Candidate) []geom.Point {
	cells := make([]geom.Point, len(d.Model.Problem.Cells))
	for i := range cells {
		cluster := int32(i)
		if c.Level != d.Levels.Flat {
			cluster = d.Levels.FineOf[cluster]
		}
		if c.Level == d.Levels.Coarse {
			cluster = d.Levels.CoarseOf[cluster]
		}
		cells[i] = d.Model.Position(c.Layout.Clusters[cluster])
	}
	return cells
}
