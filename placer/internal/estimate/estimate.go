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

// coarseSteps is the number of steps in a global placement of clusters. Higher: a better converged placement; lower:
// a faster score.
const coarseSteps = 200

// Estimator scores macro placements of one design. Goroutines can share it.
type Estimator struct {
	model     *model.Model
	levels    *model.Levels
	resources *route.Resources
	// routes has the Routes of each layout with cells, by its fingerprint.
	routes sync.Map
	// congestion says whether scarce tracks count in the score.
	congestion bool
	// Fast shortens the forecasts, at some cost in accuracy. Set it before the first one.
	Fast bool
	// TimingGraph builds the graph on its first call. That is nil for a problem that has no Timing.
	TimingGraph func() *timing.Graph
	// timers holds idle *timing.Timer workspaces.
	timers sync.Pool
	// priced has the linear timing model of each level that Linearise has prepared.
	priced map[*electro.System]*pricedLevel
}

// New makes an Estimator whose score counts congestion or not.
func New(m *model.Model, levels *model.Levels, congestion bool) *Estimator {
	return &Estimator{
		model: m, levels: levels, resources: m.Resources(), congestion: congestion,
		TimingGraph: sync.OnceValue(m.NewTimingGraph), priced: map[*electro.System]*pricedLevel{},
	}
}

// Attempts says how many times Evaluate places the cells, on how many threads, and from which seed.
type Attempts struct {
	Count, Threads int
	Seed           uint64
}

// Evaluate describes a model in which no macro moves, by the mean of several placements of its cells.
func (e *Estimator) Evaluate(ctx context.Context, a Attempts) (Estimate, error) {
	if !e.model.HasCells() {
		a.Count = 1
	}
	layouts := make([]*netlist.Layout, a.Count)
	scores := make([]float64, a.Count)
	parallel.Each(a.Threads, a.Count, func(_, i int) {
		if ctx.Err() == nil {
			solver := electro.NewSolver(e.levels.Flat)
			solver.ForecastThreads = a.Threads / a.Count
			// Neighbouring seeds share no attempt.
			layouts[i], scores[i] = e.PlaceCells(ctx, solver, nil, bits.RotateLeft64(a.Seed, 8)^uint64(i))
		}
	})
	if err := ctx.Err(); err != nil {
		return Estimate{}, err
	}
	return e.describe(ctx, layouts, scores)
}

// PlaceCells places the cells or clusters around the macros from scratch, and scores the result. It imitates a
// flow's global placer: it starts from the centre, and where IO pins are unplaced, it runs first without them and
// then again with them placed. Cells that end on a macro are moved off it. The layout of the search is not reused,
// since its cells are placed better than a flow will place them. attempt seeds the random start.
func (e *Estimator) PlaceCells(ctx context.Context, solver *electro.Solver, macros []netlist.Pose, attempt uint64) (*netlist.Layout, float64) {
	centre := netlist.Vec{X: solver.Size.X / 2, Y: solver.Size.Y / 2}
	l := solver.Clump(macros, centre, solver.Bin(), rand.New(rand.NewPCG(attempt, 2)))
	if len(l.Clusters) == 0 {
		solver.AssignPorts(l)
		return l, e.Score(ctx, solver, l)
	}
	l.CutRows = e.model.CutRows(macros)
	defer func() { l.CutRows = nil }() // The caller may move the macros.
	place := func(ports electro.Ports, endTemperature float32, steps int) {
		switch {
		case solver.System != e.levels.Flat:
			solver.Run(ctx, l, electro.Schedule{From: 1, To: endTemperature, Steps: steps, Predict: true, Ports: ports})
		case ports == electro.PortsIgnored:
			solver.Forecast(ctx, l, ports, e.Fast, nil)
		default:
			solver.Forecast(ctx, l, ports, e.Fast, e.timingDriven(solver, l))
			solver.System = e.levels.Flat // drops the timing weights
			solver.Evict(l)
		}
	}
	var firstIONetLength float64
	if len(l.Ports) > 0 {
		fillers := slices.Clone(l.Fillers)
		place(electro.PortsIgnored, 0.2, coarseSteps*2/3)
		firstIONetLength = solver.FreeLength(l)
		l.Fillers = fillers
	}
	place(electro.PortsStay, 0, coarseSteps)
	return l, e.sum(ctx, &scoredLayout{solver: solver, layout: l, firstIONetLength: firstIONetLength})
}

// mapSize is the grid for the maps of an Estimate: about two cells in each bin, and 32 to 128 bins along a side.
func (e *Estimator) mapSize(l *netlist.Layout) (columns, rows int) {
	const cellsPerBin, minSide, maxSide = 2, 32, 128
	side := math.Sqrt(float64(len(l.Clusters)) / cellsPerBin)
	return e.model.MapSize(min(max(side, minSide), maxSide))
}
