package model

import (
	"slices"

	"dualplace/placer/internal/netlist"
)

// Macros settle so closely around the cells that the room left fits them exactly. A flow's placer shares it out
// differently, and the cells that then find none are thrown far. So the search sees clusters larger than they are.
const (
	// The padding of every cluster, and what a cluster amid macros gets on top, as shares of its area.
	openPadding, enclosedPadding = 0.06, 0.5
	// All padding together takes at most this share of the area that nothing else needs.
	mostPadding = 0.3
	// A cluster counts as enclosed as the share of macros around it rises between these.
	openCover, closedCover = 0.4, 0.7
)

// padded is n with its clusters grown, by how far the macros enclose them in the surveys.
func padded(n *netlist.Netlist, surveys []*netlist.Layout) *netlist.Netlist {
	wanted := make([]float32, len(n.Area))
	var total float32
	for _, l := range surveys {
		for c, enclosed := range enclosure(n, l) {
			area := n.Area[c] * (openPadding + enclosedPadding*enclosed) / float32(len(surveys))
			wanted[c] += area
			total += area
		}
	}
	granted := min(max(mostPadding*(n.OpenArea()-n.ClusterArea())/total, 0), 1)
	grown := *n
	grown.Area = slices.Clone(n.Area)
	for c, area := range wanted {
		grown.Area[c] += granted * area
	}
	return &grown
}

// EnclosedArea is the room that a layout's clusters take amid the macros.
func EnclosedArea(n *netlist.Netlist, l *netlist.Layout) (area float32) {
	for c, share := range enclosure(n, l) {
		area += share * n.Area[c]
	}
	return area
}

// enclosure is, for each cluster, from 0 in the open to 1 amid macros.
func enclosure(n *netlist.Netlist, l *netlist.Layout) []float32 {
	const side = 64
	cover := netlist.NewGrid(n.Size, side, side)
	n.AddFootprints(cover, l.Macros)
	reach := netlist.Vec{X: n.MacroSide(), Y: n.MacroSide()}
	shares := make([]float32, len(l.Clusters))
	for c, p := range l.Clusters {
		window := netlist.Around(p, reach)
		if share := cover.Sum(window) * cover.Bin.X * cover.Bin.Y / window.Area(); share > openCover {
			shares[c] = min((share-openCover)/(closedCover-openCover), 1)
		}
	}
	return shares
}
