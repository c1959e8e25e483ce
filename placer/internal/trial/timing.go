package trial

import (
	"slices"

	"dualplace/placer/internal/netlist"
)

// Below timingTemperature the clusters have spread enough to be timed, which they then are every timingPeriod steps.
const timingTemperature, timingPeriod = 0.8, 24

// weighForTiming prepares the fine level for timing. It returns that level's nets, weighted by how critical they are in
// some rough placements, so that clustering keeps critical cells together.
func (d *Design) weighForTiming(rough []*netlist.Layout) *netlist.Netlist {
	d.Estimator.Linearise(d.Levels.Fine, d.Levels.FineOf, rough[0])
	nets := d.Levels.Fine.Netlist
	if arcs := d.Estimator.NewArcPrices(d.Levels.Fine); arcs != nil {
		for _, layout := range rough {
			nets = arcs.Update(layout)
		}
	}
	return nets
}

// timeCoarseLevel prepares the coarse level for timing, from a layout of the fine one.
func (d *Design) timeCoarseLevel(sample *netlist.Layout) {
	clusterOf := slices.Clone(d.Levels.FineOf)
	for cell, fine := range clusterOf {
		clusterOf[cell] = d.Levels.CoarseOf[fine]
	}
	d.Estimator.Linearise(d.Levels.Coarse, clusterOf, sample)
}

// PriceArcs times the layout, updates the Lagrange multipliers ("prices") of the timing arcs, and gives the global placer
// and the price loop the net weights that follow from them.
func (t *Trial) PriceArcs() {
	if t.arcs != nil {
		nets := t.arcs.Update(t.Layout)
		t.Solver.Rewire(nets)
		t.Market.Rewire(nets)
	}
}

// dropArcPrices gives the solvers the nets' own weights again.
func (t *Trial) dropArcPrices() {
	if t.Solver.System != t.Level {
		t.Solver.System = t.Level
		t.Market.Rewire(t.Level.Netlist)
	}
}
