package search

import (
	"math"
	"slices"

	"dualplace/placer/internal/route"
)

const (
	// A placement that routes with less than this share of detours has little to gain.
	slightDetours = 0.02
	// channelWork is the stage's work at the default effort, in the router's visits.
	channelWork = 40_000_000
	// Its drafts come from so many starts, and then in generations of so many.
	channelStarts, channelChildren, channelFinalists = 8, 8, 4
	// With cells each try costs a forecast, so there are few.
	reliefRounds, reliefsAtOnce = 2, 2
)

// wiring is what a candidate knows of its routes.
type wiring struct {
	margins margins
	// wanted is the channels as the wires would like them.
	wanted   []route.Channel
	overflow float64
	// work is what the trial spent, in the router's visits.
	work int
}

// openChannels is the stage that makes room for the wires, unless the winner has enough.
func openChannels(trials *runner, pool []*candidate, winner *candidate) *candidate {
	d := trials.design
	if !d.estimator.SeesTracks() || trials.clock.isUp() {
		return winner
	}
	routes := d.estimator.Route(trials.clock.limited, winner.at, winner.layout)
	if routes.Overflow == 0 && (d.model.HasCells() || routes.DetourShare < slightDetours) {
		return winner
	}
	trials.progress.begin("routing")
	routed := *winner
	routed.wiring = wiring{wanted: routes.Wanted, overflow: routes.Overflow}
	if d.model.HasCells() {
		return relieve(trials, &routed)
	}
	routed.cost += routes.Cost

	drafts := draftChannels(trials, append([]*candidate{winner}, elite(pool, channelStarts-1)...))
	finished := trials.batch(d.levels.Flat, min(len(drafts), channelFinalists), func(t *trial, i int) { t.finishDraft(drafts[i]) })
	finished = ranked(append(finished, &routed))
	best := finished[max(slices.IndexFunc(finished, func(c *candidate) bool { return c.overflow == 0 }), 0)]
	// The estimate adds the routes to the cost again.
	return trials.batch(d.levels.Flat, 1, func(t *trial, _ int) {
		t.takeOver(best)
		t.assess()
	})[0]
}

// draftChannels widens the channels of each start, and then varies the best, from fewer and fewer starts, until the
// work is spent. It returns distinct drafts, the best first.
func draftChannels(trials *runner, starts []*candidate) (drafts []*candidate) {
	budget := int(channelWork * math.Pow(2, float64(trials.plan.Effort-DefaultEffort)))
	left := budget
	play := func(count int, play func(t *trial, i int)) {
		born := trials.batch(trials.design.levels.Flat, count, play)
		for _, c := range born {
			left -= c.work
		}
		drafts = slices.CompactFunc(ranked(append(drafts, born...)), func(a, b *candidate) bool { return slices.Equal(a.at, b.at) })
	}
	play(min(len(starts), trials.plan.Effort+3), func(t *trial, i int) {
		t.takeOverDraft(starts[i])
		t.family = uint64(i)
		t.widen(firstWidenings)
	})
	for left > 0 && !trials.clock.isUp() {
		parents := elite(drafts, 1+channelChildren*left/budget/2)
		play(channelChildren, func(t *trial, i int) { t.varyDraft(parents[i%len(parents)]) })
	}
	return drafts
}

// relieve widens the channels of a design with cells that lack tracks, while that lowers the score.
func relieve(trials *runner, best *candidate) *candidate {
	d := trials.design
	lacks := func(c route.Channel) bool { return c.Lack > 0 }
	for range reliefRounds {
		if best.overflow == 0 || !slices.ContainsFunc(best.wanted, lacks) || trials.clock.isUp() {
			break
		}
		// The cells will follow the macros, so the channels that suffice say little.
		wanted := marginsFor(d.model.Problem, best.at, slices.DeleteFunc(slices.Clone(best.wanted), func(c route.Channel) bool { return !lacks(c) }))
		tries := trials.batch(d.levels.Flat, reliefsAtOnce, func(t *trial, i int) {
			t.candidate = *best
			rules := t.keepMargins(best.margins.towards(wanted, 1+0.3*float64(i), 0), best.at, false)
			if rules == nil {
				return
			}
			if t.assess(); t.cost < best.cost {
				routes := d.estimator.Route(t.clock.ctx, t.at, t.layout)
				t.wanted, t.overflow = routes.Wanted, routes.Overflow
			}
		})
		if tries[0].cost >= best.cost {
			break
		}
		best = tries[0]
	}
	return best
}
