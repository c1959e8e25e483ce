package banks

import (
	"math"
	"slices"

	"dualplace/internal/num"
)

// corner is a point from which an array may grow, in a direction of +1 or -1 on each axis.
type corner struct{ at, direction vec }

// eachCorner visits the corners of the core and of the group's zones, the points of the core's edges beside the group's
// target, and both ends of each side of the taken boxes. These are the blockages and the arrays placed so far.
func (p *packer) eachCorner(g *group, taken []box, visit func(corner)) {
	size := vecOf(p.floor.Size)
	regions := []box{{high: size}}
	for _, zone := range g.zones {
		for _, b := range p.floor.Zones[zone].Boxes {
			regions = append(regions, boxOf(b.Intersect(p.floor.Core())))
		}
	}
	for _, direction := range []vec{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}} {
		// start is the edge at which the direction enters a box.
		start := func(b box, axis int, direction float32) float32 {
			if direction > 0 {
				return b.low[axis]
			}
			return b.high[axis]
		}
		for _, region := range regions {
			visit(corner{vec{start(region, 0, direction[0]), start(region, 1, direction[1])}, direction})
		}
		for axis := range 2 {
			across := 1 - axis
			var at vec
			// Whole pitches from the core's corner keep the new array in line with the arrays that start there.
			from := start(regions[0], across, direction[across])
			lines := int(num.Abs32(g.target[across]-from)/g.pitch[across] - float32(math.Sqrt(float64(len(g.members))))/2)
			at[axis] = start(regions[0], axis, direction[axis])
			at[across] = from + direction[across]*float32(max(lines, 0))*g.pitch[across]
			visit(corner{at, direction})
			for _, b := range taken {
				at[axis] = start(b, axis, -direction[axis])
				at[across] = start(b, across, direction[across])
				visit(corner{at, direction})
			}
		}
	}
}

// nextArray finds the array of at most limit slots with the least cost per slot. The fixed cost of an array is
// scaled at random, so that repeated calls try different sizes.
func (p *packer) nextArray(g *group, limit int, arrays []array) (best array, found bool) {
	var taken []box
	for _, blocker := range p.blockages {
		if !slices.Contains(g.zones, blocker.zone) {
			taken = append(taken, blocker.box)
		}
	}
	for _, a := range arrays {
		taken = append(taken, a.box)
	}
	fixedCost := arrayPenalty * g.side() * (0.5 + 2*p.rng.Float32())
	least := float32(math.Inf(1))
	p.eachCorner(g, taken, func(c corner) {
		// sums[column] becomes the cost of all slots up to that column and the current row.
		clear(p.sums)
		for row, columns := range p.columnLimits(g, c, limit, taken) {
			var inRow float32
			for column := range columns {
				far := vec{c.at[0] + c.direction[0]*float32(column+1)*g.pitch[0], c.at[1] + c.direction[1]*float32(row+1)*g.pitch[1]}
				inRow += p.slotCost(g, vec{far[0] - c.direction[0]*g.pitch[0]/2, far[1] - c.direction[1]*g.pitch[1]/2})
				p.sums[column] += inRow
				a := array{group: g, count: [2]int{column + 1, row + 1}, slotCost: p.sums[column]}
				a.box = box{vec{min(c.at[0], far[0]), min(c.at[1], far[1])}, vec{max(c.at[0], far[0]), max(c.at[1], far[1])}}
				cost, slots := a.slotCost+fixedCost, float32(a.size())
				// The members that are left over will need another array.
				if a.size() < limit {
					cost += fixedCost
				}
				for ; a.parity < 2 && cost/slots < least; a.parity++ {
					if each := (cost + p.stylePenalty(&a, arrays)) / slots; each < least {
						best, least, found = a, each, true
					}
				}
			}
		}
	})
	return best, found
}

// columnLimits lists, for each number of rows from 1, how many columns fit at a corner, with at most limit slots in
// all. The next call reuses the list.
func (p *packer) columnLimits(g *group, c corner, limit int, taken []box) []int {
	// reach is the distance from the corner to the near and the far edge of a box, in the corner's direction.
	reach := func(b *box, axis int) (near, far float32) {
		low := (b.low[axis] - c.at[axis]) * c.direction[axis]
		high := (b.high[axis] - c.at[axis]) * c.direction[axis]
		return min(low, high), max(low, high)
	}
	lines := func(length float32, axis int) int { return max(int((length+tolerance)/g.pitch[axis]), 0) }
	core := box{high: vecOf(p.floor.Size)}
	coreLeft, width := reach(&core, 0)
	bottom, height := reach(&core, 1)
	if max(coreLeft, bottom) > tolerance {
		return nil
	}
	limits := p.limits[:min(lines(height, 1), limit)]
	for row := range limits {
		limits[row] = min(lines(width, 0), limit/(row+1))
	}
	for k := 0; k < len(taken) && len(limits) > 0 && limits[0] > 0; k++ {
		x, right := reach(&taken[k], 0)
		if y, top := reach(&taken[k], 1); right > tolerance && top > tolerance {
			for row := lines(y, 1); row < len(limits); row++ {
				limits[row] = min(limits[row], lines(x, 0))
			}
		}
	}
	return limits
}
