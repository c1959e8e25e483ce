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

	cellsInFineCluster, fewestFineClusters = 6, 3000

	// A survey stops while still warm, for only the neighbourhoods of the clusters are wanted.
	surveySteps, surveyEnd, surveyDiscount = 250, 0.25, 0.2
)

// Levels is one design at three grains: the search runs on Coarse, its best results are fitted to Fine, and Flat,
// which has the cells themselves, judges them.
// With no cells there is no fine level, Flat has the exact pins, and Coarse merges those that are close together.
type Levels struct {
	Coarse, Fine, Flat *electro.System
	// Whole is Flat with its largest nets, for reporting lengths.
	Whole *netlist.Netlist
	// FineOf is the fine cluster of each cell, and CoarseOf the coarse cluster of each fine one.
	FineOf, CoarseOf []int32
}

// Coarsening steers Coarsen.
type Coarsening struct {
	Seed    uint64
	Threads int
	// Pad grows the clusters, so that the cells get room to spare.
	Pad bool
	// Weigh, if set, gives the nets of the fine level with other weights, to make the coarse clusters by.
	Weigh func(surveys []*netlist.Layout) *netlist.Netlist
}

// grain is the distance below which pins are one, among so many clusters.
func grain(n *netlist.Netlist, clusters int) float32 {
	return 0.7 * float32(math.Sqrt(float64(n.ClusterArea())/float64(clusters)))
}

// NewLevels makes the flat level.
func NewLevels(m *Model) *Levels {
	flat := m.cellNetlist()
	l := &Levels{}
	l.Whole = cluster.MergeAnchors(flat, grain(flat, max(len(m.Problem.Cells), 1)))
	if !m.HasCells() {
		l.Flat = electro.NewSystem(l.Whole.Sorted(math.MaxInt))
	} else {
		l.Flat = electro.NewFlatSystem(l.Whole.Sorted(largestFineNet))
	}
	return l
}

// Coarsen makes the other levels. Two placements of the fine one show which clusters belong together, and which
// lie among the macros and need room to spare. It returns one of them, or with no cells a random layout.
func (l *Levels) Coarsen(ctx context.Context, o Coarsening) (sample *netlist.Layout) {
	// The trials count their generators up from 0, so these count down.
	generator := func(i int) *rand.Rand { return rand.New(rand.NewPCG(o.Seed, math.MaxUint64-uint64(i))) }
	cells := len(l.Whole.Area)
	if cells == 0 {
		merged := cluster.MergeAnchors(l.Whole, l.Whole.MacroSide()/4)
		l.Coarse = electro.NewSystem(merged.Sorted(largestCoarseNet))
		return l.Coarse.Scatter(generator(1))
	}
	count := max(cells/cellsInFineCluster, fewestFineClusters)
	fine, fineOf := cluster.Coarsen(ctx, l.Flat.Netlist, count, grain(l.Whole, count), nil, generator(0))
	fine = fine.Sorted(largestFineNet)
	l.Fine, l.FineOf = electro.NewSystem(fine), fineOf
	sites, surveys := make([]cluster.Site, len(fine.Area)), make([]*netlist.Layout, 2)
	parallel.Each(o.Threads, len(surveys), func(_, i int) {
		surveys[i] = l.Fine.Scatter(generator(1 + i))
		electro.NewSolver(l.Fine).Run(ctx, surveys[i], electro.Schedule{
			From: 1, To: surveyEnd, Steps: surveySteps, MoveMacros: true, WireDiscount: surveyDiscount, Mirror: true, Undecided: true,
		})
		for c, at := range surveys[i].Clusters {
			sites[c][2*i], sites[c][2*i+1] = at.X, at.Y
		}
	})
	if o.Pad && ctx.Err() == nil {
		fine = padded(fine, surveys)
		l.Fine = electro.NewSystem(fine)
	}
	count = max(int(4*math.Sqrt(float64(cells))), 12*len(fine.Macros), 600)
	weighed := fine
	if o.Weigh != nil && ctx.Err() == nil {
		weighed = o.Weigh(surveys)
	}
	coarse, coarseOf := cluster.Coarsen(ctx, weighed, count, grain(fine, count), sites, generator(3))
	if weighed != fine {
		coarse = fine.Contract(coarseOf, len(coarse.Area), grain(fine, count))
	}
	l.Coarse, l.CoarseOf = electro.NewSystem(coarse.Sorted(largestCoarseNet)), coarseOf
	return surveys[0]
}
