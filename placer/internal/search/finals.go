package search

import (
	"math"
	"slices"

	"dualplace/internal/skip"
	"dualplace/placer/internal/trial"
)

const (
	// Finalists come in pairs, for two threads.
	judgedAtOnce = 2
	// A result is no finalist if its coarse score is this share above the best of its kind. A forecast seldom
	// makes up for so large a difference.
	hopelessShare = 0.03
	// Past the planned rounds, refitting ends after one that gains less than this share of the score.
	leastRefitGain = 0.01
)

// chooseKind judges the best start of each kind, since only a forecast shows whether centring pays. Where all are of one
// kind, it judges the best two.
func chooseKind(r *trial.Runner, s *results) {
	r.Progress.Begin("choosing")
	all := trial.Best(s.pool, len(s.pool))
	finalists := all[:min(judgedAtOnce, r.Plan.Finalists, len(all))]
	other := slices.IndexFunc(all, func(c *trial.Candidate) bool { return c.Centred != all[0].Centred })
	if other > 0 && len(finalists) > 1 {
		finalists = []*trial.Candidate{all[0], all[other]}
	}
	s.judged = finalists
	s.best = judgeAll(r, finalists)
}

// chooseWithinKind judges more starts of the kind that leads, as far as their coarse scores give them a chance.
func chooseWithinKind(r *trial.Runner, s *results) {
	otherKind := func(c *trial.Candidate) bool { return c.Centred != s.best[0].Centred }
	bestOfKind := slices.DeleteFunc(trial.Best(s.pool, len(s.pool)), otherKind)[0]
	waiting := slices.DeleteFunc(s.unjudged(), otherKind)
	count := 0
	for count < len(waiting) && waiting[count].Cost <= (1+hopelessShare)*bestOfKind.Cost {
		count += judgedAtOnce
	}
	judgeMore(r, s, waiting[:min(count, len(waiting), r.Plan.Finalists-len(s.judged))])
}

func judgeMore(r *trial.Runner, s *results, finalists []*trial.Candidate) {
	if len(finalists) == 0 || r.Deadline.Passed() {
		return
	}
	s.judged = slices.Concat(s.judged, finalists)
	more := judgeAll(r, finalists)
	if !r.Deadline.Passed() {
		s.best = trial.Ranked(append(s.best, more...))
	}
}

// judgeAll fits ranked results of the coarse level, and ranks them by a forecast. If the deadline passes, it keeps only
// results of the first finalist's kind, so that no other wins just because its trial ended sooner.
func judgeAll(r *trial.Runner, finalists []*trial.Candidate) []*trial.Candidate {
	ofFirstKind := func(results []*trial.Candidate) []*trial.Candidate {
		return slices.DeleteFunc(slices.Clone(results), func(c *trial.Candidate) bool { return c.Centred != finalists[0].Centred })
	}
	fitted := fit(r, finalists)
	if r.Deadline.Passed() {
		return ofFirstKind(fitted)
	}
	judged := forecastAll(r, fitted)
	if r.Deadline.Passed() {
		judged = ofFirstKind(judged)
	}
	if len(judged) == 0 || math.IsInf(judged[0].Cost, 1) {
		return ofFirstKind(fitted)
	}
	return judged
}

func forecastAll(r *trial.Runner, candidates []*trial.Candidate) []*trial.Candidate {
	return r.Batch(r.Levels.Flat, len(candidates), func(t *trial.Trial, i int) { forecast(t, candidates[i]) })
}

// forecast scores a result on the flat level. With no cells it also polishes it.
func forecast(t *trial.Trial, c *trial.Candidate) {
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

// refit fits the winner to the cells as its forecast found them, and judges it again, for as long as that pays.
func refit(r *trial.Runner, s *results) {
	best := s.best[0]
	for round := 1; round <= r.Plan.MostRefits && best.Banking == nil && !r.Deadline.Passed(); round++ {
		r.Progress.Expect(trial.RefitsAtOnce * (trial.FineWork + trial.FlatWork))
		refitted := r.Batch(r.Levels.Fine, trial.RefitsAtOnce, func(t *trial.Trial, i int) { fitToForecast(t, best, refitTemperatures[i]) })
		if r.Deadline.Passed() {
			break
		}
		before := best.Cost
		best = trial.Ranked(append(forecastAll(r, refitted), best))[0]
		if round >= r.Plan.Refits && best.Cost > (1-leastRefitGain)*before {
			break
		}
	}
	s.best = []*trial.Candidate{best}
}
