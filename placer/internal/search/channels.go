package search

import (
	"math"
	"slices"

	"dualplace/placer/internal/route"
)

const (
	// A placement that routes with less than this share of detours has little to gain.
	slightDetours = 0.02
	// channelWork is the most that the drafts take at the default effort, in the router's visits.
	channelWork = 40_000_000
	// So many drafts are varied at once, and so many are finished at once.
	draftsAtOnce, finishedAtOnce = 4, 2
	// A draft whose overflow makes less than this share of its cost is worth finishing.
	slightOverflow = 0.03
)

// wiring is what a candidate knows of its routes.
type wiring struct {
	// wanted is the channels as the wires would like them.
	wanted                 []route.Channel
	gaps                   gaps
	overflow, overflowCost float64
	// work is what the trial spent, in the router's visits.
	work int
}

func wiringOf(r *route.Routing) wiring {
	return wiring{wanted: r.Wanted, overflow: math.Round(r.Overflow)}
}

// openChannels is the stage that makes room for the wires, unless the winner has enough.
func openChannels(trials *runner, pool []*candidate, winner *candidate) *candidate {
	d := trials.design
	if !d.estimator.SeesTracks() || trials.clock.isUp() {
		return winner
	}
	if d.model.HasCells() {
		return relieve(trials, pool, winner)
	}
	routes := d.estimator.Route(trials.clock.limited, winner.at, winner.layout)
	if routes.Overflow == 0 && routes.DetourShare < slightDetours || trials.clock.isUp() {
		return winner
	}
	trials.progress.begin("routing")
	routed := *winner
	routed.wiring = wiringOf(routes.Routing)
	routed.cost += routes.Cost
	best := newDrafting(trials).best(&routed, pool)
	// Later stages and the estimate want the cost without the routes.
	return trials.batch(d.levels.Flat, 1, func(t *trial, _ int) {
		t.takeOver(best)
		t.assess()
	})[0]
}

// drafting is the search for a placement with no cells that routes.
type drafting struct {
	*runner
	// drafts are distinct and ranked.
	drafts   []*candidate
	workLeft int
}

func newDrafting(trials *runner) *drafting {
	return &drafting{runner: trials, workLeft: int(channelWork * math.Pow(2, 0.7*float64(trials.plan.Effort-DefaultEffort)))}
}

// best slides the best starts apart. If no sliding makes one route, the price loop tries other arrangements.
func (s *drafting) best(winner *candidate, pool []*candidate) *candidate {
	starts := append([]*candidate{winner}, elite(pool, 2*s.plan.Effort+1)...)
	s.add(len(starts), func(t *trial, i int) {
		t.takeOverDraft(starts[i])
		t.family = uint64(i)
		t.draft(math.Inf(1))
	})
	for left := (s.plan.Effort + 1) / 2; left > 0 && !s.clock.isUp(); left-- {
		s.vary(false)
	}
	finished, tried := []*candidate{winner}, map[*candidate]bool{}
	for {
		if s.clock.isUp() {
			// No routing in full has found room, so the best draft is the best hope.
			return ranked(append(s.drafts[:1], finished...))[0]
		}
		last := s.workLeft <= 0
		ready := slices.DeleteFunc(slices.Clone(s.drafts), func(c *candidate) bool {
			return tried[c] || !last && c.overflowCost > slightOverflow*c.cost
		})
		ready = ready[:min(len(ready), finishedAtOnce)]
		for _, c := range ready {
			tried[c] = true
		}
		finished = ranked(append(finished, s.play(len(ready), func(t *trial, i int) { t.finishDraft(ready[i]) })...))
		if routing := slices.IndexFunc(finished, func(c *candidate) bool { return c.overflow == 0 }); routing >= 0 || last {
			return finished[max(routing, 0)]
		}
		s.vary(true)
	}
}

func (s *drafting) play(count int, play func(t *trial, i int)) []*candidate {
	results := s.batch(s.design.levels.Flat, count, play)
	for _, c := range results {
		s.workLeft -= c.work
	}
	return results
}

func (s *drafting) add(count int, play func(t *trial, i int)) {
	s.drafts = slices.CompactFunc(ranked(append(s.drafts, s.play(count, play)...)), func(a, b *candidate) bool { return slices.Equal(a.at, b.at) })
}

// vary goes on with the best drafts, or lets the price loop place them anew.
func (s *drafting) vary(anew bool) {
	parents := elite(s.drafts, draftsAtOnce)
	s.add(draftsAtOnce, func(t *trial, i int) {
		parent := parents[i%len(parents)]
		t.takeOverDraft(parent)
		if anew && i > 0 {
			t.rebid()
		}
		t.draft(parent.cost)
	})
}
