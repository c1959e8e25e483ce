package trial

import "dualplace/placer/internal/netlist"

const (
	// Each step of global placement closes this share of the distance between the centroids. At a quarter of this rate,
	// macros still form walls that cut cells off (see centre).
	centringRate = 0.2
	// Below this temperature the arrangement is settled, and the wires alone decide.
	centringTemperature = 0.3
)

// centre moves the cells and the macros towards a common centroid, so that the macros come to stand around the cells.
//
// A flow's placer starts with the cells in one clump, where their wires pull them: at about the centroid of the macros.
// If macros cover that spot, the clump falls off them to either side, and parts of it stay cut off behind them. Clusters
// slip through where cells do not, so the coarse score cannot tell.
func (t *Trial) centre(temperature float32) {
	if !t.Centred || t.Level != t.Levels.Coarse || temperature < centringTemperature {
		return
	}
	var cells, macros centroid
	for c, at := range t.Layout.Clusters {
		cells.add(at, t.Level.Area[c])
	}
	for m, pose := range t.Layout.Macros {
		macros.add(pose.Vec, t.Level.Macros[m].Area())
	}
	if cells.area == 0 || macros.area == 0 {
		return
	}
	dx := centringRate * (macros.moment.X/macros.area - cells.moment.X/cells.area)
	dy := centringRate * (macros.moment.Y/macros.area - cells.moment.Y/cells.area)
	// The side with less area moves more.
	cellShare := macros.area / (cells.area + macros.area)
	core := t.Level.Core()
	for c, at := range t.Layout.Clusters {
		t.Layout.Clusters[c] = core.Hold(netlist.Vec{X: at.X + cellShare*dx, Y: at.Y + cellShare*dy}, netlist.Vec{})
	}
	for m, pose := range t.Layout.Macros {
		moved := netlist.Vec{X: pose.X - (1-cellShare)*dx, Y: pose.Y - (1-cellShare)*dy}
		t.Layout.Macros[m].Vec = core.Hold(moved, t.Level.Macros[m].HalfAt(pose.Orient))
	}
}

// centroid sums areas and their moments about the origin.
type centroid struct {
	moment netlist.Vec
	area   float32
}

func (c *centroid) add(at netlist.Vec, area float32) {
	c.moment.X += area * at.X
	c.moment.Y += area * at.Y
	c.area += area
}
