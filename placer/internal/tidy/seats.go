package tidy

import (
	"cmp"
	"slices"

	"dualplace/placer/internal/assign"
	"dualplace/placer/internal/netlist"
)

// The Hungarian method is cubic, so it seats no more macros at once than this.
const largestSeating = 300

// seating shares out the crossings of a grid among the macros of a patch, which it knows by their places in the patch.
type seating struct {
	*Tidier
	grid  *grid
	patch []int
	poses []netlist.Pose
	half  netlist.Vec
}

// crossing is a column and a row, and the cost of what lies on a seat there.
type crossing struct {
	line    [2]int
	blocked float32
}

// seat gives each macro a crossing of the lines, for about the least sum of squared moves, and returns that sum.
func (t *Tidier) seat(g *grid, patch []int, poses []netlist.Pose) float32 {
	s := seating{t, g, patch, poses, t.model.Floor.Macros[patch[0]].HalfAt(poses[patch[0]].Orient)}
	blocks := t.blocksFor(patch, poses)
	var crossings []crossing
	for row := range g.lines[1] {
		for column := range g.lines[0] {
			c := crossing{line: [2]int{column, row}}
			footprint := netlist.Around(g.centre(seat{line: c.line}), s.half)
			for _, b := range blocks {
				c.blocked += b.cost * footprint.Intersect(b.Box).Area()
			}
			crossings = append(crossings, c)
		}
	}
	members := make([]int, len(patch))
	for k := range members {
		members[k] = k
	}
	g.seats = make([]seat, len(patch))
	return s.share(members, crossings)
}

// share halves a box of crossings, and its macros with it, until those are few.
func (s *seating) share(members []int, crossings []crossing) float32 {
	if len(members) <= largestSeating {
		return s.assign(members, crossings)
	}
	first, last, axis := crossings[0].line, crossings[len(crossings)-1].line, 0
	if last[1]-first[1] > last[0]-first[0] {
		axis = 1
	}
	middle := (first[axis] + last[axis]) / 2
	var halves [2][]crossing
	var open [2]int
	for _, c := range crossings {
		side := min(max(c.line[axis]-middle, 0), 1)
		if halves[side] = append(halves[side], c); c.blocked < s.half.X*s.half.Y {
			open[side]++
		}
	}
	at := func(k int) float32 { return *along(&s.poses[s.patch[k]].Vec, axis) }
	slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(at(a), at(b)) })
	border := (s.grid.lines[axis][middle] + s.grid.lines[axis][middle+1]) / 2
	below, _ := slices.BinarySearchFunc(members, border, func(k int, v float32) int { return cmp.Compare(at(k), v) })
	for _, room := range [][2]int{open, {len(halves[0]), len(halves[1])}} {
		if room[0]+room[1] >= len(members) {
			below = max(min(below, room[0]), len(members)-room[1])
		}
	}
	return s.share(members[:below], halves[0]) + s.share(members[below:], halves[1])
}

func (s *seating) assign(members []int, crossings []crossing) (sum float32) {
	count := len(crossings)
	costs := make([]float32, len(members)*count)
	for slot, c := range crossings {
		centre := s.grid.centre(seat{line: c.line})
		for row, k := range members {
			i := s.patch[k]
			dx, dy := centre.X-s.poses[i].X, centre.Y-s.poses[i].Y
			cost := c.blocked + dx*dx + dy*dy
			for _, tether := range s.tethers[i] {
				way := s.model.Floor.Nearest(tether.Zone, centre, s.half).Distance(centre)
				cost += tetherCost * way * way
			}
			costs[row*count+slot] = cost
		}
	}
	for row, slot := range assign.Solve(costs, count) {
		k := members[row]
		s.grid.seats[k], sum = seat{s.patch[k], crossings[slot].line}, sum+costs[row*count+slot]
	}
	return sum
}
