package channels

import (
	"math"

	"dualplace/placer/internal/route"
	"dualplace/placer/internal/trial"
)

// A placement with no cells is left as it is if it routes, and detours are less than this share of its wire.
const slightDetours = 0.02

// Open returns the winner, or a placement that routes better. The pool is ranked. Judge takes some of its candidates
// through the stages that made the winner, and returns the best.
func Open(r *trial.Runner, pool []*trial.Candidate, winner *trial.Candidate, judge func([]*trial.Candidate) *trial.Candidate) *trial.Candidate {
	switch {
	case !r.Estimator.SeesTracks() || r.Deadline.Passed():
		return winner
	case r.Model.HasCells():
		return openAmongCells(r, pool, winner, judge)
	}
	routes := r.Estimator.Route(r.Deadline.Soft, winner.At, winner.Layout)
	if routes.Overflow == 0 && routes.DetourShare < slightDetours || r.Deadline.Passed() {
		return winner
	}
	r.Progress.Begin("routing")
	routed := *winner
	routed.Routing = routingOf(routes.Routing)
	routed.Cost += routes.Cost
	best := newDraftSearch(r).best(&routed, pool)
	// Later stages want the cost without the routes.
	return r.One(r.Levels.Flat, func(t *trial.Trial) {
		t.Inherit(best)
		t.Score()
	})
}

func routingOf(r *route.Routing) trial.Routing {
	return trial.Routing{Channels: r.Wanted, Overflow: math.Round(r.Overflow)}
}
