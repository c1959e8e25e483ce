package search

import (
	"dualplace/placer/internal/channels"
	"dualplace/placer/internal/trial"
)

// allStages is the search, from top to bottom.
var allStages = stages{
	{"start", start},
	{"pack", pack},
	{"refine", refine},
	{"bank", bank},
	{"shortlist", shortlist},
	{"fit", fit},
	{"choose", choose},
	{"open channels", openChannels},
	{"straighten", straighten},
}

type stages []struct {
	name string
	run  func(*trial.Runner, *results)
}

// results is what the stages hand on.
type results struct {
	// pool has all results of the coarse level, ranked.
	pool []*trial.Candidate
	// best has the legal candidates that are still in the running. The first is the result if the search ends now.
	best []*trial.Candidate
	// noRoom ends the search.
	noRoom bool
}

func (s *results) setPool(pool []*trial.Candidate) {
	s.pool = pool
	s.best = trial.Best(pool, 1)
}

// run returns nil if it finds no legal placement.
func (list stages) run(r *trial.Runner) *trial.Candidate {
	var s results
	for _, stage := range list {
		stage.run(r, &s)
		if s.noRoom {
			return nil
		}
		if len(s.best) > 0 {
			r.Deadline.HaveFallback()
		}
	}
	return s.best[0]
}

// shortlist picks the finalists.
func shortlist(r *trial.Runner, s *results) {
	r.Progress.Begin("choosing")
	s.best = trial.Best(s.pool, r.Plan.Finalists)
}

// openChannels makes room for the wires, unless the winner has enough.
func openChannels(r *trial.Runner, s *results) {
	judge := func(runnersUp []*trial.Candidate) *trial.Candidate {
		others := results{best: runnersUp}
		fit(r, &others)
		choose(r, &others)
		return others.best[0]
	}
	s.best[0] = channels.Open(r, s.pool, s.best[0], judge)
}
