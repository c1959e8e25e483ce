package search

import (
	"dualplace/placer/internal/channels"
	"dualplace/placer/internal/trial"
)

// allStages is the search, in the order in which its stages run.
var allStages = stages{
	{"start", start},
	{"pack", pack}, // only if no start could be legalised: packs the macros wherever they fit
	{"refine", refine},
	{"bank", bank}, // only for StyleBanks: forms arrays of macros along the edges of the core
	{"shortlist", shortlist},
	{"fit", fit},
	{"choose", choose},
	{"open channels", openChannels},
	{"straighten", straighten}, // aligns copies of a master that are on no grid
}

type stages []struct {
	name string
	run  func(*trial.Runner, *results)
}

// results is what the stages hand on.
type results struct {
	// pool has all results of the coarse level, ranked.
	pool []*trial.Candidate
	// best has the legal candidates that no stage has rejected yet. The first is the result if the search ends now.
	best []*trial.Candidate
	// noRoom says that no legal placement was found. It ends the search.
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
	fitAndChoose := func(runnersUp []*trial.Candidate) *trial.Candidate {
		others := results{best: runnersUp}
		fit(r, &others)
		choose(r, &others)
		return others.best[0]
	}
	s.best[0] = channels.Open(r, s.pool, s.best[0], fitAndChoose)
}
