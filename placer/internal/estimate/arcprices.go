package estimate

import (
	"sync"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/timing"
)

const (
	// Paths whose slack is within this share of the period of the worst one are all critical, and share the price.
	priceSoftness = 0.02
	// An update keeps this share of the old prices. Higher: steadier weights; lower: a quicker response to moves.
	priceRetention = 0.75
	// A path that would not be critical even if it grew by this length is never priced.
	pathGrowth = model.Side / 2
)

// pricedLevel is the linear timing model of one level, and the overlay that turns its arc prices into net weights.
type pricedLevel struct {
	linear  *timing.Linear
	overlay *netlist.Overlay
	pricers sync.Pool
}

// Linearise prepares a level for timing, with the gate delays of sample, a layout of the fine level. clusterOf has
// the level's cluster for each cell. It must not run concurrently with other calls.
func (e *Estimator) Linearise(level *electro.System, clusterOf []int32, sample *netlist.Layout) {
	if e.TimingGraph() == nil {
		return
	}
	timer := e.timer()
	defer e.timers.Put(timer)
	timer.Update(sample, e.levels.FineOf)
	linear := timer.Linearise(level.Netlist, clusterOf, pathGrowth)
	e.priced[level] = &pricedLevel{
		linear: linear, overlay: netlist.NewOverlay(level.Netlist, linear.Wires),
		pricers: sync.Pool{New: func() any { return linear.NewPricer() }},
	}
}

// ArcPrices holds one goroutine's prices (Lagrange multipliers) on the timing arcs of a level. The price of a wire is
// the share by which the score rises if the wire grows by one unit of length.
type ArcPrices struct {
	level    *electro.System
	overlay  *netlist.Overlay
	pricer   *timing.Pricer
	clock    float64
	weighted netlist.Netlist
}

// NewArcPrices is nil for a level that Linearise has not prepared.
func (e *Estimator) NewArcPrices(level *electro.System) *ArcPrices {
	priced := e.priced[level]
	if priced == nil || e.TimingGraph().Clock() <= 0 {
		return nil
	}
	return &ArcPrices{level: level, overlay: priced.overlay, pricer: priced.linear.NewPricer(), clock: e.TimingGraph().Clock()}
}

// Forget drops the prices of earlier updates.
func (a *ArcPrices) Forget() { a.pricer.Forget() }

// Update raises the prices of the arcs that are critical in a layout, and lets the others decay. It returns the
// level's nets plus the priced wires as extra nets, valid until the next call. Shortening these weighted nets lowers
// the score.
func (a *ArcPrices) Update(l *netlist.Layout) *netlist.Netlist {
	figures := a.pricer.Update(l)
	if figures.Endpoints == 0 {
		return a.level.Netlist
	}
	// The goal's weights follow from the derivatives of the logarithm of the factor in timingCost.
	goal := timing.Goal{
		Lateness: float32(tnsExponent * float64(figures.Endpoints) / offsetTNS(figures, a.clock)),
		Softness: priceSoftness * float32(max(figures.Period, a.clock)), Memory: priceRetention,
	}
	if figures.Period > safePeriod*a.clock {
		goal.Period = float32(periodExponent / figures.Period)
	}
	a.pricer.Price(goal)
	length, _ := a.level.Length(l)
	a.overlay.Apply(&a.weighted, a.pricer.Prices, float32(length+a.level.InsideLength()))
	return &a.weighted
}
