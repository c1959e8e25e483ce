package model

import (
	"context"
	"math"
	"math/rand/v2"

	"dualplace/internal/parallel"
	"dualplace/placer/internal/cluster"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

const (
	// Nets of more clusters than these, such as clocks and resets, span the design wherever the macros go.
	largestFineNet, largestCoarseNet = 1000, 100

	// There is one fine cluster for every cellsInFineCluster cells, but the aim is no fewer than minFineClusters. More
	// clusters are closer to the real cells, and slower to place.
	cellsInFineCluster, minFineClusters = 6, 3000

	// A sample placement stops early, at a temperature above 0, since it only has to show which clusters are neighbours.
	// These constants are fields of its electro.Schedule.
	sampleSteps, sampleEndTemperature, sampleWireDiscount = 250, 0.25, 0.2
)

// Levels is one design at three degrees of clustering. The search runs on Coarse, and refines its best results on Fine.
// Flat has the cells themselves, and gives the final score. With no cells there is no fine level, Flat has the exact
// pins, and Coarse merges the pins that are close together.
type Levels struct {
	Coarse, Fine, Flat *electro.System
	// Whole is Flat with its largest nets, for reporting lengths.
	Whole *netlist.Netlist
	// FineOf is the fine cluster of each cell, and CoarseOf the coarse cluster of each fine one.
	FineOf, CoarseOf []int32
}

// Coarsening holds the options of Coarsen.
type Coarsening struct {
	Seed    uint64
	Threads int
	// Pad grows the clusters, so that the cells get room to spare.
	Pad bool
	// Weigh, if set, returns the nets of the fine level with other weights. The coarse clustering uses those weights.
	Weigh func(samples []*netlist.Layout) *netlist.Netlist
}

// pinMergeDistance is the distance within which macro pins and fixed pins are merged, on a level with the given
// number of clusters: 0.7 sides of the mean cluster.
func pinMergeDistance(n *netlist.Netlist, clusters int) float32 {
	return 0.7 * float32(math.Sqrt(float64(n.ClusterArea())/float64(clusters)))
}

// NewLevels makes the flat level.
func NewLevels(m *Model) *Levels {
	flat := m.cellNetlist()
	l := &Levels{}
	l.Whole = cluster.MergeAnchors(flat, pinMergeDistance(flat, max(len(m.Problem.Cells), 1)))
	if !m.HasCells() {
		l.Flat = electro.NewSystem(l.Whole.Sorted(math.MaxInt))
	} else {
		l.Flat = electro.NewFlatSystem(l.Whole.Sorted(largestFineNet))
	}
	return l
}

// Coarsen makes the fine and the coarse level. Two sample placements of the fine level show which clusters belong
// together, and which lie among the macros and need padding. It returns one of them, or with no cells a random
// layout.
func (l *Levels) Coarsen(ctx context.Context, o Coarsening) (sample *netlist.Layout) {
	// The search numbers its random streams up from 0, so these are numbered down from the top.
	generator := func(i int) *rand.Rand { return rand.New(rand.NewPCG(o.Seed, math.MaxUint64-uint64(i))) }
	cells := len(l.Whole.Area)
	if cells == 0 {
		merged := cluster.MergeAnchors(l.Whole, l.Whole.MacroSide()/4)
		l.Coarse = electro.NewSystem(merged.Sorted(largestCoarseNet))
		return l.Coarse.Scatter(generator(1))
	}
	count := max(cells/cellsInFineCluster, minFineClusters)
	fine, fineOf := cluster.Coarsen(ctx, l.Flat.Netlist, count, pinMergeDistance(l.Whole, count), nil, generator(0))
	fine = fine.Sorted(largestFineNet)
	l.Fine, l.FineOf = electro.NewSystem(fine), fineOf
	sites := make([]cluster.Site, len(fine.Area))
	samples := make([]*netlist.Layout, 2)
	parallel.Each(o.Threads, len(samples), func(_, i int) {
		samples[i] = l.Fine.Scatter(generator(1 + i))
		electro.NewSolver(l.Fine).Run(ctx, samples[i], electro.Schedule{
			From: 1, To: sampleEndTemperature, Steps: sampleSteps,
			MoveMacros: true, WireDiscount: sampleWireDiscount, Mirror: true, Undecided: true,
		})
		for c, at := range samples[i].Clusters {
			sites[c][2*i], sites[c][2*i+1] = at.X, at.Y
		}
	})
	if o.Pad && ctx.Err() == nil {
		fine = padded(fine, samples)
		l.Fine = electro.NewSystem(fine)
	}
	count = coarseClusterCount(cells, len(fine.Macros))
	weighted := fine
	if o.Weigh != nil && ctx.Err() == nil {
		weighted = o.Weigh(samples)
	}
	coarse, coarseOf := cluster.Coarsen(ctx, weighted, count, pinMergeDistance(fine, count), sites, generator(3))
	if weighted != fine {
		coarse = fine.Contract(coarseOf, len(coarse.Area), pinMergeDistance(fine, count))
	}
	l.Coarse = electro.NewSystem(coarse.Sorted(largestCoarseNet))
	l.CoarseOf = coarseOf
	return samples[0]
}

// coarseClusterCount grows with the square root of the number of cells, and is at least 12 for each macro and 600 in
// all. More clusters make the search more exact, and slower.
func coarseClusterCount(cells, macros int) int {
	return max(int(4*math.Sqrt(float64(cells))), 12*macros, 600)
}
