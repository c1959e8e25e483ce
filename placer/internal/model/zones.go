package model

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
)

// The weight of a macro's pseudo-net, in multiples of the total weight of its nets. Above 1, the nets cannot hold the
// macro back from its zone.
const (
	fenceWeight = 4
	guideWeight = 1.5
)

// addZones makes a zone of each region, and then a last zone for the core's edge.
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

// sidesOf is the four sides of r, as rectangles without area.
func sidesOf(r geom.Rect) []geom.Rect {
	return []geom.Rect{
		{X0: r.X0, Y0: r.Y0, X1: r.X1, Y1: r.Y0}, {X0: r.X1, Y0: r.Y0, X1: r.X1, Y1: r.Y1},
		{X0: r.X0, Y0: r.Y1, X1: r.X1, Y1: r.Y1}, {X0: r.X0, Y0: r.Y0, X1: r.X0, Y1: r.Y1},
	}
}

// addPseudoNets connects the members of regions, and the macros that are wanted at the edge, to their zones.
func (m *Model) addPseudoNets(n *netlist.Netlist) {
	netWeight := make([]float32, len(m.Movable))
	var mean float32
	for index, net := range n.Nets {
		for _, pin := range n.PinsOf(index) {
			if macro := n.MacroOf(pin); macro != netlist.Fixed {
				netWeight[macro] += net.Weight
				mean += net.Weight / float32(len(netWeight))
			}
		}
	}
	addMacroPseudoNet := func(macro, zone int, weight float32) {
		if k := m.solverIndex[macro]; k >= 0 {
			n.PseudoNets = append(n.PseudoNets, netlist.PseudoNet{Index: k, Zone: int32(zone), Weight: weight * max(netWeight[k], mean, 1), OnMacro: true})
		}
	}
	for zone, region := range m.Problem.Regions {
		weight := float32(fenceWeight)
		if region.Guide {
			weight = guideWeight
		}
		for _, macro := range region.Macros {
			addMacroPseudoNet(macro, zone, weight)
		}
		for _, cell := range region.Cells {
			n.PseudoNets = append(n.PseudoNets, netlist.PseudoNet{Index: int32(cell), Zone: int32(zone), Weight: 1})
		}
	}
	for i := range m.Problem.Macros {
		if m.Problem.Macros[i].AtEdge {
			addMacroPseudoNet(i, len(m.Problem.Regions), guideWeight)
		}
	}
}
