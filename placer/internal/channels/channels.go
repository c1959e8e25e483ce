package channels

import (
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/trial"
)

// A placement with no cells is left as it is if it routes, and detours are less than this share of its wire.
const slightDetours = 0.02

// Choices are the results of the search so far.
type Choices struct {
	Winner *trial.Candidate
	// Pool has the results of the coarse level, and RunnersUp the legal ones that have been no finalists. Both are ranked.
	Pool, RunnersUp []*trial.Candidate
	// Judge treats runners-up as finalists, and returns the best.
	Judge func([]*trial.Candidate) *trial.Candidate
}

// Open returns the winner, or a placement that routes better.
func Open(r *trial.Runner, choices Choices) *trial.Candidate {
	winner := choices.Winner
	switch {
	case !r.Estimator.SeesTracks() || r.Deadline.Passed():
		return winner
	case r.Model.HasCells():
		return openAmongCells(r, choices)
	}
	routes := r.Estimator.Route(r.Deadline.Soft, winner.At, winner.Layout)
	if routes.Overflow == 0 && routes.DetourShare < slightDetours || r.Deadline.Passed() {
		return winner
	}
	r.Progress.Begin("routing")
	routed := *winner
	routed.Routing = routingOf(routes)
	routed.Cost += routes.Cost
	best := newDraftSearch(r).best(&routed, choices.Pool)
	// Later stages want the cost without the routes.
	return r.One(r.Levels.Flat, func(t *trial.Trial) {
		t.Inherit(best)
		t.Score()
	})
}

func routingOf(r estimate.Routes) trial.Routing {
	return trial.Routing{Channels: r.Wanted, Overflow: r.Overflow}
}
