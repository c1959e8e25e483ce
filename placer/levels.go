package placer

import (
	"context"
	"math"
	"math/rand/v2"

	"dualplace/placer/internal/cluster"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/netlist"
)

const (
	// Nets of more clusters than these, such as clocks and resets, span the design wherever the macros go.
	largestFineNet, largestCoarseNet = 1000, 100
	// A survey stops while still warm, for only the neighbourhoods of the clusters are wanted.
	surveySteps, surveyEnd = 250, 0.25
)

// levels is one design at two grains: the search runs on coarse, and fine judges its best results.
// With no cells, fine has the exact pins and coarse merges those that are close together.
type levels struct {
	coarse, fine *electro.System
	// whole is fine with its largest nets, for reporting lengths.
	whole *netlist.Netlist
	// fineOf is the fine cluster of each cell.
	fineOf []int32
}

// grain is the distance below which pins are one, among so many clusters.
func grain(n *netlist.Netlist, clusters int) float32 {
	return 0.7 * float32(math.Sqrt(float64(n.ClusterArea())/float64(clusters)))
}

// newLevels makes the fine level. It takes no seed, so that estimates of one design are comparable between runs.
func newLevels(m *model, d detail) *levels {
	flat := m.flat()
	count := max(len(m.Cells)/d.cellsInCluster, 3000)
	l := &levels{}
	l.whole, l.fineOf = cluster.Coarsen(flat, count, grain(flat, count), nil, rand.New(rand.NewPCG(1, 1)))
	largest := largestFineNet
	if len(m.Cells) == 0 {
		largest = math.MaxInt
	}
	l.fine = electro.NewSystem(l.whole.Sorted(largest))
	return l
}

// survey makes the coarse level. Two placements of the fine one show which clusters belong together, and which
// macros need channels between them.
func (l *levels) survey(ctx context.Context, o Options) {
	// The trials count their generators up from 0, so these count down.
	generator := func(i int) *rand.Rand { return rand.New(rand.NewPCG(o.Seed, math.MaxUint64-uint64(i))) }
	if len(l.fineOf) == 0 {
		merged, _ := cluster.Coarsen(l.whole, 0, l.whole.MacroSide()/4, nil, generator(0))
		l.coarse = electro.NewSystem(merged.Sorted(largestCoarseNet))
		return
	}
	sites, surveys := make([]cluster.Site, len(l.fine.Area)), make([]*netlist.Layout, 2)
	inParallel(o.threads(), len(surveys), func(_, i int) {
		surveys[i] = l.fine.Scatter(generator(1 + i))
		electro.NewSolver(l.fine).Run(ctx, surveys[i], electro.Schedule{
			From: 1, To: surveyEnd, Steps: surveySteps, MoveMacros: true, Slack: leastSlack, Mirror: true, Undecided: true,
		})
		for c, at := range surveys[i].Clusters {
			sites[c][2*i], sites[c][2*i+1] = at.X, at.Y
		}
	})
	count := max(int(4*math.Sqrt(float64(len(l.fineOf)))), 12*len(l.whole.Macros), 600)
	merged, _ := cluster.Coarsen(l.whole, count, grain(l.whole, count), sites, generator(0))
	if !o.skips("padding") {
		merged.Floor = padded(l.whole, surveys)
	}
	l.coarse = electro.NewSystem(merged.Sorted(largestCoarseNet))
}
