package channels

import (
	"slices"
	"testing"

	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/route"
	"dualplace/placer/internal/sample"
	"dualplace/placer/internal/trial"
)

func runnerFor(t *testing.T, p *problem.Problem) *trial.Runner {
	o := job.Options{Effort: 1}
	d := trial.NewDesign(t.Context(), p, o)
	return trial.NewRunner(d, trial.NewPlan(o, d.Model), trial.Deadline{Soft: t.Context(), Hard: t.Context()}, &trial.Progress{})
}

func scored(r *trial.Runner, at ...geom.Placement) *trial.Candidate {
	return r.One(r.Levels.Flat, func(t *trial.Trial) {
		t.At = at
		t.Score()
	})
}

// pairAt has the two memories side by side, a gap apart.
func pairAt(y, gap int64) []geom.Placement {
	const x = 100
	return []geom.Placement{{X: x, Y: y}, {X: x + 15_000 + gap, Y: y}}
}

func TestARunnerUpThatRoutesReplacesAWinnerThatNearlyDoes(t *testing.T) {
	// The macros are fixed to the legaliser, so no slide can help. Long wires make the overflow a small share.
	p := sample.CrossedPairs(1, 30)
	p.Die = geom.Rect{X1: 4_000_000, Y1: 70_000}
	p.Terminals = []problem.Terminal{{At: geom.Point{X: 100_000, Y: 60_000}}, {At: geom.Point{X: 3_900_000, Y: 60_000}}}
	for range 20 {
		p.Nets = append(p.Nets, problem.Net{Weight: 1, Pins: []problem.Pin{{On: problem.OnTerminal}, {On: problem.OnTerminal, Index: 1}}})
	}
	p.Obstacles = []problem.Obstacle{{Box: geom.Rect{X0: 32_500, X1: 70_000, Y1: 21_000}, Hard: true}, {Box: geom.Rect{Y0: 20_200, X1: 70_000, Y1: 21_000}, Hard: true}}
	r := runnerFor(t, p)
	winner, runnerUp := scored(r, pairAt(100, 2200)...), scored(r, pairAt(25_000, 12_000)...)
	judged := 0
	got := Open(r, Choices{Winner: winner, RunnersUp: []*trial.Candidate{runnerUp}, Judge: func(c []*trial.Candidate) *trial.Candidate { judged++; return c[0] }})
	if before := withRouting(r, winner).Overflow; before == 0 || judged != 1 || !slices.Equal(got.At, runnerUp.At) {
		t.Errorf("from an overflow of %v, after %d judgings: %v", before, judged, got.At)
	}
}

func TestAColumnFollowsTheMacroWhoseChannelIsWidened(t *testing.T) {
	r := runnerFor(t, sample.CrossedPairs(2, 30))
	from := scored(r, slices.Concat(pairAt(100, 200), pairAt(20_300, 200))...)
	lower := geom.Rect{X1: 15_000, Y1: 20_000}
	from.Channels = []route.Channel{{
		Low: 0, High: 1, Parts: [2]geom.Rect{lower, lower}, Across: geom.Rect{X0: 15_100, Y0: 10_000, X1: 15_300, Y1: 10_000}, Lack: 500, Worth: 100,
	}}
	at := r.One(r.Levels.Flat, func(t *trial.Trial) { tryWidening(t, from, 1) }).At
	if at[1].X-at[0].X < 15_700 || at[2].X != at[0].X || at[3].X != at[1].X {
		t.Errorf("the macros are at %v", at)
	}
}
