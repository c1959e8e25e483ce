// Package estimate predicts what a flow will make of a macro placement, and gives it the one score that ranks it.
package estimate

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"dualplace/internal/parallel"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/route"
	"dualplace/placer/internal/timing"
)

// The steps of a global placement of the coarse clusters.
const coarseSteps = 200

// Estimator scores macro placements of one design. Goroutines can share it.
type Estimator struct {
	model     *model.Model
	levels    *model.Levels
	resources *route.Resources
	// routings has the full routing of each layout with cells, by its fingerprint.
	routings sync.Map
	// congestion says whether scarce tracks count in the score.
	congestion bool
	// fast shortens the forecasts. A search makes many; Evaluate takes its time.
	fast bool
	// TimingGraph builds the graph on its first call. That is nil for a problem that has no Timing.
	TimingGraph func() *timing.Graph
	timers      sync.Pool
	priced      map[*electro.System]*pricedLevel
}

// New makes an Estimator whose score counts congestion or not.
func New(m *model.Model, levels *model.Levels, congestion bool) *Estimator {
	return &Estimator{
		model: m, levels: levels, resources: m.Resources(), congestion: congestion, fast: len(m.Movable) > 0,
		TimingGraph: sync.OnceValue(m.NewTimingGraph), priced: map[*electro.System]*pricedLevel{},
	}
}

// Attempts says how often Evaluate places the cells.
type Attempts struct {
	Count, Threads int
	Seed           uint64
}

// Evaluate describes a model in which no macro moves, by the mean of several placements of its cells.
func (e *Estimator) Evaluate(ctx context.Context, a Attempts) (Estimate, error) {
	if !e.model.HasCells() {
		a.Count = 1
	}
	layouts, scores := make([]*netlist.Layout, a.Count), make([]float64, a.Count)
	parallel.Each(a.Threads, a.Count, func(_, i int) {
		if ctx.Err() == nil {
			// Neighbouring seeds share no attempt.
			layouts[i], scores[i] = e.PlaceCells(ctx, electro.NewSolver(e.levels.Flat), nil, bits.RotateLeft64(a.Seed, 8)^uint64(i))
		}
	})
	if err := ctx.Err(); err != nil {
		return Estimate{}, err
	}
	return e.describe(ctx, layouts, scores)
}

// PlaceCells places the clusters around the macros from nothing and scores the result. It does as a flow's global
// placer will: it starts from the centre, and where IO pins are free, it runs first without them and then again
// with them placed. Cells that end on a macro are legalised off it. A layout carried over from the search would show
// cells that no flow finds.
func (e *Estimator) PlaceCells(ctx context.Context, solver *electro.Solver, macros []netlist.Pose, attempt uint64) (*netlist.Layout, float64) {
	centre := netlist.Vec{X: solver.Size.X / 2, Y: solver.Size.Y / 2}
	l := solver.Clump(macros, centre, solver.Bin(), rand.New(rand.NewPCG(attempt, 2)))
	if len(l.Clusters) == 0 {
		solver.AssignPorts(l)
		return l, e.Score(ctx, solver, l)
	}
	place := func(ports electro.Ports, end float32, steps int) {
		switch {
		case solver.System != e.levels.Flat:
			solver.Run(ctx, l, electro.Schedule{From: 1, To: end, Steps: steps, Predict: true, Ports: ports})
		case ports == electro.PortsIgnored:
			solver.Forecast(ctx, l, ports, e.fast, nil)
		default:
			solver.Forecast(ctx, l, ports, e.fast, e.timingDriven(solver, l))
			solver.System = e.levels.Flat
			solver.Evict(l)
		}
	}
	var firstPortLength float64
	if len(l.Ports) > 0 {
		fillers := slices.Clone(l.Fillers)
		place(electro.PortsIgnored, 0.2, coarseSteps*2/3)
		firstPortLength, l.Fillers = solver.FreeLength(l), fillers
	}
	place(electro.PortsStay, 0, coarseSteps)
	return l, e.sum(ctx, &placed{solver: solver, layout: l, firstPortLength: firstPortLength})
}

// mapSize is a grid with a few of the layout's clusters to the bin.
func (e *Estimator) mapSize(l *netlist.Layout) (columns, rows int) {
	return e.model.MapSize(min(max(math.Sqrt(float64(len(l.Clusters))/2), 32), 128))
}
