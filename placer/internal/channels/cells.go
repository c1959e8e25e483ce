package channels

import (
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/route"
	"dualplace/placer/internal/trial"
)

const (
	// Widening has this many rounds of this many tries. Each try costs a forecast, so there are few.
	wideningRounds, triesAtOnce = 2, 2
	// Up to runnerUpRounds further sets of finalists are judged, while the overflow is less than nearlyRoutes of the routed wire.
	runnerUpRounds, nearlyRoutes = 3, 0.005
)

// openAmongCells widens the winner's channels. Where the cells themselves are congested that does not help, but one
// of the runners-up may route.
func openAmongCells(r *trial.Runner, choices Choices) *trial.Candidate {
	best := withRouting(r, choices.Winner)
	if best.Overflow == 0 || r.Deadline.Passed() {
		return choices.Winner
	}
	r.Progress.Begin("routing")
	best = widen(r, best)
	count := r.Plan.Finalists
	tried := choices.RunnersUp[:min(runnerUpRounds*count, len(choices.RunnersUp))]
	for runnersUp := range slices.Chunk(tried, count) {
		if best.Overflow == 0 || r.Deadline.Passed() || r.Estimator.Route(r.Deadline.Soft, best.At, best.Layout).OverflowShare > nearlyRoutes {
			break
		}
		other := choices.Judge(runnersUp)
		if r.Deadline.Passed() {
			break
		}
		other = widen(r, withRouting(r, other))
		// The coarse scores are left out: those of runners-up are known to be worse, and do not see the overflow.
		if !r.Deadline.Passed() && other.Cost*(1+other.Penalty) < best.Cost*(1+best.Penalty) {
			best = other
		}
	}
	return best
}

func withRouting(r *trial.Runner, c *trial.Candidate) *trial.Candidate {
	routed := *c
	routed.Routing = routingOf(r.Estimator.Route(r.Deadline.Soft, c.At, c.Layout))
	return &routed
}

// widen widens the channels that lack tracks, while that lowers the score.
func widen(r *trial.Runner, best *trial.Candidate) *trial.Candidate {
	for range wideningRounds {
		if best.Overflow == 0 || r.Deadline.Passed() {
			break
		}
		tries := r.Batch(r.Levels.Flat, triesAtOnce, func(t *trial.Trial, i int) { tryWidening(t, best, int64(i+1)) })
		if tries[0].Cost >= best.Cost {
			break
		}
		best = tries[0]
	}
	return best
}

// tryWidening gives each channel of a candidate a multiple of the width that it lacks.
func tryWidening(t *trial.Trial, from *trial.Candidate, multiple int64) {
	t.Candidate = *from
	channels := slices.Clone(from.Channels)
	for k, c := range channels {
		if c.Lack > 0 {
			channels[k].Lack *= multiple
		}
	}
	t.Gaps = mergeGaps(t.Gaps, t.Model.Problem.Core, channels, 0)
	// With no nets to shorten, the slide moves the macros as little as it can.
	t.At = t.Rules.Slide(t.Deadline.Soft, t.At, nil, t.Gaps...)
	if slices.Equal(t.At, from.At) {
		return
	}
	restoreLines(t, from.At, channels)
	t.Score()
	if t.Cost < from.Cost {
		now := routingOf(t.Estimator.Route(t.Deadline.Soft, t.At, t.Layout))
		t.Channels, t.Overflow = now.Channels, now.Overflow
	}
}

// restoreLines lines up the copies as they were before a slide, and keeps the widened channels open. Lining them up
// later would move them farther, and could undo a placement that routes.
func restoreLines(t *trial.Trial, before []geom.Placement, channels []route.Channel) {
	if t.Tidier == nil {
		return
	}
	alignment := t.Tidier.Alignment(before)
	alignment.Target = t.At
	widened := slices.DeleteFunc(slices.Clone(channels), func(c route.Channel) bool { return c.Lack <= 0 })
	for axis, bonds := range Bonds(t.At, widened) {
		alignment.Bonds[axis] = append(alignment.Bonds[axis], bonds...)
	}
	t.At = t.Rules.Align(t.Deadline.Soft, t.At, alignment)
}
