package search

import (
	"slices"

	"dualplace/placer/internal/channels"
	"dualplace/placer/internal/estimate"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/route"
	"dualplace/placer/internal/trial"
)

const (
	// The weight of lining up, against wire and displacement, starts at firstWeight and grows by weightGrowth in each round.
	firstWeight, weightGrowth, straighteningRounds = 0.25, 1.6, 7
	// It is enough if at most this share of the neighbouring copies is out of line.
	straightEnough = 0.1
)

// straighten lines up copies that are on no grid: in a design with no cells, or after their channels were opened.
// It keeps the best of its rounds that routes as well as the winner does. Raggedness is the share of neighbouring
// copies whose edges do not line up.
func straighten(r *trial.Runner, s *results) {
	winner := s.best[0]
	if r.Tidier == nil || r.Deadline.Passed() || r.Model.HasCells() && r.Tidier.Ragged(winner.At) <= straightEnough {
		return
	}
	straightened := r.One(r.Levels.Flat, func(t *trial.Trial) {
		routesOf := func(c *trial.Candidate) estimate.Routes {
			// If the score ignores routing capacity, nothing overflows.
			if !t.Estimator.SeesTracks() {
				return estimate.Routes{Routing: &route.Routing{}}
			}
			return t.Estimator.Route(t.Deadline.Soft, c.At, c.Layout)
		}
		t.Candidate = *winner
		before := routesOf(winner)
		// Bonds are soft distance constraints. These keep the width that each channel needs before wires detour.
		rounds := straightenInRounds(t, channels.Bonds(winner.At, before.Wanted))
		routesAsWell := func(c *trial.Candidate) bool {
			return slices.Equal(c.At, winner.At) || t.Deadline.Passed() || routesOf(c).Overflow <= before.Overflow
		}
		t.Candidate = *rounds[slices.IndexFunc(rounds, routesAsWell)]
	})
	if !r.Deadline.Passed() {
		s.best[0] = straightened
	}
}

// straightenInRounds ranks the trial's placement and ever straighter ones. With cells a score is expensive, so only the
// last round gets one.
func straightenInRounds(t *trial.Trial, openChannels [2][]legal.Bond) []*trial.Candidate {
	t.PenaliseRaggedness()
	first := t.Candidate
	// The unchanged placement gets an extra penalty: raggedness counts only neighbours, but lining up copies that are
	// farther apart is also worth a little wirelength.
	first.Penalty += trial.RaggedPenalty * straightEnough
	rounds := []*trial.Candidate{&first}
	weight := firstWeight
	for round := 1; ; round++ {
		// With no cells, the legaliser also shortens the nets as it aligns.
		var nets []legal.Net
		if !t.Model.HasCells() {
			nets = t.SlideNets(t.Level.Netlist, t.Layout, t.At)
		}
		alignment := t.Tidier.Straightening(t.At, nets, weight)
		for axis, bonds := range openChannels {
			alignment.Bonds[axis] = append(alignment.Bonds[axis], bonds...)
		}
		t.At = t.Rules.Align(t.Deadline.Soft, t.At, alignment)
		t.PenaliseRaggedness()
		last := round == straighteningRounds || t.Penalty <= trial.RaggedPenalty*straightEnough || t.Deadline.Passed()
		if last || !t.Model.HasCells() {
			t.Score()
			straighter := t.Candidate
			rounds = append(rounds, &straighter)
		}
		if last {
			return trial.Ranked(rounds)
		}
		weight *= weightGrowth
	}
}
