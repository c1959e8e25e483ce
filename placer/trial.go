package placer

import (
	"context"
	"math"
"math/rand/v2"

	"dualplace/placer/geom"
	"dualplace/placer/internal/electro"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/market"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/tune"
)

var (
	batches     = int(tune.F("batches", 4))
	followHeat  = tune.F("fheat", 0.15)
	followSteps = int(tune.F("fsteps", 30))
	settleHeat  = tune.F("sheat", 0.3)
	meltTo      = tune.F("meltto", 0)
)

// bench is one thread's workspace for one level.
type bench struct {
	solver *electro.Solver
	bazaar *market.Market
}

func newBench(level *electro.System, config market.Config) *bench {
	return &bench{electro.NewSolver(level), market.New(level.Netlist, config)}
}

// trial is one way from a start, or from an earlier result, to a legal placement.
type trial struct {
	*search
	*bench
	candidate
	// Searching stops when limited ends, and legalising only when ctx does.
	ctx, limited context.Context
	rng          *rand.Rand
}

func (t *trial) hasCells() bool { return len(t.coarse.Area) > 0 }

func (t *trial) randomPoint() netlist.Vec {
	return netlist.Vec{X: t.rng.Float32() * t.floor.Size.X, Y: t.rng.Float32() * t.floor.Size.Y}
}

func (t *trial) start() {
	poses := make([]netlist.Pose, len(t.movable))
	given := t.poses(t.givenPlacements())
	for k, i := range t.movable {
		macro := &t.floor.Macros[k]
		poses[k] = netlist.Pose{Vec: t.randomPoint(), Orient: macro.Orients[0]}
		if t.Start == StartGiven && t.Macros[i].Placed {
			if poses[k].Vec = given[k].Vec; macro.Allows(given[k].Orient) {
				poses[k].Orient = given[k].Orient
			}
		}
		poses[k].Vec = t.floor.Core().Hold(poses[k].Vec, macro.HalfAt(poses[k].Orient))
	}
	if t.Start == StartAuto {
		t.layout = t.coarse.Clump(poses, t.randomPoint(), modelSide*tune.F("radius", 0.3), t.rng)
		t.melt(1-tune.F("heatvar", 0)*t.rng.Float32(), true)
	} else {
		t.layout, _ = t.placeCells(t.limited, t.solver, poses, t.rng.Uint64())
	}
	t.record("start")
	t.bid()
	t.complete()
}

func (t *trial) givenPlacements() []geom.Placement {
	at := make([]geom.Placement, len(t.Macros))
	for i := range at {
		at[i] = t.Macros[i].At
	}
	return at
}

// complete legalises the layout near where it is, if that can be done, and scores it.
func (t *trial) complete() {
	t.candidate.score, _ = t.level.Length(t.layout)
	if t.legalize(0) {
		t.assess()
	}
}

// rescue packs the macros by all means, when no start could be made legal near where it ended.
func (t *trial) rescue(c *candidate) {
	if t.candidate = *c; t.legalize(1) {
		t.assess()
	}
}

// judge takes a result of the coarse level to the fine one.
func (t *trial) judge(c *candidate) {
	t.at, t.family, t.history, t.prices, t.layout = c.at, c.family, c.history, c.prices, c.layout
	t.assess()
	if !t.hasCells() {
		t.polish()
	}
}

// assess scores a legal placement.
func (t *trial) assess() {
	t.layout, t.candidate.score = t.placeCells(t.limited, t.solver, t.layout.Macros, t.rng.Uint64())
	if t.hasCells() && t.limited.Err() != nil {
		// Cells that were stopped on their way look better than they are.
		t.candidate.score = math.Inf(1)
	}
	t.record("cells placed")
}

// melt places macros and clusters together, cooling from the given heat.
func (t *trial) melt(heat float32, undecided bool) {
	t.solver.Run(t.limited, t.layout, electro.Schedule{
		From: heat, Steps: max(int(heat*float32(t.steps)), 20), MoveMacros: true, Mirror: t.market.Mirrors, Undecided: undecided,
		Watch: func(step int) {
			if step%(t.steps/20) == 0 {
				t.record("electrostatic")
			}
		},
	})
}

