package market

import (
	"slices"

	"dualplace/placer/internal/netlist"
)

// rent is the price of area that comes from the density of the standard cells: it keeps macros out of where cells want
// to be. It is replaced whole between batches of rounds, so a summed-area table serves it better than the haar.Field
// that holds the other prices.
type rent struct {
	// sums is the summed-area table, or empty if there is no rent. scale converts a position to bins.
	sums          []float32
	columns, rows int
	scale         vec
}

// SetRent sets the cells' price of a unit of area to the values of the grid, minus their minimum.
func (m *Market) SetRent(g *netlist.Grid) {
	r := &m.rent
	r.columns = g.Columns
	r.rows = g.Rows
	r.scale = vec{X: 1 / g.Bin.X, Y: 1 / g.Bin.Y}
	stride := g.Columns + 1
	r.sums = slices.Grow(r.sums[:0], stride*(g.Rows+1))[:stride*(g.Rows+1)]
	clear(r.sums)
	least := g.Values[0]
	for j := range g.Rows {
		least = min(least, slices.Min(g.Row(j)))
	}
	scale := g.Bin.X * g.Bin.Y
	for j := range g.Rows {
		var row float32
		for i, v := range g.Row(j) {
			row += (v - least) * scale
			r.sums[(j+1)*stride+i+1] = r.sums[j*stride+i+1] + row
		}
	}
}

// split divides a coordinate, in bins, into the bin and the position within it.
func split(v float32, count int) (bin int, rest float32) {
	bin = min(max(int(v), 0), count-1)
	return bin, v - float32(bin)
}

// over is the rent of the area of b.
func (r *rent) over(b box) float32 {
	if len(r.sums) == 0 {
		return 0
	}
	i0, u0 := split(b.X0*r.scale.X, r.columns)
	i1, u1 := split(b.X1*r.scale.X, r.columns)
	j0, v0 := split(b.Y0*r.scale.Y, r.rows)
	j1, v1 := split(b.Y1*r.scale.Y, r.rows)
	// below is the rent between b's left and right edges, from the bottom of the core up to row j.
	below := func(j int) float32 {
		row := r.sums[j*(r.columns+1):]
		return (row[i1] - row[i0]) + u1*(row[i1+1]-row[i1]) - u0*(row[i0+1]-row[i0])
	}
	return (1-v1)*below(j1) + v1*below(j1+1) - (1-v0)*below(j0) - v0*below(j0+1)
}
