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

// judgeVariants ranks count variants of the winner among the best results, unless time runs out first.
func judgeVariants(r *trial.Runner, s *results, count int, judge func(t *trial.Trial, winner *trial.Candidate, i int)) {
	if r.Deadline.Passed() {
		return
	}
	winner := s.best[0]
	variants := r.Batch(r.Levels.Flat, count, func(t *trial.Trial, i int) { judge(t, winner, i) })
	if !r.Deadline.Passed() {
		s.best = trial.Ranked(append(s.best, variants...))
	}
}

// judgePushedOut tries the winner with its macros slid towards the nearest edges. In a full core, global placement
// leaves strips of cells behind them, and cannot empty those.
func judgePushedOut(r *trial.Runner, s *results) {
	judgeVariants(r, s, len(pushes), func(t *trial.Trial, winner *trial.Candidate, i int) {
		t.Inherit(winner)
		t.Cost, t.Layout = winner.CoarseCost, winner.Layout
		t.At = t.Rules.Slide(t.Deadline.Soft, t.At, netsToEdges(t, pushes[i]))
		t.Align(t.At)
		slid := t.Candidate
		forecast(t, &slid)
	})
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
	if r.Plan.Start == job.StartGiven {
		return
	}
	judgeVariants(r, s, len(mirrors), func(t *trial.Trial, winner *trial.Candidate, i int) { judgeMirrorImage(t, winner, mirrors[i]) })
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
