package route

import (
	"cmp"
	"math"
	"slices"

	"dualplace/placer/geom"
)

// unlimited is the capacity of an edge where no tracks are known.
const unlimited = 1e9

// blockage is metal on the die. If it is wide, a gcell or more across the tracks, it counts even where it touches no
// line of the grid.
type blockage struct {
	box
	wide bool
}

func sortAcross(blockages []blockage, axis int) {
	slices.SortFunc(blockages, func(a, b blockage) int { return cmp.Compare(a.lo[1-axis], b.lo[1-axis]) })
}

// supply gives each edge its capacity: the given share of the usable tracks of all layers.
func (res *Resources) supply(g *grid, at []geom.Placement, share float32) {
	if !res.Limited() {
		for i := range g.edges {
			g.edges[i].capacity = unlimited
		}
		return
	}
	var s layerSupply
	for i := range res.layers {
		res.supplyLayer(&s, g, at, i)
		s.each(func(edge int, tracks float32) { g.edges[edge].capacity += share * tracks })
	}
	for tile, owner := range g.owner {
		if owner == openTile && !g.hasTrack(int32(tile), 0) && !g.hasTrack(int32(tile), 1) {
			g.owner[tile] = blockedTile
		}
	}
}

// layerSupply counts the usable tracks of one layer that cross each inner line of a grid, tile by tile.
type layerSupply struct {
	*layer
	grid      *grid
	free      []float32
	sweeps    []sweep
	blockages []blockage
}

// sweep is the state of the walk along one grid line. It has passed the metal up to the coordinate reach. blocked is
// the length of that metal in its current gcell.
type sweep struct {
	reach, blocked float32
	gcell          int
}

// onLine is the free tracks of each tile on an inner line.
func (s *layerSupply) onLine(line int) []float32 {
	count := s.grid.count(1 - s.axis)
	return s.free[line*count:][:count]
}

// each visits the number of each edge along the layer's axis, with the usable tracks that cross it.
func (s *layerSupply) each(visit func(edge int, tracks float32)) {
	for line := range s.sweeps {
		for across, tracks := range s.onLine(line) {
			visit(s.grid.edgeIndex(s.axis, line, across), max(tracks, 0))
		}
	}
}

// supplyLayer counts the usable tracks of the layer with the given index into s, whose memory it reuses.
func (res *Resources) supplyLayer(s *layerSupply, g *grid, at []geom.Placement, index int) {
	s.layer, s.grid = &res.layers[index], g
	s.free, s.sweeps, s.blockages = s.free[:0], s.sweeps[:0], s.blockages[:0]
	borders := g.lines[1-s.axis]
	for range g.count(s.axis) - 1 {
		s.sweeps = append(s.sweeps, sweep{})
		for t := range len(borders) - 1 {
			s.free = append(s.free, s.usableBefore[borders[t+1]]-s.usableBefore[borders[t]])
		}
	}
	for i, m := range res.macros {
		for _, part := range m.footprintsAt(at[i].Orient)[index].blocked {
			b := blockage{box: res.boxOf(at[i].Locate(part, m.size))}
			if first, end := s.linesOf(b); first < end {
				s.blockages = append(s.blockages, b)
			}
		}
	}
	sortAcross(s.blockages, s.axis)
	fixed := s.fixed
	for _, b := range s.blockages {
		for ; len(fixed) > 0 && fixed[0].lo[1-s.axis] < b.lo[1-s.axis]; fixed = fixed[1:] {
			s.block(fixed[0])
		}
		s.block(b)
	}
	for _, b := range fixed {
		s.block(b)
	}
	for line := range s.sweeps {
		s.leaveGcell(line)
	}
	if s.underWideVias && index > 0 {
		for i, m := range res.macros {
			if below := m.footprintsAt(at[i].Orient)[index-1].obstructed; !below.Empty() {
				s.halve(res.boxOf(at[i].Locate(below, m.size)))
			}
		}
	}
}

// linesOf is the range of the inner lines that a blockage closes. A blockage inside a tile closes the nearer line, if
// it is wide, or if it is at least half a tile and two gcells long.
func (s *layerSupply) linesOf(b blockage) (first, end int) {
	g, low, high := s.grid, b.lo[s.axis], b.hi[s.axis]
	first, end = g.index(s.axis, low), g.index(s.axis, high)
	if first < end || len(s.sweeps) == 0 {
		return first, end
	}
	tileLength := g.lines[s.axis][first+1] - g.lines[s.axis][first]
	if !b.wide && 2*(high-low) < float32(max(tileLength, 4)) {
		return first, end
	}
	if first == len(s.sweeps) || first > 0 && (low+high)/2 < g.centres[s.axis][first] {
		first--
	}
	return first, first + 1
}

// block removes the tracks under a blockage. Blockages must come in order across the axis, so that a track under
// several is lost once.
func (s *layerSupply) block(b blockage) {
	g, across := s.grid, 1-s.axis
	first, end := s.linesOf(b)
	high := b.hi[across]
	last := g.gcell(across, high)
	for line := first; line < end; line++ {
		walk := &s.sweeps[line]
		low := max(b.lo[across], walk.reach)
		if low >= high {
			continue
		}
		walk.reach = high
		if gcell := g.gcell(across, low); gcell != walk.gcell {
			s.leaveGcell(line)
			walk.gcell = gcell
		}
		if walk.gcell < last {
			walk.blocked += float32(walk.gcell+1) - low
			s.leaveGcell(line)
			s.closeGcells(line, int32(walk.gcell+1), int32(last))
			walk.gcell, low = last, float32(last)
		}
		walk.blocked += high - low
	}
}

// leaveGcell subtracts the tracks that are blocked in the sweep's current gcell.
func (s *layerSupply) leaveGcell(line int) {
	walk := &s.sweeps[line]
	if walk.blocked > 0 {
		lost := float32(math.Ceil(float64(walk.blocked/s.pitch) - 0.01))
		usable := s.usableBefore[walk.gcell+1] - s.usableBefore[walk.gcell]
		s.onLine(line)[s.grid.tileAt[1-s.axis][walk.gcell]] -= usable - s.usable(s.tracks[walk.gcell]-lost)
		walk.blocked = 0
	}
}

// closeGcells subtracts all tracks of a range of gcells on a line.
func (s *layerSupply) closeGcells(line int, first, end int32) {
	free, borders := s.onLine(line), s.grid.lines[1-s.axis]
	for t := s.grid.tileAt[1-s.axis][first]; first < end; t++ {
		next := min(borders[t+1], end)
		free[t] -= s.usableBefore[next] - s.usableBefore[first]
		first = next
	}
}

// halve holds back half of the tracks over a box, to make room for wide vias.
func (s *layerSupply) halve(b box) {
	g, across := s.grid, 1-s.axis
	for line := g.index(s.axis, b.lo[s.axis]); line < g.index(s.axis, b.hi[s.axis]); line++ {
		first, end := g.within(b, across)
		for t := first; t < end; t++ {
			s.onLine(line)[t] /= 2
		}
	}
}
