package search

import (
	"slices"

	"dualplace/placer/internal/netlist"
)

// Below this temperature the clusters have spread enough to be timed, which they are every so many steps.
const timingTemperature, timingPeriod = 0.8, 24

// weighForTiming prepares the fine level for timing, and returns its nets with the prices that the surveys give them.
func (d *design) weighForTiming(surveys []*netlist.Layout) *netlist.Netlist {
	d.estimator.Linearise(d.levels.Fine, d.levels.FineOf, surveys[0])
	arcs, nets := d.estimator.NewArcPrices(d.levels.Fine), d.levels.Fine.Netlist
	if arcs != nil {
		for _, l := range surveys {
			nets = arcs.Update(l)
		}
	}
	return nets
}

// timeCoarseLevel prepares the coarse level for timing.
func (d *design) timeCoarseLevel(sample *netlist.Layout) {
	clusterOf := slices.Clone(d.levels.FineOf)
	for cell, fine := range clusterOf {
		clusterOf[cell] = d.levels.CoarseOf[fine]
	}
	d.estimator.Linearise(d.levels.Coarse, clusterOf, sample)
}

// priceArcs times the layout, and has the global placer and the price loop weigh the wires by the new prices.
func (t *trial) priceArcs() {
	if t.arcs != nil {
		nets := t.arcs.Update(t.layout)
		t.solver.Rewire(nets)
		t.market.Rewire(nets)
	}
}

// dropArcPrices leaves the solvers with the nets as they are in the design.
func (t *trial) dropArcPrices() {
	if t.solver.System != t.level {
		t.solver.System = t.level
		t.market.Rewire(t.level.Netlist)
	}
}
