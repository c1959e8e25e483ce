package search

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/job"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/trial"
)

var mirrors = []geom.Orient{geom.FN, geom.FS}

// pushes says on which axes, x and y, the macros are pushed to the edge.
var pushes = [][2]bool{{false, true}, {true, true}}

// lookFurther is for designs so small that forecasts are cheap. If those of the finalists scatter, the coarse scores have said
// little. So it runs all the starts that the plan allows, and judges them for as long as the forecasts scatter.
func lookFurther(r *trial.Runner, s *results) {
	goesOn := func() bool { return len(s.judged) < r.Plan.MostFinalists && scatters(s.best) && !r.Deadline.Passed() }
	if !goesOn() {
		return
	}
	starts := max(r.Plan.MostStarts-len(s.pool), 0)
	forecasts := min(r.Plan.MostFinalists, len(s.pool)+starts) - len(s.judged) + len(pushes) + len(mirrors)
	r.Progress.Expect(float64(starts + forecasts*(trial.FineWork+trial.FlatWork)))
	s.pool = withMoreStarts(r, s.pool, starts)
	for waiting := s.unjudged(); len(waiting) > 0 && goesOn(); waiting = s.unjudged() {
		judgeMore(r, s, waiting[:min(judgedAtOnce, len(waiting))])
	}
	judgePushedOut(r, s)
	judgeMirrorImages(r, s)
}

// scatters reports whether a quarter or more of the ranked results score far worse than the first.
func scatters(ranked []*trial.Candidate) bool {
	return ranked[len(ranked)*3/4].Cost > (1+hopelessShare)*ranked[0].Cost
}

// judgePushedOut tries the winner with its macros slid towards the nearest edges. In a full core, global placement
// leaves strips of cells behind them, and cannot empty those.
func judgePushedOut(r *trial.Runner, s *results) {
	if r.Deadline.Passed() {
		return
	}
	winner := s.best[0]
	pushed := r.Batch(r.Levels.Flat, len(pushes), func(t *trial.Trial, i int) {
		t.Inherit(winner)
		t.Cost, t.Layout = winner.CoarseCost, winner.Layout
		t.At = t.Rules.Slide(t.Deadline.Soft, t.At, netsToEdges(t, pushes[i]))
		t.Align(t.At)
		slid := t.Candidate
		forecast(t, &slid)
	})
	if !r.Deadline.Passed() {
		s.best = trial.Ranked(append(s.best, pushed...))
	}
}

// netsToEdges ties each macro to the nearer edge of the core on the given axes, and on the other to where it is.
func netsToEdges(t *trial.Trial, onAxis [2]bool) (nets []legal.Net) {
	p := t.Model.Problem
	nearer := func(centre, low, high int64) int64 {
		if centre-low < high-centre {
			return low
		}
		return high
	}
	for _, i := range t.Model.Movable {
		outline := t.At[i].Outline(p.Macros[i].Size)
		pin := legal.Pin{Macro: i, X: outline.Width() / 2, Y: outline.Height() / 2}
		x, y := outline.X0+pin.X, outline.Y0+pin.Y
		if onAxis[0] {
			x = nearer(x, p.Core.X0, p.Core.X1)
		}
		if onAxis[1] {
			y = nearer(y, p.Core.Y0, p.Core.Y1)
		}
		nets = append(nets, legal.Net{Weight: 1, Pins: []legal.Pin{pin}, Fixed: geom.Rect{X0: x, Y0: y, X1: x, Y1: y}, HasFixed: true})
	}
	return nets
}

// judgeMirrorImages tries the winner flipped left to right, and top to bottom. Starts put the cells near the IO pins, but
// a flow that places those pins after the cells may do better the other way round. An arrangement that the user gave
// is not flipped.
func judgeMirrorImages(r *trial.Runner, s *results) {
	if r.Plan.Start == job.StartGiven || r.Deadline.Passed() {
		return
	}
	winner := s.best[0]
	images := r.Batch(r.Levels.Flat, len(mirrors), func(t *trial.Trial, i int) { judgeMirrorImage(t, winner, mirrors[i]) })
	if !r.Deadline.Passed() {
		s.best = trial.Ranked(append(s.best, images...))
	}
}

// judgeMirrorImage reflects a result about the centre of the core. A macro that may not be mirrored only moves.
func judgeMirrorImage(t *trial.Trial, c *trial.Candidate, mirror geom.Orient) {
	t.Inherit(c)
	t.Cost, t.Layout = c.CoarseCost, c.Layout.Clone()
	centre := netlist.Vec{X: t.Level.Size.X / 2, Y: t.Level.Size.Y / 2}
	for i := range t.Layout.Macros {
		pose := &t.Layout.Macros[i]
		offset := netlist.Vec{X: pose.X - centre.X, Y: pose.Y - centre.Y}.Turn(mirror)
		pose.Vec = netlist.Vec{X: centre.X + offset.X, Y: centre.Y + offset.Y}
		if t.Plan.Market.Mirrors && t.Level.Macros[i].Allows(pose.Orient^mirror) {
			pose.Orient ^= mirror
		}
	}
	// If the image cannot be made legal, the inherited placement stands.
	if t.LegalizeInLine() {
		t.Trace.MirrorPrices(mirror)
	}
	image := t.Candidate
	forecast(t, &image)
}
