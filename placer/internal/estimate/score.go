package estimate

import (
	"context"
	"math"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

// terms make the score. Each is a length of weighted wire, in the solvers' units.
var terms = []func(context.Context, *Estimator, *placed) float64{wire, tethers, crowding, strain, routedWire, farPorts, lateClock}

// placed is a layout whose cells have settled, with the solver of its level.
type placed struct {
	solver *electro.Solver
	layout *netlist.Layout
	// firstPortLength is the length of the nets on free IO pins when those were placed, or 0.
	firstPortLength float64
	// sum is that of the terms so far.
	sum float64
}

// Score ranks a layout whose cells have settled. Lower is better. It is infinite if ctx ends.
func (e *Estimator) Score(ctx context.Context, solver *electro.Solver, l *netlist.Layout) float64 {
	return e.sum(ctx, &placed{solver: solver, layout: l})
}

func (e *Estimator) sum(ctx context.Context, p *placed) float64 {
	for _, term := range terms {
		if ctx.Err() != nil {
			break
		}
		p.sum += term(ctx, e, p)
	}
	if ctx.Err() != nil {
		// Cells and wires that were stopped on their way look better than they are.
		return math.Inf(1)
	}
	return p.sum
}

// wire is the weighted half-perimeter length, between the clusters and inside them.
func wire(_ context.Context, _ *Estimator, p *placed) float64 {
	weighted, _ := p.solver.Length(p.layout)
	return weighted + p.solver.InsideLength()
}

// tethers is how far the members of guides and fences are from them.
func tethers(_ context.Context, _ *Estimator, p *placed) float64 {
	return p.solver.PseudoNetCost(p.layout)
}

// strain is the wire that clusters save by being denser than cells may be.
func strain(_ context.Context, e *Estimator, p *placed) float64 {
	const share = 0.3
	if len(p.layout.Clusters) == 0 || p.solver.System == e.levels.Flat {
		return 0
	}
	return share * p.solver.Strain(p.layout)
}

// farPorts doubts half of the way that cells came to IO pins that were put far from them: real placers bring them less.
func farPorts(_ context.Context, _ *Estimator, p *placed) float64 {
	const share = 0.5
	return share * max(p.firstPortLength-p.solver.FreeLength(p.layout), 0)
}
