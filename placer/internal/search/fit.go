package search

import (
	"dualplace/internal/skip"
	"dualplace/placer/internal/trial"
)

const (
	// A finalist is fitted from this temperature. A hotter fit can change more, but loses what the coarse search found.
	fittingTemperature = 0.45
	// A refit draws its temperature from this range, and its wire discount from 0 up to mostRefitDiscount.
	coolestRefit, hottestRefit = 0.2, 0.5
	mostRefitDiscount          = 0.4
)

// fit places the finalists again on the fine level, which sees the gaps between the macros, and snaps copies to grids.
func fit(r *trial.Runner, finalists []*trial.Candidate, lastOffGrid bool) []*trial.Candidate {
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
		t.SnapToGrids = t.Tidier != nil && (!lastOffGrid || i < len(finalists)-1)
		t.Layout = t.Level.Split(finalist.Layout, t.Levels.CoarseOf, t.Levels.Coarse.Bin(), t.Random)
		t.WireDiscount = trial.LeastDiscount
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
	t.PlaceGlobally(temperature, 0)
	if t.Deadline.Passed() || !t.LegalizeOnGrids() {
		t.Trace = parent.Trace
		t.Align(t.At)
	}
}

// fitToForecast fits a result of the flat level. Each fine cluster starts at the mean position of its cells there.
func fitToForecast(t *trial.Trial, c *trial.Candidate) {
	t.Layout = t.Level.Join(c.Layout, t.Levels.FineOf, t.Random)
	t.WireDiscount = mostRefitDiscount * t.Random.Float32()
	t.SnapToGrids = t.Tidier != nil
	placeFinely(t, c, c.CoarseCost, coolestRefit+(hottestRefit-coolestRefit)*t.Random.Float32())
}
