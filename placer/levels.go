package placer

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
	surveySteps, surveyEnd = 250, 0.25
)

// levels is one design at three grains: the search runs on coarse, its best results are fitted to fine, and flat,
// which has the cells themselves, judges them.
// With no cells there is no fine level, flat has the exact pins, and coarse merges those that are close together.
type levels struct {
	coarse, fine, flat *electro.System
	// whole is flat with its largest nets, for reporting lengths.
	whole *netlist.Netlist
	// fineOf is the fine cluster of each cell, and coarseOf the coarse cluster of each fine one.
	fineOf, coarseOf []int32
}

// grain is the distance below which pins are one, among so many clusters.
func grain(n *netlist.Netlist, clusters int) float32 {
	return 0.7 * float32(math.Sqrt(float64(n.ClusterArea())/float64(clusters)))
}

// newLevels makes the flat level.
func newLevels(m *model) *levels {
	flat := m.cellNetlist()
	l := &levels{}
	l.whole, _ = cluster.Coarsen(flat, len(m.Cells), grain(flat, max(len(m.Cells), 1)), nil, nil)
	if !m.hasCells() {
		l.flat = electro.NewSystem(l.whole.Sorted(math.MaxInt))
	} else {
		l.flat = electro.NewFlatSystem(l.whole.Sorted(largestFineNet))
	}
	return l
}

// coarsen makes the other levels. Two placements of the fine one show which clusters belong together, and which
// lie among the macros and need room to spare.
func (l *levels) coarsen(ctx context.Context, o Options) {
	// The trials count their generators up from 0, so these count down.
	generator := func(i int) *rand.Rand { return rand.New(rand.NewPCG(o.Seed, math.MaxUint64-uint64(i))) }
	cells := len(l.whole.Area)
	if cells == 0 {
		merged, _ := cluster.Coarsen(l.whole, 0, l.whole.MacroSide()/4, nil, generator(0))
		l.coarse = electro.NewSystem(merged.Sorted(largestCoarseNet))
		return
	}
	count := max(cells/cellsInFineCluster, fewestFineClusters)
	fine, fineOf := cluster.Coarsen(l.flat.Netlist, count, grain(l.whole, count), nil, generator(0))
	fine = fine.Sorted(largestFineNet)
	l.fine, l.fineOf = electro.NewSystem(fine), fineOf
	sites, surveys := make([]cluster.Site, len(fine.Area)), make([]*netlist.Layout, 2)
	parallel.Each(o.threads(), len(surveys), func(_, i int) {
		surveys[i] = l.fine.Scatter(generator(1 + i))
		electro.NewSolver(l.fine).Run(ctx, surveys[i], electro.Schedule{
			From: 1, To: surveyEnd, Steps: surveySteps, MoveMacros: true, Slack: leastSlack, Mirror: true, Undecided: true,
		})
		for c, at := range surveys[i].Clusters {
			sites[c][2*i], sites[c][2*i+1] = at.X, at.Y
		}
	})
	if !o.skips("padding") {
		fine = padded(fine, surveys)
		l.fine = electro.NewSystem(fine)
	}
	count = max(int(4*math.Sqrt(float64(cells))), 12*len(fine.Macros), 600)
	coarse, coarseOf := cluster.Coarsen(fine, count, grain(fine, count), sites, generator(3))
	l.coarse, l.coarseOf = electro.NewSystem(coarse.Sorted(largestCoarseNet)), coarseOf
}
