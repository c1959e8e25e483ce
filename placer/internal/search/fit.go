package search

import (
	"dualplace/internal/skip"
	"dualplace/placer/internal/trial"
)

const (
	// A finalist is fitted from this temperature. A hotter fit can change more, but loses what the coarse search found.
	fittingTemperature = 0.45
	// The macros feel nearly all the pull of their wires, since the arrangement is chosen by now.
	fittingDiscount = 0.1
)

// Each round of refitting has a cool trial, which mends details, and a hot one, which can rearrange a field of macros.
var refitTemperatures = [trial.RefitsAtOnce]float32{0.3, 0.5}

// fit places the finalists again on the fine level, which sees the gaps between the macros, and snaps copies to grids.
func fit(r *trial.Runner, finalists []*trial.Candidate) []*trial.Candidate {
	hasBanks := finalists[0].Banking != nil
	switch {
	case !r.Model.HasCells() || r.Deadline.Passed():
		return finalists
	case r.Plan.Skips(skip.Fit):
		if r.Tidier == nil || hasBanks {
			return finalists
		}
		return r.Batch(r.Levels.Coarse, len(finalists), func(t *trial.Trial, i int) { snapOnly(t, finalists[i]) })
	case hasBanks:
		return r.Batch(r.Levels.Fine, len(finalists), func(t *trial.Trial, i int) { fitBanks(t, finalists[i]) })
	}
	return r.Batch(r.Levels.Fine, len(finalists), func(t *trial.Trial, i int) {
		finalist := finalists[i]
		t.Layout = t.Level.Split(finalist.Layout, t.Levels.CoarseOf, t.Levels.Coarse.Bin(), t.Random)
		placeFinely(t, finalist, finalist.Cost, fittingTemperature)
	})
}

// snapOnly puts a finalist's copies on grids, with no global placement.
func snapOnly(t *trial.Trial, finalist *trial.Candidate) {
	t.Candidate = *finalist
	t.Layout = t.Layout.Clone()
	t.SnapToGrids = true
	if !t.LegalizeOnGrids() {
		t.Align(t.At)
	}
}

// placeFinely runs the cool end of a global placement, and legalises it. If that fails, the parent's placement stands.
// Nothing is scored on the fine level, so the cost stays the coarse one.
func placeFinely(t *trial.Trial, parent *trial.Candidate, coarseCost float64, temperature float32) {
	t.Inherit(parent)
	t.Cost = coarseCost
	t.WireDiscount, t.SnapToGrids = fittingDiscount, t.Tidier != nil
	t.PlaceGlobally(temperature, 0)
	if t.Deadline.Passed() || !t.LegalizeOnGrids() {
		t.Trace = parent.Trace
		t.Align(t.At)
	}
}

// fitToForecast fits a result of the flat level. Each fine cluster starts at the mean position of its cells there.
func fitToForecast(t *trial.Trial, c *trial.Candidate, temperature float32) {
	t.Layout = t.Level.Join(c.Layout, t.Levels.FineOf, t.Random)
	placeFinely(t, c, c.CoarseCost, temperature)
}
