package model

import (
	"slices"

	"dualplace/placer/internal/netlist"
)

// Without padding, macros move closer to the cells until the area left fits them exactly. A flow's placer distributes
// the cells differently, and those that then find no room end up far away. So the search inflates the clusters.
const (
	// Every cluster grows by openPadding of its area, and one enclosed by macros by enclosedPadding more. Higher: safer
	// channels; lower: shorter wires.
	openPadding, enclosedPadding = 0.06, 0.5
	// All padding together takes at most this share of the area that nothing else needs.
	maxPadding = 0.3
	// A cluster's enclosure rises from 0 to 1 as macros cover from 40% to 70% of the area around it.
	openCover, closedCover = 0.4, 0.7
)

// padded is n with its clusters inflated. The clusters that macros enclose in the sample placements grow most.
func padded(n *netlist.Netlist, samples []*netlist.Layout) *netlist.Netlist {
	wanted := make([]float32, len(n.Area))
	var total float32
	for _, l := range samples {
		for c, enclosed := range enclosure(n, l) {
			area := n.Area[c] * (openPadding + enclosedPadding*enclosed) / float32(len(samples))
			wanted[c] += area
			total += area
		}
	}
	granted := min(max(maxPadding*(n.OpenArea()-n.ClusterArea())/total, 0), 1)
	grown := *n
	grown.Area = slices.Clone(n.Area)
	for c, area := range wanted {
		grown.Area[c] += granted * area
	}
	return &grown
}

// EnclosedArea is the area of a layout's clusters, each weighted by how far macros enclose it.
func EnclosedArea(n *netlist.Netlist, l *netlist.Layout) (area float32) {
	for c, share := range enclosure(n, l) {
		area += share * n.Area[c]
	}
	return area
}

// enclosure is, for each cluster, from 0 with few macros around it to 1 where macros surround it.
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
