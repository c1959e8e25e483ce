package netlist

import (
	"math"
	"slices"
)

const (
	// Evict looks for room on a grid whose bins are about as large as a cell, within these counts along a side.
	minEvictBins, maxEvictBins = 32, 512
	unreachable                = math.MaxFloat32
)

// Evict moves each cluster that lies on a macro's footprint, cut rows or a full blockage to the nearest open place, as a
// legaliser must. It does not check whether that place has room.
func (f *Floor) Evict(l *Layout) {
	side := min(max(int(1.5*math.Sqrt(float64(len(l.Clusters)))), minEvictBins), maxEvictBins)
	closed := NewGrid(f.Size, side, side)
	for _, o := range f.Obstacles {
		if o.Taken >= 1 {
			closed.Add(o.Box, 1)
		}
	}
	f.AddFootprints(closed, l.Macros)
	closed.Close(l.CutRows)
	nearest, bin := nearestOpen(closed), closed.Bin
	for c, p := range l.Clusters {
		i := int(clamp(p.X/bin.X, 0, float32(side-1)))
		j := int(clamp(p.Y/bin.Y, 0, float32(side-1)))
		if to := nearest[j*side+i]; to.distance > 0 && to.distance < unreachable {
			l.Clusters[c] = Vec{p.X + float32(int(to.column)-i)*bin.X, p.Y + float32(int(to.row)-j)*bin.Y}
		}
	}
}

// openBin is a bin that has room for cells, and the Manhattan distance to it.
type openBin struct {
	column, row int16
	distance    float32
}

// nearestOpen has for each bin the nearest bin that is at most half blocked. closed has the blocked share of each bin.
// Two sweeps suffice for Manhattan distances.
func nearestOpen(closed *Grid) []openBin {
	nearest := make([]openBin, closed.Columns*closed.Rows)
	columns := closed.Columns
	relax := func(at, from int, step float32) {
		if n := nearest[from]; n.distance+step < nearest[at].distance {
			nearest[at] = openBin{n.column, n.row, n.distance + step}
		}
	}
	for j := range closed.Rows {
		for i, share := range closed.Row(j) {
			at := j*columns + i
			nearest[at] = openBin{column: int16(i), row: int16(j)}
			if share > 0.5 {
				nearest[at].distance = unreachable
			}
			if i > 0 {
				relax(at, at-1, closed.Bin.X)
			}
			if j > 0 {
				relax(at, at-columns, closed.Bin.Y)
			}
		}
	}
	for at := range slices.Backward(nearest) {
		if (at+1)%columns > 0 {
			relax(at, at+1, closed.Bin.X)
		}
		if at+columns < len(nearest) {
			relax(at, at+columns, closed.Bin.Y)
		}
	}
	return nearest
}
