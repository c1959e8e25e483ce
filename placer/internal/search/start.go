package search

import (
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/trial"
)

// start makes the first pool, of independent trials.
func start(r *trial.Runner, s *results) {
	s.setPool(r.Batch(r.Levels.Coarse, r.Plan.Starts, func(t *trial.Trial, _ int) { startTrial(t) }))
}

// pack packs the macros by all means, if no start could be made legal near where it ended.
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
		t.Cool(1, true)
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
		t.PlaceGlobally(trial.PriceLoopTemperature, 0, false)
	}
	t.Finish()
}

// takeGivenPlaces moves the macros that have a place there, as far as their orientations and the core allow.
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
