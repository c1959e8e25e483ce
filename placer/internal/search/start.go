package search

// start is the stage that makes the first pool, of independent trials.
func start(trials *runner) []*candidate {
	return trials.batch(trials.design.levels.Coarse, trials.plan.starts, func(t *trial, _ int) { t.start() })
}

// pack is the stage that packs the macros by all means, when no start could be made legal near where it ended.
func pack(trials *runner, best *candidate) []*candidate {
	return trials.batch(trials.design.levels.Coarse, 1, func(t *trial, _ int) {
		if t.candidate = *best; t.legalize(1) {
			t.assess()
		}
	})
}

func (t *trial) start() {
	t.layout = t.level.Scatter(t.rng)
	if t.plan.Start == StartGiven {
		t.takeGivenPlaces()
	}
	if t.plan.Start == StartAuto {
		t.cool(1, true)
	} else {
		t.layout, _ = t.design.estimator.PlaceCells(t.clock.limited, t.solver, t.layout.Macros, t.rng.Uint64())
		t.record("start")
		t.bid()
		if t.hasCells() {
			t.placeGlobally(biddingTemperature, 0, false)
		}
	}
	t.complete()
}

func (t *trial) takeGivenPlaces() {
	m := t.design.model
	for k, i := range m.Movable {
		if !m.Problem.Macros[i].Placed {
			continue
		}
		pose, given := &t.layout.Macros[k], m.Pose(i, m.Problem.Macros[i].At)
		if m.Floor.Macros[k].Allows(given.Orient) {
			pose.Orient = given.Orient
		}
		pose.Vec = m.Floor.Core().Hold(given.Vec, m.Floor.Macros[k].HalfAt(pose.Orient))
	}
}
