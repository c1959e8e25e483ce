package model

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

// The pull of a zone on a macro, in multiples of all its nets together. Above 1, no wire can hold the macro back.
const (
	fencePull = 4
	guidePull = 1.5
)

// addZones makes a zone of each region, and after them one of the core's edge.
func (m *Model) addZones() {
	for _, region := range m.Problem.Regions {
		zone := netlist.Zone{Fence: !region.Guide}
		for _, r := range region.Boxes {
			zone.Boxes = append(zone.Boxes, m.Box(r))
		}
		m.Floor.Zones = append(m.Floor.Zones, zone)
	}
	var edge netlist.Zone
	for _, side := range sidesOf(m.Problem.Core) {
		edge.Boxes = append(edge.Boxes, m.Box(side))
	}
	m.Floor.Zones = append(m.Floor.Zones, edge)
}

func sidesOf(r geom.Rect) []geom.Rect {
	return []geom.Rect{
		{X0: r.X0, Y0: r.Y0, X1: r.X1, Y1: r.Y0}, {X0: r.X1, Y0: r.Y0, X1: r.X1, Y1: r.Y1},
		{X0: r.X0, Y0: r.Y1, X1: r.X1, Y1: r.Y1}, {X0: r.X0, Y0: r.Y0, X1: r.X0, Y1: r.Y1},
	}
}

// addTethers ties the members of regions, and the macros that are wanted at the edge, to their zones.
func (m *Model) addTethers(n *netlist.Netlist) {
	wire := make([]float32, len(m.Movable))
	var mean float32
	for index, net := range n.Nets {
		for _, pin := range n.PinsOf(index) {
			if macro := n.MacroOf(pin); macro != netlist.Fixed {
				wire[macro] += net.Weight
				mean += net.Weight / float32(len(wire))
			}
		}
	}
	tie := func(macro, zone int, pull float32) {
		if k := m.solverIndex[macro]; k >= 0 {
			n.PseudoNets = append(n.PseudoNets, netlist.PseudoNet{Index: k, Zone: int32(zone), Weight: pull * max(wire[k], mean, 1), OnMacro: true})
		}
	}
	for zone, region := range m.Problem.Regions {
		pull := float32(fencePull)
		if region.Guide {
			pull = guidePull
		}
		for _, macro := range region.Macros {
			tie(macro, zone, pull)
		}
		for _, cell := range region.Cells {
			n.PseudoNets = append(n.PseudoNets, netlist.PseudoNet{Index: int32(cell), Zone: int32(zone), Weight: 1})
		}
	}
	for i := range m.Problem.Macros {
		if m.Problem.Macros[i].AtEdge {
			tie(i, len(m.Problem.Regions), guidePull)
		}
	}
}
