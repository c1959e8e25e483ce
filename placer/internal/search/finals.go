package search

import (
	"math"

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
func fit(r *trial.Runner, s *results) {
	finalists := s.best
	hasBanks := finalists[0].Banking != nil
	switch {
	case !r.Model.HasCells() || r.Deadline.Passed():
	case r.Plan.Skips(skip.Fit):
		if r.Tidier != nil && !hasBanks {
			s.best = r.Batch(r.Levels.Coarse, len(finalists), func(t *trial.Trial, i int) { snapOnly(t, finalists[i]) })
		}
	case hasBanks:
		s.best = r.Batch(r.Levels.Fine, len(finalists), func(t *trial.Trial, i int) { fitBanks(t, finalists[i]) })
	default:
		s.best = r.Batch(r.Levels.Fine, len(finalists), func(t *trial.Trial, i int) {
			finalist := finalists[i]
			t.SnapToGrids = t.Tidier != nil
			// The last of four or more is the best once more, off the grids, for floors on which a grid costs too much.
			if t.SnapToGrids && i == len(finalists)-1 && i > 2 {
				finalist, t.SnapToGrids = finalists[0], false
			}
			t.Layout = t.Level.Split(finalist.Layout, t.Levels.CoarseOf, t.Levels.Coarse.Bin(), t.Random)
			t.WireDiscount = trial.LeastDiscount
			placeFinely(t, finalist, finalist.Cost, fittingTemperature)
		})
	}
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
	t.PlaceGlobally(temperature, 0, false)
	if t.Deadline.Passed() || !t.LegalizeOnGrids() {
		t.Trace = parent.Trace
		t.Align(t.At)
	}
}

// choose judges the finalists on the flat level. The best is then fitted to the cells as that forecast found them, and
// judged again. Out of time, the first finalist stands as it is.
func choose(r *trial.Runner, s *results) {
	judgeAll := func(candidates []*trial.Candidate) []*trial.Candidate {
		return r.Batch(r.Levels.Flat, len(candidates), func(t *trial.Trial, i int) { judge(t, candidates[i]) })
	}
	if r.Deadline.Passed() {
		return
	}
	best := judgeAll(s.best)[0]
	if math.IsInf(best.Cost, 1) {
		return
	}
	for left := r.Plan.Refits; left > 0 && best.Banking == nil && !r.Deadline.Passed(); left-- {
		refitted := r.Batch(r.Levels.Fine, trial.RefitsAtOnce, func(t *trial.Trial, _ int) { refit(t, best) })
		if !r.Deadline.Passed() {
			best = trial.Ranked(append(judgeAll(refitted), best))[0]
		}
	}
	s.best = []*trial.Candidate{best}
}

// refit fits a result of the flat level.
func refit(t *trial.Trial, c *trial.Candidate) {
	t.Layout = t.Level.Join(c.Layout, t.Levels.FineOf, t.Random)
	t.WireDiscount = mostRefitDiscount * t.Random.Float32()
	t.SnapToGrids = t.Tidier != nil
	placeFinely(t, c, c.CoarseCost, coolestRefit+(hottestRefit-coolestRefit)*t.Random.Float32())
}

// judge scores a result on the flat level. With no cells it also polishes it.
func judge(t *trial.Trial, c *trial.Candidate) {
	t.Inherit(c)
	t.Score()
	switch {
	case t.Model.HasCells():
		t.CoarseCost = c.Cost
		t.PenaliseRaggedness()
	case !t.Plan.Skips(skip.Refine):
		polish(t)
	}
}
