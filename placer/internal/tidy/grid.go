package tidy

import (
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/assign"
	"dualplace/placer/internal/netlist"
)

const (
	// Footprints are neighbours up to a gap of this share of their size.
	nearGap = 0.6
	// A pitch exceeds the footprint by this share, which leaves the legaliser room to reach the tracks.
	trackRoom = 0.004
	// A seat that is all under an obstacle, or under another macro, costs as much as a move of so many squared sides.
	obstacleCost, intruderCost = 20, 2
	// A move out of a fence or a guide counts so many times.
	tetherCost = 10
	// Seating and moving the lines alternate so many times.
	fittingRounds = 3
)

// grid is the lines of one patch, and a seat for each of its macros.
type grid struct {
	rulers [2]ruler
	lines  [2][]float32
	seats  []seat
}

// seat is a macro, and the column and the row that it is on.
type seat struct {
	macro int
	line  [2]int
}

func (g *grid) centre(s seat) netlist.Vec {
	return netlist.Vec{X: g.lines[0][s.line[0]], Y: g.lines[1][s.line[1]]}
}

// Grids holds the copies of a layout on their grids.
type Grids struct {
	tidier *Tidier
	grids  []*grid
}

// Snap moves the copies onto grids. A patch stays as it is if no grid in the core has seats enough.
func (t *Tidier) Snap(poses []netlist.Pose) *Grids {
	g := &Grids{tidier: t}
	for _, patch := range t.patches(poses) {
		if fitted := t.fit(patch, poses); fitted != nil {
			fitted.place(poses)
			g.grids = append(g.grids, fitted)
		}
	}
	return g
}

// Finish snaps the copies, evens out their gaps, and mirrors a column or a row alike where its halos are uneven.
func (t *Tidier) Finish(poses []netlist.Pose) {
	for _, g := range t.Snap(poses).grids {
		m, unit := &t.model.Problem.Macros[t.model.Movable[g.seats[0].macro]], float32(t.model.Unit)
		for axis, r := range g.rulers {
			r.even(g.lines[axis], float32(t.slit(m))/unit, float32(t.leeway(m))/unit)
			t.mirrorAlike(g, axis, poses)
		}
		g.place(poses)
	}
}

// Hold takes macros that have moved a little back to their grids, whose lines follow them. Macros may have traded places.
func (g *Grids) Hold(poses []netlist.Pose) {
	for _, held := range g.grids {
		reach := min(held.rulers[0].pitch, held.rulers[1].pitch) / 3
		for k := range held.seats {
			s := &held.seats[k]
			was, first := held.centre(*s), s.macro
			for other := 0; other < len(poses) && poses[s.macro].Distance(was) > reach; other++ {
				if poses[other].Distance(was) <= reach && g.tidier.alike(first, other, poses) {
					s.macro = other
				}
			}
		}
		held.follow(poses)
		held.place(poses)
	}
}

// alike reports whether two of the solvers' macros can share a grid. Those that the user has aligned keep off it.
func (t *Tidier) alike(i, j int, poses []netlist.Pose) bool {
	kind, a, b := t.kinds[t.model.Movable[i]], &t.model.Floor.Macros[i], &t.model.Floor.Macros[j]
	return kind != 0 && kind == t.kinds[t.model.Movable[j]] && a.Lines == nil && b.Lines == nil && a.Half == b.Half &&
		(poses[i].Orient >= geom.W) == (poses[j].Orient >= geom.W)
}

// patches lists the sets of two or more copies that are neighbours, directly or not.
func (t *Tidier) patches(poses []netlist.Pose) (patches [][]int) {
	seen := make([]bool, len(poses))
	for first := range poses {
		if seen[first] || !t.alike(first, first, poses) {
			continue
		}
		patch, half := []int{first}, t.model.Floor.Macros[first].HalfAt(poses[first].Orient)
		seen[first] = true
		for k := 0; k != len(patch); k++ { // the patch grows on the way
			at := poses[patch[k]]
			for j, p := range poses {
				if !seen[j] && abs(p.X-at.X) < 2*(1+nearGap)*half.X && abs(p.Y-at.Y) < 2*(1+nearGap)*half.Y && t.alike(first, j, poses) {
					seen[j], patch = true, append(patch, j)
				}
			}
		}
		if len(patch) > 1 {
			patches = append(patches, patch)
		}
	}
	return patches
}

// fit finds the grid that moves a patch least.
func (t *Tidier) fit(patch []int, poses []netlist.Pose) (best *grid) {
	floor := t.model.Floor
	half := floor.Macros[patch[0]].HalfAt(poses[patch[0]].Orient)
	var rulers [2]ruler
	var choices [2][][]float32
	for axis := range 2 {
		h, points := *along(&half, axis), make([]float32, len(patch))
		for k, i := range patch {
			points[k] = *along(&poses[i].Vec, axis)
		}
		r := ruler{low: h, high: *along(&floor.Size, axis) - h, pitch: 2 * h * (1 + trackRoom)}
		nearest := r.nearest(points)
		rulers[axis], choices[axis] = r, [][]float32{r.widened(nearest)}
		if densest := r.densest(points); len(densest) > len(nearest) {
			choices[axis] = append(choices[axis], r.widened(densest))
		}
	}
	least := float32(math.Inf(1))
	for _, columns := range choices[0] {
		for _, rows := range choices[1] {
			if len(columns)*len(rows) < len(patch) {
				continue
			}
			g := &grid{rulers: rulers, lines: [2][]float32{slices.Clone(columns), slices.Clone(rows)}}
			var cost float32
			for range fittingRounds {
				before := g.seats
				if cost = t.seat(g, patch, poses); slices.Equal(before, g.seats) {
					break
				}
				g.follow(poses)
			}
			if cost < least {
				best, least = g, cost
			}
		}
	}
	if best != nil {
		best.dropEmptyLines()
		best.follow(poses)
	}
	return best
}

