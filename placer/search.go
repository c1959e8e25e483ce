package placer

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/market"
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
	workers []*worker
	trials  uint64
}

// worker is the workspace of one thread.
type worker struct {
	solver, fineSolver *electro.Solver
	bazaar, fineBazaar *market.Market
}

// candidate is the result of a trial. It is legal if at is set.
type candidate struct {
	layout  *netlist.Layout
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
	s.workers = make([]*worker, min(o.threads(), max(s.starts, s.children, s.finalists*2)))
	s.meter.total = float64(s.starts + s.generations*s.children + s.finalists*4)
	dbg(1, "coarse %d cl %d nets %d pins bin %.1f; fine %d cl %d nets %d pins bin %.1f", len(s.coarse.Area), len(s.coarse.Nets), len(s.coarse.Pins), s.coarse.Bin(), len(s.fine.Area), len(s.fine.Nets), len(s.fine.Pins), s.fine.Bin())
	return s
}

// run searches until limited ends at the latest. Only the end of ctx abandons the result.
func (s *search) run(ctx, limited context.Context) (Result, error) {
	s.meter.begin("placing")
	pool := s.batch(ctx, limited, s.starts, func(t *trial, _ int) { t.start() })
	s.show(pool)
	if pool[0].at == nil && ctx.Err() == nil {
		s.meter.begin("packing")
		if err := s.rescue(ctx, limited, pool[0]); err != nil && ctx.Err() == nil {
			return Result{}, err
		}
	}
	s.meter.begin("refining")
	for generation := 0; generation < s.generations && limited.Err() == nil; generation++ {
		parents := elite(pool, max(s.children*(s.generations-generation)/s.generations/2, min(2, s.children)))
		children := s.batch(ctx, limited, s.children, func(t *trial, i int) { t.vary(parents[i%len(parents)]) })
		pool = ranked(append(pool, children...))
		s.show(children)
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	s.meter.begin("choosing")
	if tune.F("nochoose", 0) > 0 {
		sum := 0.0
		k := min(len(pool), int(tune.F("nochoose", 0)))
		for _, c := range pool[:k] { sum += c.score * s.unit / float64(k) }
		return Result{Macros: pool[0].at, Estimate: Estimate{Score: sum}}, nil
	}
	winner, estimate := s.choose(ctx, limited, elite(pool, s.finalists))
	dbg(1, "done")
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	result := Result{Macros: winner.at, Estimate: estimate, TimedOut: limited.Err() != nil}
	if s.Record {
		result.Replay = s.replay(winner)
	}
	s.meter.add(s.meter.total)
	return result, nil
}

func (s *search) show(pool []*candidate) {
	line := ""
	for _, c := range pool {
		line += fmt.Sprintf(" %.0f/%d", c.score*s.unit/float64(s.UnitsPerMicron)/1000, c.family)
	}
	dbg(1, "%s", line)
}

// batch runs count trials and ranks their results. Once limited ends, only the first is still begun.
func (s *search) batch(ctx, limited context.Context, count int, play func(t *trial, index int)) []*candidate {
	results := make([]*candidate, count)
	inParallel(len(s.workers), count, func(thread, i int) {
		if i > 0 && limited.Err() != nil {
			return
		}
		t := s.newTrial(ctx, limited, thread, s.trials+uint64(i))
		play(t, i)
		results[i] = &t.candidate
	})
	s.trials += uint64(count)
	return ranked(slices.DeleteFunc(results, func(c *candidate) bool { return c == nil }))
}

func (s *search) newTrial(ctx, limited context.Context, thread int, number uint64) *trial {
	if s.workers[thread] == nil {
		s.workers[thread] = &worker{
			solver: electro.NewSolver(s.coarse), fineSolver: electro.NewSolver(s.fine),
			bazaar: market.New(s.coarse.Netlist, s.market), fineBazaar: market.New(s.fine.Netlist, s.market),
		}
	}
	return &trial{
		search: s, worker: s.workers[thread], ctx: ctx, limited: limited,
		rng: rand.New(rand.NewPCG(s.Seed, number)), candidate: candidate{family: number},
	}
}

// rescue packs the macros by all means, when no start could be made legal near where it ended.
func (s *search) rescue(ctx, limited context.Context, c *candidate) error {
	t := s.newTrial(ctx, limited, 0, 0)
	t.candidate = *c
	if !t.legalize(1) {
		return fmt.Errorf("%w, though nothing proves that none exists: macros and halos cover %.0f%% of the core; "+
			"try smaller halos, fewer blockages and fences, a larger core, a higher effort or another seed",
			ErrNotFound, 100*s.floor.MacroArea()/s.floor.Core().Area())
	}
	t.finish()
	*c = t.candidate
	return nil
}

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

// choose places the fine clusters around each finalist, and returns the one that does best.
func (s *search) choose(ctx, limited context.Context, finalists []*candidate) (*candidate, Estimate) {
	if limited.Err() != nil {
		finalists = finalists[:1]
	}
	layouts, scores := make([]*netlist.Layout, len(finalists)), make([]float64, len(finalists))
	inParallel(len(s.workers), len(finalists), func(thread, i int) {
		t := s.newTrial(ctx, limited, thread, s.trials+uint64(i))
		layouts[i] = s.placeCells(ctx, t.fineSolver, finalists[i].layout.Macros, 0)
		scores[i] = s.score(t.fineSolver, layouts[i])
		dbg(1, "finalist %d: %.0f -> %.0f", i, finalists[i].score*s.unit/float64(s.UnitsPerMicron), scores[i]*s.unit/float64(s.UnitsPerMicron))
		if debug > 2 {
			k := s.unit/float64(s.UnitsPerMicron)/1000
			line := ""
			for a := range 4 { line += fmt.Sprintf(" %.4g", k*s.score(t.solver, s.placeCells(ctx, t.solver, finalists[i].layout.Macros, uint64(a)))) }
			l := s.fine.Clump(finalists[i].layout.Macros, netlist.Vec{}, 0, t.rng)
			for c, o := range s.coarseOf { l.Clusters[c] = finalists[i].layout.Clusters[o]; l.Clusters[c].X += t.rng.Float32(); l.Clusters[c].Y += t.rng.Float32() }
			t.fineSolver.Run(ctx, l, electro.Schedule{From: 0.6, Steps: 150})
			dbg(3, "  XX warm %.4g coarse fresh %s; fine warm %.4g fresh %.4g (strain %.4g) %.4g", finalists[i].score*k, line, k*s.score(t.fineSolver, l), k*scores[i], k*t.fineSolver.Strain(layouts[i]), k*s.score(t.fineSolver, s.placeCells(ctx, t.fineSolver, l.Macros, 1)))
		}
		s.meter.add(4)
	})
	best := slices.Index(scores, slices.Min(scores))
	return finalists[best], s.describe(layouts[best:best+1], scores[best:best+1])
}
