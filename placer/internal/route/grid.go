package route

import (
	"cmp"
	"math/bits"
	"slices"
)

// Tiles that no macro covers have one of these for their owner.
const (
	// openTile is a tile that wires can use.
	openTile = -1
	// blockedTile is a tile that no track leaves.
	blockedTile = -2
)

// grid is the tiles of one routing. Tile (x, y) has the number y<<shift | x, and the edge from it to the next tile
// along an axis has the number 2*tile + axis.
type grid struct {
	// lines are the borders of the tiles, the die's edges included, and tileAt has the tile of each gcell.
	lines, tileAt [2][]int32
	centres       [2][]float32
	shift         int
	edges         []edge
	// outlines are the rectangles of the macros' outlines, and owner has, for each tile, the index of the outline that
	// covers it, or openTile or blockedTile.
	outlines []box
	owner    []int32
}

// edge leads across the border of two tiles. Capacity and usage count the wires that cross it.
type edge struct {
	capacity, usage float32
	// length is from centre to centre. A wire pays the length and the history of past overflow, and also the price if it
	// finds no track.
	length, history, price float32
}

// newGrid cuts the die into tiles. Their edges have no capacity yet.
func (res *Resources) newGrid(outlines []box, effort Effort) *grid {
	g := &grid{outlines: outlines}
	widest := (max(res.gcells[0], res.gcells[1]) + effort.Tiles - 1) / effort.Tiles
	for axis := range 2 {
		lines := subdivided(res.edgeLines(outlines, axis, effort.EdgeLines), int32(widest))
		g.lines[axis] = lines
		g.tileAt[axis] = make([]int32, res.gcells[axis])
		for t := range len(lines) - 1 {
			g.centres[axis] = append(g.centres[axis], float32(lines[t]+lines[t+1])/2)
			for gcell := lines[t]; gcell < lines[t+1]; gcell++ {
				g.tileAt[axis][gcell] = int32(t)
			}
		}
	}
	g.shift = bits.Len(uint(g.count(0) - 1))
	g.owner = slices.Repeat([]int32{openTile}, g.count(1)<<g.shift)
	g.edges = make([]edge, 2*g.count(1)<<g.shift)
	for axis := range 2 {
		for along := range g.count(axis) - 1 {
			for across := range g.count(1 - axis) {
				g.edge(axis, along, across).length = g.centres[axis][along+1] - g.centres[axis][along]
			}
		}
	}
	for macro, outline := range outlines {
		x0, x1 := g.within(outline, 0)
		y0, y1 := g.within(outline, 1)
		for y := y0; y < y1; y++ {
			for x := x0; x < x1; x++ {
				g.owner[y<<g.shift|x] = int32(macro)
			}
		}
	}
	return g
}

// edgeLines are the borders of gcells just inside the macros' sides, so that a gcell which holds a macro's side, and
// its pins, belongs to the channel. The argument most limits their number. If there are too many, then of two close
// lines the one with the greater length of macro sides along it stays. There are none if the tracks are unknown.
func (res *Resources) edgeLines(outlines []box, axis, most int) []int32 {
	count := res.gcells[axis]
	if most == 0 || !res.Limited() {
		return []int32{0, int32(count)}
	}
	edgeLength := make([]float32, count+1)
	var wanted []int
	for _, b := range outlines {
		for _, at := range [2]float32{b.lo[axis] + 1, b.hi[axis]} {
			line := int(min(max(at, 0), float32(count)))
			edgeLength[line] += b.hi[1-axis] - b.lo[1-axis]
			wanted = append(wanted, line)
		}
	}
	slices.SortFunc(wanted, func(a, b int) int { return cmp.Or(cmp.Compare(edgeLength[b], edgeLength[a]), a-b) })
	taken := make([]bool, count+1)
	for narrowest := 1; ; narrowest += 1 + narrowest/4 {
		lines := []int32{0, int32(count)}
		clear(taken)
		taken[0], taken[count] = true, true
		for _, line := range wanted {
			if !slices.Contains(taken[max(line-narrowest+1, 0):min(line+narrowest, count+1)], true) {
				taken[line] = true
				lines = append(lines, int32(line))
			}
		}
		if len(lines) <= most+2 {
			slices.Sort(lines)
			return lines
		}
	}
}

