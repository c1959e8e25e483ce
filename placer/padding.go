package placer

import (
	"math"
	"slices"

	"dualplace/placer/internal/netlist"
)

// Cells that belong among the macros gather in a few pockets that fit them exactly. A flow's placer shares them out
// differently, and those that then find no room are thrown far. So the search pads such macros, which opens channels.
const (
	// The padding of a macro, in multiples of the enclosed cell area around it.
	channelRoom = 2.5
	// A placer absorbs enclosed cells up to this share of all, since it stops before its overflow is gone.
	harmlessShare = 0.05
	// All padding together takes at most this share of the area that nothing else needs.
	mostPadding = 0.3
	// A cell counts as enclosed as the share of macros around it rises between these.
	openCover, closedCover = 0.5, 0.8
)

// enclosedArea is, for each macro, the area of the cells near it that macros surround.
func enclosedArea(n *netlist.Netlist, l *netlist.Layout) []float32 {
	const side = 64
	cover, cells := netlist.NewGrid(n.Size, side, side), netlist.NewGrid(n.Size, side, side)
	n.AddFootprints(cover, l.Macros)
	binArea := cover.Bin.X * cover.Bin.Y
	reach := netlist.Vec{X: n.MacroSide(), Y: n.MacroSide()}
	for c, p := range l.Clusters {
		window := netlist.Around(p, reach)
		share := cover.Sum(window) * binArea / window.Area()
		if enclosed := min((share-openCover)/(closedCover-openCover), 1); enclosed > 0 {
			cells.Add(window, enclosed*n.Area[c]/(share*window.Area()))
		}
	}
	area := make([]float32, len(l.Macros))
	for m, pose := range l.Macros {
		area[m] = cells.Sum(n.Macros[m].Box(pose)) * binArea
	}
	return area
}

// padded is the floor of n with each macro grown to hold the cells that the surveys found enclosed around it.
func padded(n *netlist.Netlist, surveys []*netlist.Layout) *netlist.Floor {
	wanted := make([]float32, len(n.Macros))
	var total float32
	for _, l := range surveys {
		for m, area := range enclosedArea(n, l) {
			area *= channelRoom / float32(len(surveys))
			wanted[m] += area
			total += area
		}
	}
	spare := n.OpenArea() - n.ClusterArea()
	needed := min(total-channelRoom*harmlessShare*n.ClusterArea(), mostPadding*spare)
	if needed <= 0 {
		return n.Floor
	}
	floor := *n.Floor
	floor.Macros = slices.Clone(floor.Macros)
	// Equal macros stay equal, so that they can still trade places.
	sum, count := map[netlist.Vec]float32{}, map[netlist.Vec]float32{}
	for m, macro := range floor.Macros {
		sum[macro.Half] += wanted[m]
		count[macro.Half]++
	}
	for m := range floor.Macros {
		half := &floor.Macros[m].Half
		area := sum[*half] / count[*half] * needed / total
		mean := float64(half.X+half.Y) / 2
		pad := float32(math.Sqrt(mean*mean+float64(area)/4) - mean)
		half.X, half.Y = half.X+pad, half.Y+pad
	}
	return &floor
}
