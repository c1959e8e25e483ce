// Package rudy estimates routing congestion as Spindler and Johannes' RUDY does: each net's wire is spread evenly
// over its bounding box. Horizontal and vertical wire are counted apart, against the tracks of their own direction.
package rudy

import (
	"math"
	"slices"

	"dualplace/placer/internal/netlist"
)

const (
	// Routers start to detour where this share of the tracks is wanted.
	comfortable = 0.65
	// The share of the tracks that a macro leaves open above it.
	openOverMacros = 0.4
)

// Demand is the length of wire on each unit of area.
type Demand struct{ Across, Up *netlist.Grid }

// Estimate spreads the nets of a layout over a grid.
func Estimate(n *netlist.Netlist, l *netlist.Layout, columns, rows int) Demand {
	d := Demand{netlist.NewGrid(n.Size, columns, rows), netlist.NewGrid(n.Size, columns, rows)}
	bin := d.Across.Bin
	spread := func(b netlist.Box, across, up float32) {
		half := netlist.Vec{X: min(max(b.X1-b.X0, bin.X), n.Size.X) / 2, Y: min(max(b.Y1-b.Y0, bin.Y), n.Size.Y) / 2}
		b = netlist.Around(n.Core().Hold(netlist.Vec{X: (b.X0 + b.X1) / 2, Y: (b.Y0 + b.Y1) / 2}, half), half)
		d.addCorners(b, across/(4*half.X*half.Y), up/(4*half.X*half.Y))
	}
	n.EachBox(l, func(net int, b netlist.Box) {
		count := n.Nets[net].Count * treeFactor(len(n.PinsOf(net)))
		spread(b, count*(b.X1-b.X0), count*(b.Y1-b.Y0))
	})
	for c, p := range l.Clusters {
		half := float32(math.Sqrt(float64(n.Area[c]))) / 2
		spread(netlist.Around(p, netlist.Vec{X: half, Y: half}), n.Inside[c]/2, n.Inside[c]/2)
	}
	integrate(d.Across)
	integrate(d.Up)
	return d
}

// treeFactor is the length of a Steiner tree over so many scattered pins, in half perimeters.
func treeFactor(pins int) float32 { return max(1, 0.41*float32(math.Sqrt(float64(pins)))+0.2) }

// addCorners marks the corners of b; integrate later fills it. So a net costs the same whatever its size.
func (d Demand) addCorners(b netlist.Box, across, up float32) {
	g := d.Across
	corner := func(x, y, sign float32) {
		x, y = max(x/g.Bin.X, 0), max(y/g.Bin.Y, 0)
		i, j := min(int(x), g.Columns), min(int(y), g.Rows)
		u, v, at := x-float32(i), y-float32(j), j*g.Stride+i
		for k, share := range [4]float32{(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v} {
			bin := at + k&1 + k>>1*g.Stride
			d.Across.Values[bin] += sign * share * across
			d.Up.Values[bin] += sign * share * up
		}
	}
	corner(b.X0, b.Y0, 1)
	corner(b.X1, b.Y0, -1)
	corner(b.X0, b.Y1, -1)
	corner(b.X1, b.Y1, 1)
}

func integrate(g *netlist.Grid) {
	above := make([]float32, g.Columns)
	for j := range g.Rows {
		row := g.Row(j)
		var sum float32
		for i, v := range row {
			sum += v
			above[i] += sum
			row[i] = max(above[i], 0)
		}
	}
}

// Total is the demand of both directions, bin by bin.
func (d Demand) Total() *netlist.Grid {
	total := *d.Across
	total.Values = slices.Clone(total.Values)
	for i, v := range d.Up.Values {
		total.Values[i] += v
	}
	return &total
}

// Peak is the mean total demand of the busiest twentieth of the bins.
func (d Demand) Peak() float64 {
	total := d.Total()
	var values []float32
	for j := range total.Rows {
		values = append(values, total.Row(j)...)
	}
	slices.Sort(values)
	busiest := values[len(values)-(len(values)+19)/20:]
	var sum float64
	for _, v := range busiest {
		sum += float64(v)
	}
	return sum / float64(len(busiest))
}

// Excess is the length of wire that is wanted beyond a comfortable share of the tracks. supply is the length of
// horizontal (X) and vertical (Y) track on a unit of open area; covered is the share of each bin under macros.
func (d Demand) Excess(supply netlist.Vec, covered *netlist.Grid) float64 {
	if supply.X == 0 || supply.Y == 0 {
		return 0
	}
	var sum float64
	for j := range covered.Rows {
		across, up := d.Across.Row(j), d.Up.Row(j)
		for i, share := range covered.Row(j) {
			open := comfortable * (1 - min(share, 1)*(1-openOverMacros))
			sum += float64(max(across[i]-open*supply.X, 0) + max(up[i]-open*supply.Y, 0))
		}
	}
	return sum * float64(covered.Bin.X*covered.Bin.Y)
}
