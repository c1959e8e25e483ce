package trial

import (
	"math/rand/v2"

	"dualplace/internal/skip"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/tidy"
)

const (
	// PriceLoopTemperature is where global placement pauses for the price loop.
	PriceLoopTemperature = 0.3
	// The cells cannot push back during the price loop, so a spring of this stiffness holds each macro near its place.
	// A softer one lets macros go farther, into room that the cells need.
	springStiffness = 0.02
	// The price loop runs in this many slices, with a frame of the replay after each. With no cells, free IO pins are
	// assigned anew every slicesPerPinUpdate.
	priceLoopSlices, slicesPerPinUpdate = 16, 4

	// Below swappingTemperature, equal macros swap places every swapPeriod steps of global placement, in swapSweeps sweeps.
	swappingTemperature    = 0.5
	swapPeriod, swapSweeps = 12, 2

	// leastDiscount to mostDiscount is the range from which each trial draws its WireDiscount. A higher discount keeps
	// macros at the rim of the cells. A lower one gives shorter wires here, but only if the flow's placer then arranges
	// the cells around the macros just as we did.
	leastDiscount, mostDiscount = 0.2, 0.6

	// fineSteps replaces Plan.Steps on the fine level, where the layout has its shape already.
	fineSteps = 300
	// A global placement from temperature 1 to 0 gives the replay this many frames.
	framesInPlacement = 20
)

// Trial is one way from a start, or from an earlier result, to a legal placement. It changes only its Candidate and
// its solvers.
type Trial struct {
	Candidate
	*Design
	Plan     *Plan
	Deadline Deadline
	Solver   *electro.Solver
	Market   *market.Market
	Random   *rand.Rand
	// WireDiscount is the share of their wires' pull that the macros do not feel.
	WireDiscount float32
	// SnapToGrids makes global placement snap the copies of a master to grids, and hold them there.
	SnapToGrids bool

	grids *tidy.Grids
	arcs  *estimate.ArcPrices
	held  heldMacros
}

// Inherit takes a result's placement, Centred flag, banks and replay, but not its layout, which may be of another level.
func (t *Trial) Inherit(c *Candidate) {
	t.At, t.Centred, t.Banking, t.Trace = c.At, c.Centred, c.Banking, c.Trace
}

// Cool takes a random layout to nearly legal, by global placement and the price loop.
func (t *Trial) Cool() {
	switch {
	case !t.Model.HasCells():
		t.PlaceGlobally(1, 0)
		t.RunPriceLoop()
	case t.Plan.Skips(skip.Loop):
		t.PlaceGlobally(1, 0)
	default:
		t.PlaceGlobally(1, PriceLoopTemperature)
		t.RunPriceLoop()
		t.PlaceGlobally(PriceLoopTemperature, 0)
	}
}

// PlaceGlobally moves macros and clusters together, from one temperature down to another. From temperature 1, each
// macro's mirror is chosen anew.
func (t *Trial) PlaceGlobally(from, to float32) {
	steps := t.Plan.Steps
	if t.Level == t.Levels.Fine {
		steps = fineSteps
	}
	swaps := t.Model.HasCells() && !t.Plan.Skips(skip.Loop) && t.held.poses == nil
	afterStep := func(step int, temperature float32) {
		t.centre(temperature)
		t.restoreHeld(step)
		if temperature < timingTemperature && step%timingPeriod == 0 {
			t.PriceArcs()
		}
		if swaps && temperature < swappingTemperature && step%swapPeriod == 0 {
			t.Market.Trade(t.Layout, swapSweeps)
		}
		t.holdOnGrids(temperature)
		if step%(steps/framesInPlacement) == 0 {
			t.Record("electrostatic")
		}
	}
	t.Solver.Run(t.Deadline.Soft, t.Layout, electro.Schedule{
		From: from, To: to, Steps: int((from - to) * float32(steps)),
		MoveMacros: true, WireDiscount: t.WireDiscount,
		Mirror: t.Plan.Market.Mirrors, Undecided: from == 1,
		Between: afterStep,
	})
}

// RunPriceLoop lets the macros bid for area. With cells, their pressure is a rent that the macros pay on top of the prices.
func (t *Trial) RunPriceLoop() {
	if t.Plan.Skips(skip.Loop) {
		return
	}
	if t.Model.HasCells() {
		t.Market.SetRent(t.Solver.Pressure())
		t.Market.Load(t.Layout, springStiffness)
	}
	for slice := range priceLoopSlices {
		if !t.Model.HasCells() && slice%slicesPerPinUpdate == 0 {
			t.Solver.AssignPorts(t.Layout)
			t.PriceArcs()
			t.Market.Load(t.Layout, 0)
		}
		t.Market.Run(t.Deadline.Soft, float32(slice)/priceLoopSlices, float32(slice+1)/priceLoopSlices)
		t.Record("price loop")
		// Prices fade as the overlaps go, so the replay shows those from before the end.
		if t.Plan.Record && slice == priceLoopSlices*3/4 {
			t.Trace.prices = t.Market.PriceMap(t.Model.MapSize(priceMapSide))
		}
	}
}

// Finish legalises the layout near where it is, and scores it. If that fails, the cost is that of its wires.
func (t *Trial) Finish() {
	t.Cost, _ = t.Level.Length(t.Layout)
	if t.Legalize(Quickly) {
		t.Score()
	}
}

// How hard the legaliser tries.
const (
	Quickly    = 0 // only near the layout
	ByAllMeans = 1 // by packing from scratch, if need be
)

// Legalize sets At, and reports whether it could.
func (t *Trial) Legalize(patience int) bool {
	target := t.Model.Placements(t.Layout.Macros)
	at, err := t.Rules.LegalizeWithin(t.Deadline.Hard, t.Deadline.Soft, target, t.Random.Uint64(), patience)
	if err != nil {
		return false
	}
	t.At = at
	t.Layout.Macros = t.Model.Poses(at)
	t.Record("legalise")
	return true
}

// Score places the clusters anew around the legal placement, and sets Layout and Cost.
func (t *Trial) Score() {
	t.dropArcPrices()
	t.Layout, t.Cost = t.Estimator.PlaceCells(t.Deadline.Soft, t.Solver, t.Model.Poses(t.At), t.Random.Uint64())
	t.Record("estimate")
}
