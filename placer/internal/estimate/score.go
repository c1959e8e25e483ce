package estimate

import (
	"context"
	"math"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

// scoreTerms add up to the score. Each is a weighted wirelength in the solvers' units. The order matters, because
// routingCost and timingCost are partly a share of the terms before them.
var scoreTerms = []func(context.Context, *Estimator, *scoredLayout) float64{
	wirelength,
	pseudoNetCost,
	softBlockageCost,
	overDensityCost,
	routingCost,
	ioNetCost,
	timingCost,
}

// scoredLayout is a layout whose cells have been placed, with the solver of its level.
type scoredLayout struct {
	solver *electro.Solver
	layout *netlist.Layout
	// firstIONetLength is the length of the nets on free IO pins just after those pins were placed, or 0.
	firstIONetLength float64
	// sum is the total of the terms computed so far.
	sum float64
}

// Score ranks a layout whose cells have been placed. Lower is better. It is infinite if ctx ends.
func (e *Estimator) Score(ctx context.Context, solver *electro.Solver, l *netlist.Layout) float64 {
	return e.sum(ctx, &scoredLayout{solver: solver, layout: l})
}

func (e *Estimator) sum(ctx context.Context, p *scoredLayout) float64 {
	for _, term := range scoreTerms {
		if ctx.Err() != nil {
			break
		}
		p.sum += term(ctx, e, p)
	}
	if ctx.Err() != nil {
		// A placement or routing that was cut short looks better than it is, so it must not win.
		return math.Inf(1)
	}
	return p.sum
}

// wirelength is the weighted half-perimeter wirelength, between the clusters and inside them.
func wirelength(_ context.Context, _ *Estimator, p *scoredLayout) float64 {
	weighted, _ := p.solver.Length(p.layout)
	return weighted + p.solver.InsideLength()
}

// pseudoNetCost is the weighted distance of the members of guides and fences from their regions.
func pseudoNetCost(_ context.Context, _ *Estimator, p *scoredLayout) float64 {
	return p.solver.PseudoNetCost(p.layout)
}

// overDensityCost adds back the wirelength that clusters save by being denser than the target density. Solver.Strain
// is an upper bound on that saving, so 30% of it counts. The flat level has no such term.
func overDensityCost(_ context.Context, e *Estimator, p *scoredLayout) float64 {
	const share = 0.3
	if len(p.layout.Clusters) == 0 || p.solver.System == e.levels.Flat {
		return 0
	}
	return share * p.solver.Strain(p.layout)
}

// ioNetCost adds half of the length by which IO nets shrank after the pins were placed, as OpenROAD recovers less.
func ioNetCost(_ context.Context, _ *Estimator, p *scoredLayout) float64 {
	const share = 0.5
	return share * max(p.firstIONetLength-p.solver.FreeLength(p.layout), 0)
}
