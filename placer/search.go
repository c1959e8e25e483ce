package placer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/internal/parallel"
	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/netlist"
)

const (
	// For the progress meter, trials on these levels are as much work as so many on the coarse one.
	fineWork, flatWork = 4, 12
	// A coarse score is off by about 2%, so a result that leads is scored up to so many times.
	mostScores = 3
	// A flat score is the better of the two, so the coarse one has only this weight beside it.
	coarseShare = 0.33
)

// search runs many trials and keeps the best. Each trial has a generator of its own and reads only the results of
// earlier batches, so the outcome does not depend on the number of threads.
type search struct {
	*estimator
	plan
	rules *legal.Floor
	meter meter
	// benches has a workspace for each thread.
	benches []*bench
	trials  uint64
}

// candidate is the result of a trial. It is legal if at is set.
type candidate struct {
	level  *electro.System
	layout *netlist.Layout
	at     []geom.Placement
	// cost is its score on level, and coarseCost that on the coarse level once level is the flat one.
	cost, coarseCost float64
	// scores is the number of scores that cost is the mean of.
	scores int
	// family is the start that it descends from.
	family  uint64
	history *moment
	prices  *netlist.Grid
}

func newSearch(limited context.Context, p *Problem, o Options) *search {
	s := &search{meter: meter{report: o.Progress}}
	s.meter.begin("clustering")
	s.estimator, s.rules = newEstimator(p, o), newFloor(p)
	s.plan = newPlan(o, s.model)
	s.meter.total = float64(s.starts + s.generations*s.children*3/2 + 2*fineWork + (fineWork+flatWork)*(s.finalists+s.refits*refitsAtOnce))
	s.coarsen(limited, s.Options)
	s.meter.add(2 * fineWork)
	s.benches = make([]*bench, min(o.threads(), max(s.starts, s.children, s.finalists, refitsAtOnce)))
	return s
}

// run searches until limited ends at the latest. Only the end of ctx abandons the result.
func (s *search) run(ctx, limited context.Context) (Result, error) {
	s.meter.begin("placing")
	pool := s.batch(ctx, limited, s.coarse, s.starts, func(t *trial, _ int) { t.start() })
	if pool[0].at == nil {
		s.meter.begin("packing")
		pool = s.batch(ctx, limited, s.coarse, 1, func(t *trial, _ int) { t.rescue(pool[0]) })
	}
	if pool[0].at == nil {
		return Result{}, cmp.Or(ctx.Err(), s.notFound())
	}
	s.meter.begin("refining")
	pool = s.evolve(ctx, limited, pool)
	s.meter.begin("choosing")
	winner := s.choose(ctx, limited, s.confirmed(ctx, limited, pool, s.finalists))
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	result := Result{Macros: winner.at, TimedOut: limited.Err() != nil}
	result.Estimate = s.describe([]*netlist.Layout{winner.layout}, []float64{winner.cost})
	if s.Record {
		result.Replay = s.replay(winner)
	}
	s.meter.add(s.meter.total)
	return result, nil
}

func (s *search) notFound() error {
	return fmt.Errorf("%w, though nothing proves that none exists: macros and halos cover %.0f%% of the core; "+
		"try smaller halos, fewer blockages and fences, a larger core or another seed",
		ErrNotFound, 100*s.floor.MacroArea()/s.floor.Core().Area())
}

// evolve varies the best of a ranked pool, from fewer and fewer of its starts.
func (s *search) evolve(ctx, limited context.Context, pool []*candidate) []*candidate {
	for left := s.generations; left > 0 && limited.Err() == nil; left-- {
		count := max(s.children*left/s.generations/2, min(s.children, 2))
		parents := s.confirmed(ctx, limited, pool, count)
		born := s.batch(ctx, limited, s.coarse, s.children, func(t *trial, i int) { t.vary(parents[i%len(parents)]) })
		pool = ranked(append(pool, born...))
	}
	return pool
}

// confirmed is the elite of a ranked pool, once those that may lead by luck have been scored again.
// It ranks the pool anew.
func (s *search) confirmed(ctx, limited context.Context, pool []*candidate, count int) []*candidate {
	for s.hasCells() && limited.Err() == nil {
		unsure := slices.DeleteFunc(elite(pool, count), func(c *candidate) bool { return c.scores >= mostScores })
		if len(unsure) == 0 {
			break
		}
		s.batch(ctx, limited, s.coarse, len(unsure), func(t *trial, i int) { t.confirm(unsure[i]) })
		ranked(pool)
	}
	return elite(pool, count)
}

// confirm scores a result once more, and gives it the mean.
func (t *trial) confirm(c *candidate) {
	t.at = c.at
	if t.assess(); !math.IsInf(t.cost, 1) {
		c.scores++
		c.cost += (t.cost - c.cost) / float64(c.scores)
	}
}

// batch runs count trials on a level and ranks their results. Once limited ends, only the first is still begun.
func (s *search) batch(ctx, limited context.Context, level *electro.System, count int, play func(t *trial, index int)) []*candidate {
	work := 1.0
	switch level {
	case s.fine:
		work = fineWork
	case s.flat:
		work = flatWork
	}
	results := make([]*candidate, count)
	parallel.Each(len(s.benches), count, func(thread, i int) {
		if i > 0 && limited.Err() != nil {
			return
		}
		if s.benches[thread] == nil || s.benches[thread].solver.System != level {
			s.benches[thread] = newBench(level, s.market)
		}
		number := s.trials + uint64(i)
		t := &trial{
			search: s, bench: s.benches[thread], ctx: ctx, limited: limited,
			rng: rand.New(rand.NewPCG(s.Seed, number)), candidate: candidate{level: level, family: number},
		}
		t.slack = leastSlack + (mostSlack-leastSlack)*t.rng.Float32()
		t.bazaar.Open(t.rng)
		play(t, i)
		result := t.candidate
		results[i] = &result
		s.meter.add(work)
	})
	s.trials += uint64(count)
	return ranked(slices.DeleteFunc(results, func(c *candidate) bool { return c == nil }))
}

// ranked puts the legal candidates first, and of those the best. Either level's score is noisy, so both count.
func ranked(pool []*candidate) []*candidate {
	slices.SortStableFunc(pool, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(len(b.at), len(a.at)), cmp.Compare(a.cost+coarseShare*a.coarseCost, b.cost+coarseShare*b.coarseCost))
	})
	return pool
}

// elite is the best legal candidates of a ranked pool, one from each start before a second from any.
func elite(pool []*candidate, count int) []*candidate {
	var firsts, others []*candidate
	seen := map[uint64]bool{}
	for _, c := range pool {
		switch {
		case c.at == nil:
		case seen[c.family]:
			others = append(others, c)
		default:
			seen[c.family] = true
			firsts = append(firsts, c)
		}
	}
	all := slices.Concat(firsts, others)
	return all[:min(count, len(all))]
}
