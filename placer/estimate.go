package placer

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/rudy"
)

const (
	// The steps of a placement of the coarse clusters.
	estimateSteps = 200
	// The shares of the field's strain, and of the wire that finds no track, that count as wire.
	strainCost, congestionCost = 0.3, 0.3
	// Real placers bring cells less of the way to IO pins that were put far from them; this share is not believed.
	portDoubt = 0.5
)

// estimator scores macro placements of one design.
type estimator struct {
	*model
	*levels
	// supply is zero when congestion is not to count.
	supply netlist.Vec
}

func newEstimator(p *Problem, o Options) *estimator {
	e := &estimator{model: newModel(p)}
	e.levels = newLevels(e.model)
	if !o.skips("congestion") {
		e.supply = e.trackSupply()
	}
	return e
}

// placeCells places the clusters around the macros from nothing and scores the result. It does as a flow's global
// placer will: it starts from the centre, and where IO pins are free, it runs first without them and then again
// with them placed. A layout carried over from the search would show cells that no flow finds.
func (e *estimator) placeCells(ctx context.Context, solver *electro.Solver, macros []netlist.Pose, attempt uint64) (*netlist.Layout, float64) {
	centre := netlist.Vec{X: e.floor.Size.X / 2, Y: e.floor.Size.Y / 2}
	l := solver.Clump(macros, centre, solver.Bin(), rand.New(rand.NewPCG(attempt, 2)))
	if len(l.Clusters) == 0 {
		solver.AssignPorts(l)
		return l, e.score(solver, l)
	}
	place := func(ports electro.Ports, end float32, steps int) {
		if solver.System == e.flat {
			solver.Forecast(ctx, l, ports)
		} else {
			solver.Run(ctx, l, electro.Schedule{From: 1, To: end, Steps: steps, Predict: true, Ports: ports})
		}
	}
	var firstReach float64
	if len(l.Ports) > 0 {
		fillers := slices.Clone(l.Fillers)
		place(electro.PortsIgnored, 0.2, estimateSteps*2/3)
		firstReach, l.Fillers = solver.FreeLength(l), fillers
	}
	place(electro.PortsStay, 0, estimateSteps)
	return l, e.score(solver, l) + portDoubt*max(firstReach-solver.FreeLength(l), 0)
}

// score is the weighted wirelength of a layout whose cells have settled, with the cost of its tethers and congestion.
func (e *estimator) score(solver *electro.Solver, l *netlist.Layout) float64 {
	score, _ := solver.Length(l)
	score += solver.TetherCost(l) + inside(solver.Netlist)
	if len(l.Clusters) > 0 {
		if solver.System != e.flat {
			score += strainCost * solver.Strain(l)
		}
		columns, rows := e.mapSize(mapSide(len(l.Clusters)))
		covered := e.floor.Taken(columns, rows, true)
		e.floor.AddFootprints(covered, l.Macros)
		score += congestionCost * rudy.Estimate(solver.Netlist, l, columns, rows).Excess(e.supply, covered)
	}
	return score
}

func inside(n *netlist.Netlist) (length float64) {
	for _, v := range n.Inside {
		length += float64(v)
	}
	return length
}

// mapSide is the bins along a square core's side for a map with a few clusters to the bin.
func mapSide(clusters int) float64 { return min(max(math.Sqrt(float64(clusters)/2), 32), 128) }

// mapSize is a grid of about bins² square bins.
func (e *estimator) mapSize(bins float64) (columns, rows int) {
	side := modelSide / bins
	count := func(length float32) int { return min(max(int(float64(length)/side), 1), 1024) }
	return count(e.floor.Size.X), count(e.floor.Size.Y)
}

// describe turns layouts of the flat level, all with the same macros, into an Estimate. The maps show the first.
func (e *estimator) describe(layouts []*netlist.Layout, scores []float64) Estimate {
	l := layouts[0]
	// The whole netlist has its nets in another order, so its ports are assigned anew.
	whole := electro.NewSolver(electro.NewSystem(e.whole))
	layout := whole.Clump(l.Macros, netlist.Vec{}, 0, rand.New(rand.NewPCG(0, 0)))
	var length, score float64
	for i, attempt := range slices.Backward(layouts) {
		layout.Clusters = attempt.Clusters
		whole.AssignPorts(layout)
		_, plain := e.whole.Length(layout)
		length += plain / float64(len(layouts))
		score += scores[i] / float64(len(layouts))
	}

	columns, rows := e.mapSize(mapSide(len(l.Clusters)))
	demand := rudy.Estimate(e.whole, layout, columns, rows)
	perMicron := float64(max(e.UnitsPerMicron, 1)) / e.unit
	estimate := Estimate{
		Wirelength: (length + inside(e.whole)) * e.unit, Congestion: demand.Peak() * perMicron, Score: score * e.unit,
		Density: e.density, WireMap: mapOf(demand.Total(), float32(perMicron)),
		Cells: make([]geom.Point, len(e.Cells)),
	}
	filled := netlist.NewGrid(e.floor.Size, columns, rows)
	for c, area := range e.whole.Area {
		half := max(float32(math.Sqrt(float64(area))), filled.Bin.X) / 2
		filled.Add(netlist.Around(l.Clusters[c], netlist.Vec{X: half, Y: half}), area/(4*half*half))
	}
	estimate.CellMap = mapOf(filled, float32(e.density))
	for cell, p := range l.Clusters {
		estimate.Cells[cell] = e.position(e.floor.Core().Hold(p, netlist.Vec{}))
	}
	return estimate
}

func mapOf(g *netlist.Grid, scale float32) Map {
	m := Map{Columns: g.Columns, Rows: g.Rows, Values: make([]float32, 0, g.Columns*g.Rows)}
	for j := range g.Rows {
		for _, v := range g.Row(j) {
			m.Values = append(m.Values, v*scale)
		}
	}
	return m
}
