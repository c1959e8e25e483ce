package search

import "slices"

const (
	// Each try costs a forecast, so there are few.
	reliefRounds, reliefsAtOnce = 2, 2
	// So many further sets of finalists are worth a try, while the overflow is less than this share of the routed wire.
	runnerUpRounds, nearlyRoutes = 3, 0.005
)

// relieve is openChannels for a design with cells. Where the cells themselves are congested no wider channel helps, but
// one of the runners-up may route.
func relieve(trials *runner, pool []*candidate, winner *candidate) *candidate {
	d, count := trials.design, trials.plan.finalists
	best := withWiring(trials, winner)
	if best.overflow == 0 || trials.clock.isUp() {
		return winner
	}
	trials.progress.begin("routing")
	best = widen(trials, best)
	runnersUp := elite(pool, (1+runnerUpRounds)*count)
	for others := range slices.Chunk(runnersUp[min(count, len(runnersUp)):], count) {
		if best.overflow == 0 || trials.clock.isUp() || d.estimator.Route(trials.clock.limited, best.at, best.layout).OverflowShare > nearlyRoutes {
			break
		}
		other := choose(trials, fit(trials, others))
		if trials.clock.isUp() {
			break
		}
		other = widen(trials, withWiring(trials, other))
		// Their coarse scores are known to be worse, and do not see the overflow.
		if !trials.clock.isUp() && other.cost*(1+other.handicap) < best.cost*(1+best.handicap) {
			best = other
		}
	}
	return best
}

func withWiring(trials *runner, c *candidate) *candidate {
	routed := *c
	routed.wiring = wiringOf(trials.design.estimator.Routing(trials.clock.limited, c.at, c.layout))
	return &routed
}

// widen widens the channels that lack tracks, while that lowers the score.
func widen(trials *runner, best *candidate) *candidate {
	d := trials.design
	for range reliefRounds {
		if best.overflow == 0 || trials.clock.isUp() {
			break
		}
		tries := trials.batch(d.levels.Flat, reliefsAtOnce, func(t *trial, i int) {
			t.candidate = *best
			// The second try moves twice as far. With no nets to shorten, the macros move as little as they can.
			channels := slices.Clone(best.wanted)
			for k, c := range channels {
				channels[k].Lack += int64(i) * max(c.Lack, 0)
			}
			t.gaps = t.gaps.with(d.model.Problem.Core, channels, 0)
			if t.at = d.rules.Slide(t.clock.limited, t.at, nil, t.gaps...); slices.Equal(t.at, best.at) {
				return
			}
			t.lineUpAs(best.at, channels)
			if t.assess(); t.cost < best.cost {
				now := wiringOf(d.estimator.Routing(t.clock.limited, t.at, t.layout))
				t.wanted, t.overflow = now.wanted, now.overflow
			}
		})
		if tries[0].cost >= best.cost {
			break
		}
		best = tries[0]
	}
	return best
}