// subdivided adds evenly spaced lines until no tile is wider than widest.
func subdivided(lines []int32, widest int32) []int32 {
	all := []int32{0}
	for i := 1; i < len(lines); i++ {
		width := lines[i] - lines[i-1]
		parts := (width + widest - 1) / widest
		for part := range parts {
			all = append(all, lines[i-1]+width*(part+1)/parts)
		}
	}
	return all
}

// count is the number of tiles along an axis.
func (g *grid) count(axis int) int { return len(g.centres[axis]) }

// index is the column or row of a coordinate. A coordinate beyond the die counts as on its edge.
func (g *grid) index(axis int, at float32) int {
	return int(g.tileAt[axis][g.gcell(axis, at)])
}

// gcell is the gcell of a coordinate, clamped to the die.
func (g *grid) gcell(axis int, at float32) int {
	if last := len(g.tileAt[axis]) - 1; at >= float32(last) {
		return last
	}
	if at > 0 {
		return int(at)
	}
	return 0
}

func (g *grid) tileOf(p Point) int32 { return int32(g.index(1, p[1])<<g.shift | g.index(0, p[0])) }

// split is the column and the row of a tile.
func (g *grid) split(tile int32) (x, y int32) { return tile & (1<<g.shift - 1), tile >> g.shift }

func (g *grid) centre(tile int32) Point {
	x, y := g.split(tile)
	return Point{g.centres[0][x], g.centres[1][y]}
}

// stride is the step in number from a tile to the next along an axis.
func (g *grid) stride(axis int32) int32 { return 1 << (int(axis) * g.shift) }

// edgeIndex numbers the edge along an axis that leaves the tile with the given indices along and across it.
func (g *grid) edgeIndex(axis, along, across int) int {
	if axis == 0 {
		return 2 * (across<<g.shift | along)
	}
	return 2*(along<<g.shift|across) + 1
}

func (g *grid) edge(axis, along, across int) *edge { return &g.edges[g.edgeIndex(axis, along, across)] }

// within is the range of the columns or rows that lie wholly between the gcells of a box's edges.
func (g *grid) within(b box, axis int) (first, end int) {
	return g.index(axis, b.lo[axis]) + 1, g.index(axis, b.hi[axis])
}

// boxOfEdge is the area that an edge's wires run through.
func (g *grid) boxOfEdge(index int) (b box) {
	x, y := g.split(int32(index / 2))
	at, axis := [2]int32{x, y}, index%2
	b.lo[axis] = g.centres[axis][at[axis]]
	b.hi[axis] = g.centres[axis][at[axis]+1]
	b.lo[1-axis] = float32(g.lines[1-axis][at[1-axis]])
	b.hi[1-axis] = float32(g.lines[1-axis][at[1-axis]+1])
	return b
}

// overMacro reports whether an edge has a macro over one of its tiles, so that no move of a neighbour can widen it.
func (g *grid) overMacro(index int) bool {
	tile := int32(index / 2)
	return g.owner[tile] >= 0 || g.owner[tile+g.stride(int32(index%2))] >= 0
}

// hasTrack reports whether a track leaves a tile along an axis.
func (g *grid) hasTrack(tile, axis int32) bool {
	before := tile - g.stride(axis)
	return g.edges[2*tile+axis].capacity > 0 || before >= 0 && g.edges[2*before+axis].capacity > 0
}

// pinDepth is how many gcells inside its macro or pad a pin can lie and still be reached from the side.
const pinDepth = 2

// accessTile is the tile from which a pin is reached. Pins at a macro's edge are reached from outside. So are pins
// on a macro that wires cannot cross both ways: a predicted placement may leave cells there.
func (g *grid) accessTile(p Point) int32 {
	tile := g.tileOf(p)
	switch owner := g.owner[tile]; owner {
	case openTile:
	case blockedTile:
		for _, step := range [...]Point{{pinDepth, 0}, {-pinDepth, 0}, {0, pinDepth}, {0, -pinDepth}} {
			if near := g.tileOf(Point{p[0] + step[0], p[1] + step[1]}); g.owner[near] == openTile {
				return near
			}
		}
	default:
		b := g.outlines[owner]
		nearest := Point{b.lo[0], p[1]}
		for _, q := range [...]Point{{b.hi[0], p[1]}, {p[0], b.lo[1]}, {p[0], b.hi[1]}} {
			if distance(p, q) < distance(p, nearest) {
				nearest = q
			}
		}
		if distance(p, nearest) <= pinDepth || !g.hasTrack(tile, 0) || !g.hasTrack(tile, 1) {
			return g.tileOf(nearest)
		}
	}
	return tile
}
