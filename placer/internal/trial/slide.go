package trial

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/legal"
	"dualplace/placer/internal/netlist"
)

// SlideNets converts the nets and pseudo-nets of the macros for the legaliser's Slide, which shortens the wires of a
// legal placement and keeps the order of its macros.
// Clusters and IO pins count as fixed where the layout has them.
func (d *Design) SlideNets(n *netlist.Netlist, l *netlist.Layout, at []geom.Placement) []legal.Net {
	m := d.Model
	addFixedPin := func(net *legal.Net, v netlist.Vec) {
		p := m.Position(v)
		box := geom.Rect{X0: p.X, Y0: p.Y, X1: p.X, Y1: p.Y}
		if net.HasFixed {
			box = box.Union(net.Fixed)
		}
		net.Fixed, net.HasFixed = box, true
	}
	macroPin := func(macro int32, v netlist.Vec) legal.Pin {
		i, p := m.Movable[macro], m.Position(v)
		return legal.Pin{Macro: i, X: p.X - at[i].X, Y: p.Y - at[i].Y}
	}
	l = &netlist.Layout{Macros: m.Poses(at), Clusters: l.Clusters, Ports: l.Ports}
	var nets []legal.Net
	ports := l.Ports
	for index, source := range n.Nets {
		net := legal.Net{Weight: float64(source.Weight)}
		if source.Free {
			addFixedPin(&net, ports[0])
			ports = ports[1:]
		}
		for _, pin := range n.PinsOf(index) {
			if macro := n.MacroOf(pin); macro == netlist.Fixed {
				addFixedPin(&net, n.Position(pin, l))
			} else {
				net.Pins = append(net.Pins, macroPin(macro, n.Position(pin, l)))
			}
		}
		if len(net.Pins) > 0 {
			nets = append(nets, net)
		}
	}
	for _, pseudo := range n.PseudoNets {
		if pseudo.OnMacro {
			centre, toZone := l.Macros[pseudo.Index].Vec, n.Stretch(pseudo, l)
			net := legal.Net{Weight: float64(pseudo.Weight), Pins: []legal.Pin{macroPin(pseudo.Index, centre)}}
			addFixedPin(&net, netlist.Vec{X: centre.X + toZone.X, Y: centre.Y + toZone.Y})
			nets = append(nets, net)
		}
	}
	return nets
}
