package placer

import (
	"cmp"
	"context"
	"fmt"
	"math"
"math/rand/v2"
	"os"
	"slices"
	"time"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/tune"
)

var debug = tune.F("debug", 0)
var t0 = time.Now()

func dbg(level float32, f string, a ...any) {
	if debug >= level {
		fmt.Fprintf(os.Stderr, "%6.2f "+f+"\n", append([]any{time.Since(t0).Seconds()}, a...)...)
	}
}

// search runs many trials and keeps the best. Each trial has a generator of its own and reads only the results of
// earlier batches, so the outcome does not depend on the number of threads.
type search struct {
	*estimator
	plan
	rules   *legal.Floor
	meter   meter
	// benches has each thread's workspace for each level.
	benches []map[*electro.System]*bench
	trials  uint64
}

// candidate is the result of a trial. It is legal if at is set.
type candidate struct {
	layout  *netlist.Layout
	level *electro.System
	at      []geom.Placement
	score   float64
	family  uint64
	history *moment
	prices  *netlist.Grid
}

func newSearch(limited context.Context, p *Problem, o Options) *search {
	s := &search{meter: meter{report: o.Progress}}
	s.meter.begin("clustering")
	dbg(1, "begin")
	inParallel(o.threads(), 2, func(_, job int) {
		if job == 0 {
			s.estimator = newEstimator(p, o)
		} else {
			s.rules = newFloor(p)
		}
	})
	s.plan = newPlan(o, s.model)
	s.survey(limited, s.model, s.plan)
	s.benches = make([]map[*electro.System]*bench, min(o.threads(), max(s.starts, s.children, s.finalists, s.fineChildren)))
	s.meter.total = float64(s.starts + s.generations*s.children + fineWork*(s.finalists+s.fineGenerations*s.fineChildren))
	dbg(1, "coarse %d cl %d nets %d pins bin %.1f; fine %d cl %d nets %d pins bin %.1f", len(s.coarse.Area), len(s.coarse.Nets), len(s.coarse.Pins), s.coarse.Bin(), len(s.fine.Area), len(s.fine.Nets), len(s.fine.Pins), s.fine.Bin())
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
	s.meter.begin("varying")
	pool = s.evolve(ctx, limited, pool, s.generations, s.children, variations)
	if tune.F("nochoose", 0) > 0 {
		sum := 0.0
		k := min(len(pool), int(tune.F("nochoose", 0)))
		for _, c := range pool[:k] { sum += c.score * s.unit / float64(k) }
		return Result{Macros: pool[0].at, Estimate: Estimate{Score: sum}}, nil
	}
	if limited.Err() == nil {
		s.meter.begin("choosing")
		finalists := elite(pool, s.finalists)
		pool = s.batch(ctx, limited, s.fine, len(finalists), func(t *trial, i int) { t.judge(finalists[i]) })
		s.meter.begin("refining")
		pool = s.evolve(ctx, limited, pool, s.fineGenerations, s.fineChildren, touches)
	}
	timedOut := limited.Err() != nil
	if timedOut && (pool[0].level != s.fine || math.IsInf(pool[0].score, 1)) {
		s.cellSteps = hastyCellSteps
		pool = s.batch(ctx, ctx, s.fine, 1, func(t *trial, _ int) { t.judge(pool[0]) })
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	winner := pool[0]
	result := Result{Macros: winner.at, Estimate: s.describe([]*netlist.Layout{winner.layout}, []float64{winner.score}), TimedOut: timedOut}
	if s.Record {
		result.Replay = s.replay(winner)
	}
	s.meter.add(s.meter.total)
	dbg(1, "done")
	return result, nil
}

// evolve varies the best of a ranked pool, from fewer and fewer of its starts.
func (s *search) evolve(ctx, limited context.Context, pool []*candidate, generations, children int, ways []variation) []*candidate {
	for left := generations; left > 0 && limited.Err() == nil; left-- {
		parents := elite(pool, max(children*left/generations/2, 1))
		born := s.batch(ctx, limited, pool[0].level, children, func(t *trial, i int) { t.vary(parents[i%len(parents)], ways) })
		pool = ranked(append(pool, born...))
	}
	return pool
}

func (s *search) notFound() error {
	return fmt.Errorf("%w, though nothing proves that none exists: macros and halos cover %.0f%% of the core; "+
		"try smaller halos, fewer blockages and fences, a larger core or another seed",
		ErrNotFound, 100*s.floor.MacroArea()/s.floor.Core().Area())
}

func (s *search) show(pool []*candidate) {
	line := ""
	for _, c := range pool {
		line += fmt.Sprintf(" %.4g/%d", c.score*s.unit/float64(s.UnitsPerMicron)/1000, c.family)
	}
	dbg(1, "%s", line)
}

// batch runs count trials on a level and ranks their results. Once limited ends, only the first is still begun.
func (s *search) batch(ctx, limited context.Context, level *electro.System, count int, play func(t *trial, index int)) []*candidate {
	results := make([]*candidate, count)
	inParallel(len(s.benches), count, func(thread, i int) {
		if i > 0 && limited.Err() != nil {
			return
		}
		number := s.trials + uint64(i)
		t := &trial{
			search: s, bench: s.benchFor(thread, level), ctx: ctx, limited: limited,
			rng: rand.New(rand.NewPCG(s.Seed, number)), candidate: candidate{level: level, family: number},
		}
		play(t, i)
		results[i] = &t.candidate
		if level == s.fine { s.meter.add(fineWork) } else { s.meter.add(1) }
	})
	s.trials += uint64(count)
	results = ranked(slices.DeleteFunc(results, func(c *candidate) bool { return c == nil }))
	s.show(results)
	return results
}

func (s *search) benchFor(thread int, level *electro.System) *bench {
	if s.benches[thread][level] == nil {
		s.benches[thread] = map[*electro.System]*bench{level: newBench(level, s.market)}
	}
	return s.benches[thread][level]
}

const fineWork = 4
const hastyCellSteps = 60

// ranked puts the legal candidates first, and of those the best.
func ranked(pool []*candidate) []*candidate {
	slices.SortStableFunc(pool, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(len(b.at), len(a.at)), cmp.Compare(a.score, b.score))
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
	all := append(firsts, others...)
	return all[:min(count, len(all))]
}

