package search

import (
	"math"

	"dualplace/placer/geom"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
)

// refine is the stage that varies the best of a ranked pool, from fewer and fewer of its starts.
func refine(trials *runner, pool []*candidate) []*candidate {
	p := trials.plan
	for left := p.generations; left > 0 && !trials.clock.isUp(); left-- {
		parents := elite(pool, max(p.children*left/p.generations/2, min(p.children, 2)))
		born := trials.batch(trials.design.levels.Coarse, p.children, func(t *trial, i int) { t.vary(parents[i%len(parents)]) })
		pool = ranked(append(pool, born...))
	}
	return pool
}

// variation is a way to disturb a result. The temperatures bound the reheating that follows; with none, the macros stay
// where the disturbance and the legaliser put them, which finds gains finer than the field's bins.
type variation struct {
	disturb          func(*trial)
	coolest, hottest float32
}

var variations = []variation{
	{func(*trial) {}, 0.1, 0.3},
	{func(*trial) {}, 0.3, 0.8},
	{(*trial).moveOne, 0.3, 0.6},
	{(*trial).swapTwo, 0.3, 0.6},
	{(*trial).reflectPart, 0.3, 0.6},
	{(*trial).shovePart, 0.2, 0.5},
	{(*trial).shovePart, 0, 0},
	{(*trial).reassign, 0, 0},
}

// vary disturbs an earlier result and lets it find its shape again.
func (t *trial) vary(parent *candidate) {
	t.layout, t.family, t.history, t.prices = parent.layout.Clone(), parent.family, parent.history, parent.prices
	v := variations[t.rng.IntN(len(variations))]
	v.disturb(t)
	if v.hottest > 0 {
		t.cool(v.coolest+(v.hottest-v.coolest)*t.rng.Float32(), v.coolest > 0.2 && t.rng.IntN(2) == 0)
	}
	t.complete()
}

func (t *trial) anyMacro() *netlist.Pose { return &t.layout.Macros[t.rng.IntN(len(t.layout.Macros))] }

func (t *trial) moveOne() { t.anyMacro().Vec = t.level.RandomPoint(t.rng) }

func (t *trial) swapTwo() {
	a, b := t.anyMacro(), t.anyMacro()
	a.Vec, b.Vec = b.Vec, a.Vec
}

func (t *trial) reassign() {
	t.priceArcs()
	t.market.Reassign(t.clock.limited, t.layout, reassignPasses)
}

// anyPart is a box around a random macro: anything from that macro alone to the whole core.
func (t *trial) anyPart() netlist.Box {
	size := t.level.Size
	half := netlist.Vec{X: size.X * (0.1 + t.rng.Float32()), Y: size.Y * (0.1 + t.rng.Float32())}
	return netlist.Around(t.anyMacro().Vec, half).Intersect(t.level.Core())
}

func within(b netlist.Box, p netlist.Vec) bool { return b.Hold(p, netlist.Vec{}) == p }

// reflectPart turns a part of the layout over, cells and all.
func (t *trial) reflectPart() {
	part, flip := t.anyPart(), geom.FN+geom.Orient(t.rng.IntN(3))
	reflect := func(p *netlist.Vec) bool {
		if !within(part, *p) {
			return false
		}
		offset := netlist.Vec{X: p.X - (part.X0+part.X1)/2, Y: p.Y - (part.Y0+part.Y1)/2}
		turned := offset.Turn(flip)
		p.X, p.Y = p.X-offset.X+turned.X, p.Y-offset.Y+turned.Y
		return true
	}
	for i := range t.layout.Macros {
		if p := &t.layout.Macros[i]; reflect(&p.Vec) && t.plan.market.Mirrors && t.level.Macros[i].Allows(p.Orient^flip) {
			p.Orient ^= flip
		}
	}
	for _, bodies := range [][]netlist.Vec{t.layout.Clusters, t.layout.Fillers} {
		for i := range bodies {
			reflect(&bodies[i])
		}
	}
}

// shovePart pushes the macros of a part along one axis.
func (t *trial) shovePart() {
	part := t.anyPart()
	step := netlist.Vec{X: model.Side * float32(math.Pow(10, -0.5-1.3*t.rng.Float64()))}.Turn(geom.Orient(t.rng.IntN(8)))
	for i := range t.layout.Macros {
		if p := &t.layout.Macros[i]; within(part, p.Vec) {
			p.Vec = t.level.Core().Hold(netlist.Vec{X: p.X + step.X, Y: p.Y + step.Y}, t.level.Macros[i].HalfAt(p.Orient))
		}
	}
}
