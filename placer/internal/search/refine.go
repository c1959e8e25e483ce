package search

import (
	"math"

	"dualplace/placer/geom"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/trial"
)

// refine is an iterated local search: it perturbs the best of the pool and places them again, from ever fewer parents.
func refine(r *trial.Runner, s *results) {
	r.Progress.Begin("refining")
	p := r.Plan
	for left := p.Generations; left > 0 && !r.Deadline.Passed(); left-- {
		parents := trial.Best(s.pool, max(p.Children*left/p.Generations/2, min(p.Children, 2)))
		children := r.Batch(r.Levels.Coarse, p.Children, func(t *trial.Trial, i int) { vary(t, parents[i%len(parents)]) })
		s.setPool(trial.Ranked(append(s.pool, children...)))
	}
}

// variation is a way to perturb a result, and the range of temperatures from which it is placed again. With no range,
// the macros stay where the perturbation and the legaliser put them, which finds gains finer than the density's bins.
type variation struct {
	perturb          func(*trial.Trial)
	coolest, hottest float32
}

var variations = []variation{
	{func(*trial.Trial) {}, 0.1, 0.3},
	{func(*trial.Trial) {}, 0.3, 0.8},
	{moveOne, 0.3, 0.6},
	{swapTwo, 0.3, 0.6},
	{reflectWindow, 0.3, 0.6},
	{shiftWindow, 0.2, 0.5},
	{shiftWindow, 0, 0},
	{reassign, 0, 0},
}

// Half of the variations that are hotter than this choose the macros' mirrors anew.
const mirrorTemperature = 0.2

func vary(t *trial.Trial, parent *trial.Candidate) {
	t.Layout, t.Family, t.Trace = parent.Layout.Clone(), parent.Family, parent.Trace
	v := variations[t.Random.IntN(len(variations))]
	v.perturb(t)
	if v.hottest > 0 {
		temperature := v.coolest + (v.hottest-v.coolest)*t.Random.Float32()
		t.Cool(temperature, v.coolest > mirrorTemperature && t.Random.IntN(2) == 0)
	}
	t.Finish()
}

func anyMacro(t *trial.Trial) *netlist.Pose {
	return &t.Layout.Macros[t.Random.IntN(len(t.Layout.Macros))]
}

func moveOne(t *trial.Trial) { anyMacro(t).Vec = t.Level.RandomPoint(t.Random) }

func swapTwo(t *trial.Trial) {
	a, b := anyMacro(t), anyMacro(t)
	a.Vec, b.Vec = b.Vec, a.Vec
}

func reassign(t *trial.Trial) {
	t.PriceArcs()
	t.Market.Reassign(t.Deadline.Soft, t.Layout, trial.ReassignPasses)
}

// anyWindow is a box around a random macro, from a fifth of the core's side to the whole core.
func anyWindow(t *trial.Trial) netlist.Box {
	size := t.Level.Size
	half := netlist.Vec{X: size.X * (0.1 + t.Random.Float32()), Y: size.Y * (0.1 + t.Random.Float32())}
	return netlist.Around(anyMacro(t).Vec, half).Intersect(t.Level.Core())
}

func within(b netlist.Box, p netlist.Vec) bool { return b.Hold(p, netlist.Vec{}) == p }

// reflectWindow mirrors all that lies in a window about its centre: macros, clusters and fillers.
func reflectWindow(t *trial.Trial) {
	window := anyWindow(t)
	mirror := geom.FN + geom.Orient(t.Random.IntN(3))
	reflect := func(p *netlist.Vec) (moved bool) {
		if !within(window, *p) {
			return false
		}
		offset := netlist.Vec{X: p.X - (window.X0+window.X1)/2, Y: p.Y - (window.Y0+window.Y1)/2}
		mirrored := offset.Turn(mirror)
		p.X, p.Y = p.X-offset.X+mirrored.X, p.Y-offset.Y+mirrored.Y
		return true
	}
	for i := range t.Layout.Macros {
		if p := &t.Layout.Macros[i]; reflect(&p.Vec) && t.Plan.Market.Mirrors && t.Level.Macros[i].Allows(p.Orient^mirror) {
			p.Orient ^= mirror
		}
	}
	for _, bodies := range [][]netlist.Vec{t.Layout.Clusters, t.Layout.Fillers} {
		for i := range bodies {
			reflect(&bodies[i])
		}
	}
}

// shiftWindow moves the macros of a window along one axis, by 1.6 to 32% of the core's side.
func shiftWindow(t *trial.Trial) {
	window := anyWindow(t)
	length := model.Side * float32(math.Pow(10, -0.5-1.3*t.Random.Float64()))
	step := netlist.Vec{X: length}.Turn(geom.Orient(t.Random.IntN(8)))
	for i := range t.Layout.Macros {
		if p := &t.Layout.Macros[i]; within(window, p.Vec) {
			p.Vec = t.Level.Core().Hold(netlist.Vec{X: p.X + step.X, Y: p.Y + step.Y}, t.Level.Macros[i].HalfAt(p.Orient))
		}
	}
}
