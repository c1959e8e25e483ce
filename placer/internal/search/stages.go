package search

import (
	"slices"

	"dualplace/placer/internal/channels"
	"dualplace/placer/internal/trial"
)

// allStages is the search, in the order in which its stages run.
var allStages = stages{
	{"start", start},
	{"pack", pack},                // only if no start could be legalised: packs the macros wherever they fit
	{"bank", bank},                // only for StyleBanks: forms arrays of macros along the edges of the core
	{"choose a kind", chooseKind}, // with the macros around the cells, or wherever the wires pull them
	{"choose within the kind", chooseWithinKind},
	{"look further", lookFurther}, // only for small designs
	{"refit", refit},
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
	// judged has those of the pool that have been finalists.
	judged []*trial.Candidate
	// best has the legal candidates that no stage has rejected yet. The first is the result if the search ends now.
	best []*trial.Candidate
	// noRoom says that no legal placement was found. It ends the search.
	noRoom bool
}

func (s *results) setPool(pool []*trial.Candidate) {
	s.pool = pool
	s.best = trial.Best(pool, 1)
}

// unjudged has the legal results of the pool that have not been finalists, the best first.
func (s *results) unjudged() []*trial.Candidate {
	return slices.DeleteFunc(trial.Best(s.pool, len(s.pool)), func(c *trial.Candidate) bool { return slices.Contains(s.judged, c) })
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

// openChannels makes room for the wires, unless the winner has enough.
func openChannels(r *trial.Runner, s *results) {
	judge := func(finalists []*trial.Candidate) *trial.Candidate { return judgeAll(r, finalists)[0] }
	s.best[0] = channels.Open(r, channels.Choices{Winner: s.best[0], Pool: s.pool, RunnersUp: s.unjudged(), Judge: judge})
}