// seat gives each macro a crossing of the lines, for the least sum of squared moves, and returns that sum.
func (t *Tidier) seat(g *grid, patch []int, poses []netlist.Pose) (sum float32) {
	floor, columns := t.model.Floor, len(g.lines[0])
	half, count := floor.Macros[patch[0]].HalfAt(poses[patch[0]].Orient), columns*len(g.lines[1])
	seatAt := func(macro, slot int) seat { return seat{macro, [2]int{slot % columns, slot / columns}} }
	blocks := t.blocksFor(patch, poses)
	costs := make([]float32, len(patch)*count)
	for slot := range count {
		centre := g.centre(seatAt(0, slot))
		var blocked float32
		for _, b := range blocks {
			blocked += b.cost * netlist.Around(centre, half).Intersect(b.Box).Area()
		}
		for k, i := range patch {
			dx, dy := centre.X-poses[i].X, centre.Y-poses[i].Y
			cost := blocked + dx*dx + dy*dy
			for _, tether := range t.tethers[i] {
				way := floor.Nearest(tether.Zone, centre, half).Distance(centre)
				cost += tetherCost * way * way
			}
			costs[k*count+slot] = cost
		}
	}
	g.seats = make([]seat, len(patch))
	for k, slot := range assign.Solve(costs, count) {
		g.seats[k], sum = seatAt(patch[k], slot), sum+costs[k*count+slot]
	}
	return sum
}

// block is an area that costs a patch so much for each unit that its seats cover.
type block struct {
	netlist.Box
	cost float32
}

func (t *Tidier) blocksFor(patch []int, poses []netlist.Pose) (blocks []block) {
	floor := t.model.Floor
	for _, o := range floor.Obstacles {
		if o.Hard {
			blocks = append(blocks, block{o.Box, obstacleCost})
		}
	}
	for index, zone := range floor.Zones {
		holds := func(i int) bool {
			return slices.ContainsFunc(t.tethers[i], func(t netlist.Tether) bool { return int(t.Zone) == index })
		}
		for k := 0; zone.Fence && k < len(zone.Boxes) && !slices.ContainsFunc(patch, holds); k++ {
			blocks = append(blocks, block{zone.Boxes[k], obstacleCost})
		}
	}
	for j, p := range poses {
		if !slices.Contains(patch, j) {
			floor.Macros[j].EachPart(p, func(part netlist.Box) { blocks = append(blocks, block{part, intruderCost}) })
		}
	}
	return blocks
}

// follow moves each line to the mean of its macros, as far as the others let it.
func (g *grid) follow(poses []netlist.Pose) {
	const emptyWeight = 0.01
	for axis, lines := range g.lines {
		weights, pulls := slices.Repeat([]float32{emptyWeight}, len(lines)), make([]float32, len(lines))
		for _, s := range g.seats {
			weights[s.line[axis]]++
			pulls[s.line[axis]] += *along(&poses[s.macro].Vec, axis) - lines[s.line[axis]]
		}
		for k := range lines {
			lines[k] += pulls[k] / weights[k]
		}
		g.rulers[axis].space(lines, weights)
	}
}

func (g *grid) dropEmptyLines() {
	for axis, lines := range g.lines {
		var used []float32
		for _, s := range g.seats {
			used = append(used, lines[s.line[axis]])
		}
		slices.Sort(used)
		g.lines[axis] = slices.Compact(used)
		for k := range g.seats {
			line := &g.seats[k].line[axis]
			*line, _ = slices.BinarySearch(g.lines[axis], lines[*line])
		}
	}
}

func (g *grid) place(poses []netlist.Pose) {
	for _, s := range g.seats {
		poses[s.macro].Vec = g.centre(s)
	}
}

// mirrorAlike turns the wider halos of a line's macros to the side that most have them on, so that their outlines line up
// when their footprints do.
func (t *Tidier) mirrorAlike(g *grid, axis int, poses []netlist.Pose) {
	lean := func(s seat) int64 {
		halo := poses[s.macro].Orient.Margin(t.model.Problem.Macros[t.model.Movable[s.macro]].Halo)
		return [2]int64{halo.Right - halo.Left, halo.Top - halo.Bottom}[axis]
	}
	leans, mirror := make([]int64, len(g.lines[axis])), [2]geom.Orient{geom.FN, geom.FS}[axis]
	for _, s := range g.seats {
		leans[s.line[axis]] += lean(s)
	}
	for _, s := range g.seats {
		if p := &poses[s.macro]; lean(s) != 0 && (lean(s) < 0) != (leans[s.line[axis]] < 0) && t.model.Floor.Macros[s.macro].Allows(p.Orient^mirror) {
			p.Orient ^= mirror
		}
	}
}
