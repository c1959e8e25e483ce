package channels

import (
	"math"
	"slices"

	"dualplace/placer/internal/job"
	"dualplace/placer/internal/trial"
)

const (
	// The drafts may take this much work at the default effort, in nodes that the router visits. Each step of effort
	// multiplies it by 2^workGrowth.
	usualWork, workGrowth = 40_000_000, 0.7
	// The sizes of a batch that varies drafts, and of one that routes them in full.
	draftsAtOnce, finishedAtOnce = 4, 2
	// A draft is routed in full once its overflow makes less than this share of its cost.
	slightOverflow = 0.03
)

// draftSearch looks for a placement with no cells that routes. A draft is a legal placement that has been routed roughly.
type draftSearch struct {
	runner *trial.Runner
	// drafts are distinct and ranked.
	drafts   []*trial.Candidate
	workLeft int
}

func newDraftSearch(r *trial.Runner) *draftSearch {
	steps := float64(r.Plan.Effort - job.DefaultEffort)
	return &draftSearch{runner: r, workLeft: int(usualWork * math.Pow(2, workGrowth*steps))}
}

// best widens the channels of the best starts. If none becomes routable, the price loop tries other arrangements.
func (s *draftSearch) best(winner *trial.Candidate, pool []*trial.Candidate) *trial.Candidate {
	effort, deadline := s.runner.Plan.Effort, &s.runner.Deadline
	starts := append([]*trial.Candidate{winner}, trial.Best(pool, 2*effort+1)...)
	s.add(len(starts), func(t *trial.Trial, i int) {
		inheritDraft(t, starts[i])
		t.Family = uint64(i)
		improveDraft(t, math.Inf(1))
	})
	for left := (effort + 1) / 2; left > 0 && !deadline.Passed(); left-- {
		s.vary(false)
	}
	finished := []*trial.Candidate{winner}
	tried := map[*trial.Candidate]bool{}
	for !deadline.Passed() {
		last := s.workLeft <= 0
		ready := slices.DeleteFunc(slices.Clone(s.drafts), func(c *trial.Candidate) bool {
			return tried[c] || !last && c.OverflowCost > slightOverflow*c.Cost
		})
		ready = ready[:min(len(ready), finishedAtOnce)]
		for _, c := range ready {
			tried[c] = true
		}
		routed := s.batch(len(ready), func(t *trial.Trial, i int) { finishDraft(t, ready[i]) })
		finished = trial.Ranked(append(finished, routed...))
		if routes := slices.IndexFunc(finished, func(c *trial.Candidate) bool { return c.Overflow == 0 }); routes >= 0 {
			return finished[routes]
		}
		if last {
			return finished[0]
		}
		s.vary(true)
	}
	// No full routing has found room in time, so the best draft competes with them.
	return trial.Ranked(append(s.drafts[:1], finished...))[0]
}

func (s *draftSearch) batch(count int, run func(t *trial.Trial, i int)) []*trial.Candidate {
	results := s.runner.Batch(s.runner.Levels.Flat, count, run)
	for _, c := range results {
		s.workLeft -= c.Work
	}
	return results
}

func (s *draftSearch) add(count int, run func(t *trial.Trial, i int)) {
	all := trial.Ranked(append(s.drafts, s.batch(count, run)...))
	s.drafts = slices.CompactFunc(all, func(a, b *trial.Candidate) bool { return slices.Equal(a.At, b.At) })
}

// vary makes new drafts from the best ones. With rearrange, the price loop first places all but one of them anew.
func (s *draftSearch) vary(rearrange bool) {
	parents := trial.Best(s.drafts, draftsAtOnce)
	s.add(draftsAtOnce, func(t *trial.Trial, i int) {
		parent := parents[i%len(parents)]
		inheritDraft(t, parent)
		if rearrange && i > 0 {
			rearrangeDraft(t)
		}
		improveDraft(t, parent.Cost)
	})
}
