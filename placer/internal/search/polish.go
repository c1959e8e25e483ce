package search

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/model"
	"dualplace/placer/internal/netlist"
)

const (
	mostPolishPasses = 4
	leastPolishGain  = 0.001
)

// polish refines a legal placement that has no cells, on its exact pins: it mirrors, reassigns and slides the macros
// while that pays.
func (t *trial) polish() {
	for pass := 0; pass < mostPolishPasses && t.clock.limited.Err() == nil; pass++ {
		l := t.layout.Clone()
		t.market.Reassign(t.clock.limited, l, reassignPasses)
		at, err := t.design.rules.LegalizeWithin(t.clock.needed, t.clock.limited, t.design.model.Placements(l.Macros), t.rng.Uint64(), 0)
		if err != nil {
			at = t.at
		}
		at = t.design.rules.Slide(t.clock.limited, at, slideNets(t.design.model, t.level.Netlist, l, at))
		l.Macros = t.design.model.Poses(at)
		t.solver.AssignPorts(l)
		before, after := t.cost, t.design.estimator.Score(t.clock.limited, t.solver, l)
		if after < before {
			t.at, t.layout, t.cost = at, l, after
			t.record("polish")
		}
		if after >= before*(1-leastPolishGain) {
			return
		}
	}
}

// slideNets is the nets and tethers on the macros, with everything else where the layout has it.
func slideNets(m *model.Model, n *netlist.Netlist, l *netlist.Layout, at []geom.Placement) []legal.Net {
	var nets []legal.Net
	cover := func(net *legal.Net, v netlist.Vec) {
		p := m.Position(v)
		point := geom.Rect{X0: p.X, Y0: p.Y, X1: p.X, Y1: p.Y}
		if net.HasFixed {
			point = point.Union(net.Fixed)
		}
		net.Fixed, net.HasFixed = point, true
	}
	pinAt := func(macro int32, v netlist.Vec) legal.Pin {
		i, p := m.Movable[macro], m.Position(v)
		return legal.Pin{Macro: i, X: p.X - at[i].X, Y: p.Y - at[i].Y}
	}
	l = &netlist.Layout{Macros: m.Poses(at), Clusters: l.Clusters, Ports: l.Ports}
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
	for _, t := range n.PseudoNets {
		if t.OnMacro {
			centre, way := l.Macros[t.Index].Vec, n.Stretch(t, l)
			net := legal.Net{Weight: float64(t.Weight), Pins: []legal.Pin{pinAt(t.Index, centre)}}
			cover(&net, netlist.Vec{X: centre.X + way.X, Y: centre.Y + way.Y})
			nets = append(nets, net)
		}
	}
	return nets
}
