package tidy

import (
	"cmp"
	"slices"

	"dualplace/placer/internal/assign"
	"dualplace/placer/internal/netlist"
)

// maxAssignment is the most macros in one assignment problem, whose time is cubic. Higher: less displacement; lower:
// faster.
const maxAssignment = 300

// slotAssignment assigns the macros of a patch to the crossings of a grid. In its methods, members are indices into
// patch. half is half the size of a footprint.
type slotAssignment struct {
	*Tidier
	grid  *grid
	patch []int
	poses []netlist.Pose
	half  netlist.Vec
}

// crossing is a column and a row, and the cost of the blockages under a slot there.
type crossing struct {
	line    [2]int
	blocked float32
}

// assignSlots gives each macro a crossing of the lines, for about the least sum of squared moves, and returns that
// sum.
func (t *Tidier) assignSlots(g *grid, patch []int, poses []netlist.Pose) float32 {
	s := slotAssignment{t, g, patch, poses, t.model.Floor.Macros[patch[0]].HalfAt(poses[patch[0]].Orient)}
	blockages := t.blockagesFor(patch, poses)
	var crossings []crossing
	for row := range g.lines[1] {
		for column := range g.lines[0] {
			c := crossing{line: [2]int{column, row}}
			footprint := netlist.Around(g.centre(slot{line: c.line}), s.half)
			for _, b := range blockages {
				c.blocked += b.cost * footprint.Intersect(b.Box).Area()
			}
			crossings = append(crossings, c)
		}
	}
	members := make([]int, len(patch))
	for k := range members {
		members[k] = k
	}
	g.slots = make([]slot, len(patch))
	return s.bisect(members, crossings)
}

// bisect halves a rectangle of crossings, and its macros with it, until those are few enough for assign. It returns
// the cost.
func (s *slotAssignment) bisect(members []int, crossings []crossing) float32 {
	if len(members) <= maxAssignment {
		return s.assign(members, crossings)
	}
	first := crossings[0].line
	last := crossings[len(crossings)-1].line
	axis := 0
	if last[1]-first[1] > last[0]-first[0] {
		axis = 1
	}
	middle := (first[axis] + last[axis]) / 2
	var halves [2][]crossing
	var open [2]int
	for _, c := range crossings {
		side := min(max(c.line[axis]-middle, 0), 1)
		halves[side] = append(halves[side], c)
		if c.blocked < s.half.X*s.half.Y {
			open[side]++
		}
	}
	at := func(k int) float32 { return *along(&s.poses[s.patch[k]].Vec, axis) }
	slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(at(a), at(b)) })
	border := (s.grid.lines[axis][middle] + s.grid.lines[axis][middle+1]) / 2
	below, _ := slices.BinarySearchFunc(members, border, func(k int, v float32) int { return cmp.Compare(at(k), v) })
	// Neither half gets more macros than it has open crossings, or, if those are too few, crossings of any kind. A
	// crossing is open if little of it is blocked.
	for _, room := range [][2]int{open, {len(halves[0]), len(halves[1])}} {
		if room[0]+room[1] >= len(members) {
			below = max(min(below, room[0]), len(members)-room[1])
		}
	}
	return s.bisect(members[:below], halves[0]) + s.bisect(members[below:], halves[1])
}

// assign solves one assignment problem exactly, and returns its cost.
func (s *slotAssignment) assign(members []int, crossings []crossing) (sum float32) {
	count := len(crossings)
	costs := make([]float32, len(members)*count)
	for column, c := range crossings {
		centre := s.grid.centre(slot{line: c.line})
		for row, k := range members {
			i := s.patch[k]
			dx, dy := centre.X-s.poses[i].X, centre.Y-s.poses[i].Y
			cost := c.blocked + dx*dx + dy*dy
			for _, pseudoNet := range s.pseudoNets[i] {
				distance := s.model.Floor.Nearest(pseudoNet.Zone, centre, s.half).Distance(centre)
				cost += pseudoNetCost * distance * distance
			}
			costs[row*count+column] = cost
		}
	}
	for row, column := range assign.Solve(costs, count) {
		k := members[row]
		s.grid.slots[k] = slot{s.patch[k], crossings[column].line}
		sum += costs[row*count+column]
	}
	return sum
}