// bid runs the price loop. Between its batches the cells follow the macros, and their pressure becomes the rent.
func (t *trial) bid() {
	t.bazaar.Open(t.rng)
	if t.skips("loop") {
		return
	}
	for batch := range batches {
		var stiffness float32
		if t.hasCells() {
			if batch > 0 || t.Start != StartAuto {
				t.solver.Run(t.limited, t.layout, electro.Schedule{From: followHeat, Steps: followSteps, MoveMacros: true})
			}
			t.bazaar.SetRent(t.solver.Rent(t.layout, tune.F("evict", 0)*t.bazaar.UsualPrice()))
			stiffness = tune.F("stiff0", 0.05) * float32(math.Pow(float64(tune.F("stiff1", 30)/tune.F("stiff0", 0.05)), float64(batch)/float64(batches-1)))
		} else {
			t.solver.AssignPorts(t.layout)
		}
		t.bazaar.Run(t.limited, t.layout, float32(batch)/float32(batches), float32(batch+1)/float32(batches), stiffness)
		t.record("price loop")
		if t.Record && batch == batches/2 {
			t.prices = t.bazaar.PriceMap(t.mapSize(2 * priceMapSide * priceMapSide))
		}
	}
}

func (t *trial) legalize(patience int) bool {
	at, err := t.rules.Legalize(t.ctx, t.placements(t.layout.Macros), t.rng.Uint64(), patience)
	if err != nil {
		return false
	}
	t.adopt(at)
	t.record("legalise")
	return true
}

func (t *trial) adopt(at []geom.Placement) { t.at, t.layout.Macros = at, t.poses(at) }

// polish refines a design that has no cells, on its exact pins.
func (t *trial) polish() {
	l := t.layout.Clone()
	t.bazaar.Open(t.rng)
	for pass := 0; pass < int(tune.F("polish", 4)) && !t.skips("refine") && t.limited.Err() == nil; pass++ {
		t.bazaar.Reassign(l, 3)
		at, err := t.rules.Legalize(t.ctx, t.placements(l.Macros), 0, 0)
		if err != nil {
			at = t.at
		}
		at = t.rules.Slide(at, t.slideNets(t.fine.Netlist, l, at))
		l.Macros = t.poses(at)
		t.solver.AssignPorts(l)
		score := t.search.score(t.solver, l)
		gain := 1 - score/t.candidate.score
		if gain > 0 {
			t.candidate.score = score
			t.at, t.layout = at, l.Clone()
			t.record("refine")
		}
		if !(gain > 0.001) {
			break
		}
	}
}

// slideNets is the nets and tethers on the macros, with everything else where the layout has it.
func (m *model) slideNets(n *netlist.Netlist, l *netlist.Layout, at []geom.Placement) []legal.Net {
	var nets []legal.Net
	cover := func(net *legal.Net, v netlist.Vec) {
		p := m.position(v)
		point := geom.Rect{X0: p.X, Y0: p.Y, X1: p.X, Y1: p.Y}
		if net.HasFixed {
			point = point.Union(net.Fixed)
		}
		net.Fixed, net.HasFixed = point, true
	}
	pinAt := func(macro int32, v netlist.Vec) legal.Pin {
		i, p := m.movable[macro], m.position(v)
		return legal.Pin{Macro: i, X: p.X - at[i].X, Y: p.Y - at[i].Y}
	}
	l = &netlist.Layout{Macros: m.poses(at), Clusters: l.Clusters, Ports: l.Ports}
	ports := l.Ports
	for index, source := range n.Nets {
		net := legal.Net{Weight: float64(source.Weight)}
		if source.Free {
			cover(&net, ports[0])
			ports = ports[1:]
		}
		for _, pin := range n.PinsOf(index) {
			if macro := n.MacroOf(pin); macro == netlist.Fixed {
				cover(&net, n.Position(pin, l))
			} else {
				net.Pins = append(net.Pins, pinAt(macro, n.Position(pin, l)))
			}
		}
		if len(net.Pins) > 0 {
			nets = append(nets, net)
		}
	}
	for _, t := range n.Tethers {
		if t.OnMacro {
			centre, way := l.Macros[t.Index].Vec, n.Stretch(t, l)
			net := legal.Net{Weight: float64(t.Weight), Pins: []legal.Pin{pinAt(t.Index, centre)}}
			cover(&net, netlist.Vec{X: centre.X + way.X, Y: centre.Y + way.Y})
			nets = append(nets, net)
		}
	}
	return nets
}
