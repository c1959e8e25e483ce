package estimate

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

// Estimate predicts a macro placement's quality from a quick placement of the cells around it.
type Estimate struct {
	// Wirelength is the half-perimeter length of all nets, unweighted, in database units. With no cells it is exact.
	Wirelength float64
	// RoutedLength is the wire after global routing, detours included, as OpenROAD counts it, in database units.
	RoutedLength float64
	// Overflow is the wires that find no track, summed over the borders of all gcells. It is 0 where the placement
	// routes or, with cells, nearly does, and where Problem.Layers do not give tracks in both directions.
	Overflow float64
	// Bottlenecks are the worst places of the Overflow, in order.
	Bottlenecks []Bottleneck
	// Congestion is the mean routed wire of the busiest 5% of the core, in microns of wire per square micron.
	Congestion float64
	// Score ranks placements of one design: the weighted wirelength, raised by what routing adds. Lower is better.
	Score float64
	// Density is the cell density that was used.
	Density float64
	// Fill is the cells' area divided by the area that macros, halos and obstacles leave free: the least possible density.
	// Above 1 they do not fit.
	Fill float64
	// Cells has a rough centre for each of Problem.Cells.
	Cells []geom.Point
	// CellMap is the share of each bin that cells fill. WireMap is the routed wire, in the unit of Congestion.
	CellMap, WireMap Map
	// LayerMaps has, for each of Problem.Layers that takes wires, the share of its usable tracks that they fill: above 1
	// where they overflow, and -1 where it is blocked. The maps of the other layers are empty.
	LayerMaps []Map
	// Timing is nil unless the Problem has its Timing.
	Timing *circuit.Timing
}

// Map is a grid of values over Problem.Core, row by row from the lower left.
type Map struct {
	Columns, Rows int
	Values        []float32
}

// describe averages layouts of the flat level, all with the same macros, into an Estimate. The maps show the first.
func (e *Estimator) describe(ctx context.Context, layouts []*netlist.Layout, scores []float64) (Estimate, error) {
	l := layouts[0]
	// The whole netlist has its nets in another order, so its ports are assigned anew.
	whole := electro.NewSolver(electro.NewSystem(e.levels.Whole))
	layout := whole.Clump(l.Macros, netlist.Vec{}, 0, rand.New(rand.NewPCG(0, 0)))
	var length, score float64
	for i, attempt := range slices.Backward(layouts) {
		layout.Clusters = attempt.Clusters
		whole.AssignPorts(layout)
		_, unweighted := e.levels.Whole.Length(layout)
		length += unweighted / float64(len(layouts))
		score += scores[i] / float64(len(layouts))
	}

	columns, rows := e.mapSize(l)
	routes := e.Route(ctx, e.model.Placements(l.Macros), l)
	if err := ctx.Err(); err != nil {
		return Estimate{}, err
	}
	// Without cells the score has no routing term, so it is added here.
	if !e.model.HasCells() && e.SeesTracks() {
		score += routes.Cost
	}
	estimate := Estimate{
		Wirelength: (length + e.levels.Whole.InsideLength()) * e.model.Unit, Score: score * e.model.Unit,
		RoutedLength: routes.Length, Overflow: routes.Overflow, Bottlenecks: bottlenecks(routes),
		Density: e.model.Density, WireMap: e.wireMap(routes, columns, rows), LayerMaps: e.layerMaps(routes),
		Cells: make([]geom.Point, len(e.model.Problem.Cells)),
	}
	estimate.Congestion = peakMean(estimate.WireMap)
	// Each cell is drawn as a square, at least one bin wide.
	filled := netlist.NewGrid(e.model.Floor.Size, columns, rows)
	for c, area := range e.levels.Whole.Area {
		half := max(float32(math.Sqrt(float64(area))), filled.Bin.X) / 2
		filled.Add(netlist.Around(l.Clusters[c], netlist.Vec{X: half, Y: half}), area/(4*half*half))
	}
	estimate.CellMap = MapOf(filled, float32(e.model.Density))
	for cell, p := range l.Clusters {
		estimate.Cells[cell] = e.model.Position(e.model.Floor.Core().Hold(p, netlist.Vec{}))
	}
	estimate.Timing = e.describeTiming(ctx, layouts)
	return estimate, ctx.Err()
}

// MapOf copies a grid, with its values scaled.
func MapOf(g *netlist.Grid, scale float32) Map {
	m := Map{Columns: g.Columns, Rows: g.Rows, Values: make([]float32, 0, g.Columns*g.Rows)}
	for j := range g.Rows {
		for _, v := range g.Row(j) {
			m.Values = append(m.Values, v*scale)
		}
	}
	return m
}
