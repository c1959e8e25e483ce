package keep

import (
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/channels"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/trial"
)

const (
	// A result's Penalty is movePenalty times the logarithm of the number of macros that it moves, so the first few cost
	// most. A higher movePenalty keeps more macros, at the cost of wire.
	movePenalty = 0.15
	// A move counts as 1, and up to farMove more as its length nears the macro's own size.
	farMove = 0.25
	// With no cells, the macros that move slide out of the wires' way in up to this many rounds.
	slidingRounds = 3
)

// The ways to place the macros that cannot stay. Trial number i takes way i, and all later trials take placeAnew.
const (
	pushNeighbours = iota
	takeNearestRoom
	placeAnew
)

// Place replaces the whole search when there is an earlier placement. It returns nil if it finds no room. Otherwise it
// also returns the share of the score that the function search, which ignores the earlier placement, would save.
func Place(r *trial.Runner, search func(*trial.Runner) *trial.Candidate) (winner *trial.Candidate, freshGain float64) {
	f := newFloorplan(r.Deadline.Hard, r.Design)
	if f == nil {
		return nil, 0
	}
	count := trialsFor(len(unmarked(r.Model, f.stays)), len(r.Model.Movable), r.Plan.Starts)
	var fresh []*trial.Candidate
	// What a search gains within a time limit depends on the machine's load, so no gain is promised then.
	if r.Plan.Style != job.StyleBanks && r.Plan.TimeLimit == 0 {
		fresh = make([]*trial.Candidate, freshStarts)
	}
	r.Progress.Expect(float64(count + len(fresh)))
	winner = r.Batch(r.Levels.Coarse, count+len(fresh), func(t *trial.Trial, i int) {
		if i < count {
			f.try(t, min(i, placeAnew), trial.Quickly)
		} else {
			fresh[i-count] = freshStart(t)
		}
	})[0]
	if winner.At == nil {
		winner = r.One(r.Levels.Coarse, func(t *trial.Trial) { f.try(t, pushNeighbours, trial.ByAllMeans) })
	}
	if winner.At == nil {
		return nil, 0
	}
	r.Deadline.HaveFallback()
	promising := func(c *trial.Candidate) bool { return c != nil && c.Cost < (1-notableGain)*winner.Cost }
	if slices.ContainsFunc(fresh, promising) && !r.Deadline.Passed() {
		freshGain = gainOver(r, winner, search)
	}
	return winner, freshGain
}

// trialsFor is the number of trials. It grows with the share of the macros that must move, up to twice the starts of a
// search. Each way gets a trial.
func trialsFor(moving, movable, starts int) int {
	if moving == 0 {
		return 1
	}
	return max(2*starts*moving/movable, (starts+2)/3, placeAnew+1)
}

// unmarked lists the movable macros that are not marked, by their indices in m.Movable. marked is indexed like the
// problem's macros.
func unmarked(m *model.Model, marked []bool) (indices []int) {
	for index, i := range m.Movable {
		if !marked[i] {
			indices = append(indices, index)
		}
	}
	return indices
}

// try runs one trial in one of the three ways. patience is as in legal.Floor.Legalize.
func (f *floorplan) try(t *trial.Trial, way, patience int) {
	switch way {
	case pushNeighbours:
		f.legalize(t, t.Rules, f.target(t, f.isKnown), patience)
	case takeNearestRoom:
		f.legalize(t, f.rules, f.target(t, f.isKnown), patience)
	case placeAnew:
		f.legalize(t, f.rules, f.target(t, f.stays), patience)
	}
}

// target has the held macros at their earlier places, and the others where global placement and the price loop put them.
func (f *floorplan) target(t *trial.Trial, held []bool) []geom.Placement {
	t.Layout = t.Level.Scatter(t.Random)
	if free := unmarked(t.Model, held); len(free) > 0 {
		t.Hold(t.Model.Poses(f.at), free, nil)
		t.Cool()
	}
	target := t.Model.Placements(t.Layout.Macros)
	for _, i := range f.known {
		if held[i] {
			target[i] = f.at[i]
		}
	}
	return target
}

// legalize makes a target legal by the given rules, returns to their places the macros that still can, and scores the result.
func (f *floorplan) legalize(t *trial.Trial, rules *legal.Floor, target []geom.Placement, patience int) {
	at := target
	if len(unmarked(t.Model, f.stays)) > 0 {
		var err error
		at, err = rules.LegalizeWithin(t.Deadline.Hard, t.Deadline.Soft, target, t.Random.Uint64(), patience)
		if err != nil || !t.Rules.Legal(at) {
			return
		}
		at = t.Rules.Return(t.Deadline.Soft, f.tidy(t, at), f.at, f.known)
	}
	t.At = at
	scoreWithRoutes(t)
	var moves float64
	for _, i := range f.known {
		if now, was := at[i], f.at[i]; now != was {
			size := t.Model.Problem.Macros[i].Size
			distance := math.Abs(float64(now.X-was.X))/float64(size.X) + math.Abs(float64(now.Y-was.Y))/float64(size.Y)
			moves += 1 + farMove*min(distance, 1)
		}
	}
	t.Penalty = movePenalty * math.Log1p(moves)
}

// tidy lines up the macros that had to move or are new, or with no cells gives their wires room. It does nothing where
// others have been pushed aside.
func (f *floorplan) tidy(t *trial.Trial, at []geom.Placement) []geom.Placement {
	pushed := func(i int) bool { return f.stays[i] && at[i] != f.at[i] }
	if t.Deadline.Passed() || slices.ContainsFunc(f.known, pushed) {
		return at
	}
	tidied := at
	switch hasCells := t.Model.HasCells(); {
	case hasCells && t.Tidier != nil:
		tidied = f.rules.Align(t.Deadline.Soft, tidied, t.Tidier.Straightening(tidied, nil, 1))
		tidied = f.rules.Align(t.Deadline.Soft, tidied, t.Tidier.Alignment(tidied))
	case !hasCells && t.Estimator.SeesTracks():
		tidied = f.openChannels(t, tidied)
	}
	if t.Rules.Legal(tidied) {
		return tidied
	}
	return at
}

// openChannels routes the placement, and slides the macros that may move to widen the channels that overflow.
func (f *floorplan) openChannels(t *trial.Trial, at []geom.Placement) []geom.Placement {
	for range slidingRounds {
		t.At = at
		routes := routeRoughly(t)
		if routes.Overflow == 0 {
			break
		}
		t.Gaps = channels.Gaps(t.Gaps, t.Model.Problem.Core, routes.Wanted)
		at = f.rules.Slide(t.Deadline.Soft, at, nil, t.Gaps...)
	}
	return at
}
