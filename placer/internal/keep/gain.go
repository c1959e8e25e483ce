package keep

import (
	"slices"

	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/trial"
)

const (
	// This many quick placements that ignore the earlier one show whether a whole fresh search may find a gain.
	freshStarts = 2
	// A smaller share of the score than notableGain is within the error of the scores.
	notableGain = 0.05
)

// freshStart is one quick placement from random positions, or nil if it finds no legal placement. It leaves the trial
// with no result.
func freshStart(t *trial.Trial) *trial.Candidate {
	t.Layout = t.Level.Scatter(t.Random)
	t.Deadline.HaveFallback()
	t.Cool()
	if !t.Legalize(trial.Quickly) {
		return nil
	}
	scoreWithRoutes(t)
	result := t.Candidate
	t.At = nil
	return &result
}

// gainOver is the share of the kept placement's score that a search saves, or 0 if that is not notable. The search
// makes exactly the same trials as a run with nothing to keep, so on that run's own result it finds no gain.
func gainOver(r *trial.Runner, kept *trial.Candidate, search func(*trial.Runner) *trial.Candidate) float64 {
	r.Progress.Begin("comparing")
	fresh := search(trial.NewRunner(r.Design, r.Plan, r.Deadline, &trial.Progress{}))
	if fresh == nil || slices.Equal(fresh.At, kept.At) || r.Deadline.Passed() {
		return 0
	}
	both := [2]*trial.Candidate{fresh, kept}
	var costs [2]float64
	r.Batch(r.Levels.Flat, len(both), func(t *trial.Trial, i int) {
		t.Inherit(both[i])
		scoreWithRoutes(t)
		costs[i] = t.Cost
	})
	freshCost, keptCost := costs[0], costs[1]
	if r.Deadline.Passed() || freshCost >= (1-notableGain)*keptCost {
		return 0
	}
	return 1 - freshCost/keptCost
}

// scoreWithRoutes calls Trial.Score. For a design with no cells, Score leaves out the cost of routing, so this adds it.
func scoreWithRoutes(t *trial.Trial) {
	t.Score()
	if !t.Model.HasCells() && t.Estimator.SeesTracks() {
		t.Cost += routeRoughly(t).Cost
	}
}

// routeRoughly routes the placement of a design with no cells at a low effort.
func routeRoughly(t *trial.Trial) estimate.Routes {
	layout, _ := t.Estimator.PlaceCells(t.Deadline.Soft, electro.NewSolver(t.Levels.Flat), t.Model.Poses(t.At), 0)
	return t.Estimator.RouteWith(t.Deadline.Soft, t.At, layout, t.Estimator.DraftEffort(1))
}
