package search

import (
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/trial"
)

const (
	// One start in centredPeriod has the macros around the cells.
	centredPeriod = 3
	// confirmations is how many other starts must score close to the best one, and agreement is how close, as a share of
	// its score. Until they do, more starts run, in batches of startsAtOnce.
	confirmations, agreement, startsAtOnce = 2, 0.02, 4
)

// start makes the first pool, of independent trials. Where their scores scatter, the best so far is likely not the best
// there is, so it goes on up to the plan's MostStarts.
func start(r *trial.Runner, s *results) {
	s.setPool(withMoreStarts(r, nil, r.Plan.Starts))
	for len(s.pool) < r.Plan.MostStarts && len(s.best) > 0 && !isConfirmed(s.pool) && !r.Deadline.Passed() {
		r.Deadline.HaveFallback()
		s.setPool(withMoreStarts(r, s.pool, min(startsAtOnce, r.Plan.MostStarts-len(s.pool))))
	}
}

// withMoreStarts runs count starts, and ranks them with the pool.
func withMoreStarts(r *trial.Runner, pool []*trial.Candidate, count int) []*trial.Candidate {
	batch := r.Batch(r.Levels.Coarse, count, func(t *trial.Trial, i int) {
		t.Centred = t.Model.HasCells() && t.Plan.Start == job.StartAuto && (len(pool)+i)%centredPeriod == 1
		startTrial(t)
	})
	return trial.Ranked(append(pool, batch...))
}

func isConfirmed(pool []*trial.Candidate) bool {
	best := trial.Best(pool, 1+confirmations)
	return len(best) > confirmations && best[confirmations].Cost <= (1+agreement)*best[0].Cost
}

// pack lets the legaliser use all its methods, even packing from scratch, if no start could be made legal near where it
// ended.
func pack(r *trial.Runner, s *results) {
	if len(s.best) == 0 && r.Deadline.Hard.Err() == nil {
		r.Progress.Begin("packing")
		s.setPool(r.Batch(r.Levels.Coarse, 1, func(t *trial.Trial, _ int) {
			t.Candidate = *s.pool[0]
			if t.Legalize(trial.ByAllMeans) {
				t.Score()
			}
		}))
	}
	s.noRoom = len(s.best) == 0
}

func startTrial(t *trial.Trial) {
	t.Layout = t.Level.Scatter(t.Random)
	if t.Plan.Start == job.StartAuto {
		t.Cool()
		t.Finish()
		return
	}
	// The price loop starts from the macros as they are, with the cells placed around them.
	if t.Plan.Start == job.StartGiven {
		takeGivenPlaces(t)
	}
	t.Layout, _ = t.Estimator.PlaceCells(t.Deadline.Soft, t.Solver, t.Layout.Macros, t.Random.Uint64())
	t.Record("start")
	t.RunPriceLoop()
	if t.Model.HasCells() {
		t.PlaceGlobally(trial.PriceLoopTemperature, 0)
	}
	t.Finish()
}

// takeGivenPlaces moves each macro that the input has placed to that position, clamped to the core. The macro takes the
// given orientation too, if that is allowed.
func takeGivenPlaces(t *trial.Trial) {
	m := t.Model
	for k, i := range m.Movable {
		if !m.Problem.Macros[i].Placed {
			continue
		}
		pose := &t.Layout.Macros[k]
		given := m.Pose(i, m.Problem.Macros[i].At)
		if m.Floor.Macros[k].Allows(given.Orient) {
			pose.Orient = given.Orient
		}
		pose.Vec = m.Floor.Core().Hold(given.Vec, m.Floor.Macros[k].HalfAt(pose.Orient))
	}
}
