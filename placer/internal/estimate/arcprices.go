package estimate

import (
	"sync"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/timing"
)

const (
	// Paths within this share of the period share their price, and an update keeps this share of the old prices.
	priceSoftness, priceMemory = 0.02, 0.75
	// A path that would not be critical even if it grew by this length is never priced.
	pathGrowth = model.Side / 2
)

// pricedLevel is the timing of one level of clusters, and the way from its prices to weights.
type pricedLevel struct {
	linear  *timing.Linear
	overlay *netlist.Overlay
	pricers sync.Pool
}

// Linearise prepares a level for timing, by the gates' delays in a layout of the fine level. clusterOf has the level's
// cluster for each cell. It must not run beside other calls.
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

// ArcPrices is one thread's prices on the timing arcs of a level.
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

// Forget starts a new run of updates.
func (a *ArcPrices) Forget() { a.pricer.Forget() }

// Update raises the prices of the arcs that are late in a layout, and lets the others fade. It returns the level's nets
// with the priced wires on top, valid until the next call. Their weighted length falls as the score does.
func (a *ArcPrices) Update(l *netlist.Layout) *netlist.Netlist {
	f := a.pricer.Update(l)
	if f.Endpoints == 0 {
		return a.level.Netlist
	}
	goal := timing.Goal{
		Lateness: float32(latenessPower * float64(f.Endpoints) / lateness(f, a.clock)),
		Softness: priceSoftness * float32(max(f.Period, a.clock)), Memory: priceMemory,
	}
	if f.Period > safePeriod*a.clock {
		goal.Period = float32(periodPower / f.Period)
	}
	a.pricer.Price(goal)
	length, _ := a.level.Length(l)
	a.overlay.Apply(&a.weighted, a.pricer.Prices, float32(length+a.level.InsideLength()))
	return &a.weighted
}
