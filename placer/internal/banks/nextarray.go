package banks

import (
	"math"
	"slices"

	"dualplace/internal/num"
)

// corner is a point from which an array may grow, by a way of +1 or -1 on each axis.
type corner struct{ at, way vec }

// eachCorner visits the corners of the core and of the group's zones, the points of the core's edges beside the group's
// home, and both ends of each side of the taken boxes.
func (p *packer) eachCorner(g *group, taken []box, visit func(corner)) {
	size := vecOf(p.floor.Size)
	rooms := []box{{high: size}}
	for _, zone := range g.zones {
		for _, b := range p.floor.Zones[zone].Boxes {
			rooms = append(rooms, boxOf(b.Intersect(p.floor.Core())))
		}
	}
	for _, way := range []vec{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}} {
		// start is the edge of a box from which the way leads into it.
		start := func(b box, axis int, way float32) float32 {
			if way > 0 {
				return b.low[axis]
			}
			return b.high[axis]
		}
		for _, room := range rooms {
			visit(corner{vec{start(room, 0, way[0]), start(room, 1, way[1])}, way})
		}
		for axis := range 2 {
			across := 1 - axis
			var at vec
			// Whole pitches from the core's corner keep it in step with the arrays that start there.
			from := start(rooms[0], across, way[across])
			lines := int(num.Abs32(g.home[across]-from)/g.pitch[across] - float32(math.Sqrt(float64(len(g.members))))/2)
			at[axis], at[across] = start(rooms[0], axis, way[axis]), from+way[across]*float32(max(lines, 0))*g.pitch[across]
			visit(corner{at, way})
			for _, b := range taken {
				at[axis], at[across] = start(b, axis, -way[axis]), start(b, across, way[across])
				visit(corner{at, way})
			}
		}
	}
}

// carve finds the array of up to so many seats that costs least for each. A random price on arrays varies its size.
func (p *packer) carve(g *group, most int, arrays []array) (best array, found bool) {
	var taken []box
	for _, w := range p.walls {
		if !slices.Contains(g.zones, w.zone) {
			taken = append(taken, w.box)
		}
	}
	for _, a := range arrays {
		taken = append(taken, a.box)
	}
	price, least := arrayPrice*g.side()*(0.5+2*p.rng.Float32()), float32(math.Inf(1))
	p.eachCorner(g, taken, func(c corner) {
		clear(p.sums)
		for row, columns := range p.room(g, c, most, taken) {
			var inRow float32
			for column := range columns {
				far := vec{c.at[0] + c.way[0]*float32(column+1)*g.pitch[0], c.at[1] + c.way[1]*float32(row+1)*g.pitch[1]}
				inRow += p.seatCost(g, vec{far[0] - c.way[0]*g.pitch[0]/2, far[1] - c.way[1]*g.pitch[1]/2})
				p.sums[column] += inRow
				a := array{group: g, count: [2]int{column + 1, row + 1}, seatCost: p.sums[column]}
				a.box = box{vec{min(c.at[0], far[0]), min(c.at[1], far[1])}, vec{max(c.at[0], far[0]), max(c.at[1], far[1])}}
				cost, seats := a.seatCost+price, float32(a.size())
				if a.size() < most {
					cost += price
				}
				for ; a.parity < 2 && cost/seats < least; a.parity++ {
					if each := (cost + p.flaws(&a, arrays)) / seats; each < least {
						best, least, found = a, each, true
					}
				}
			}
		}
	})
	return best, found
}

// room lists the columns that an array of up to so many seats can have from a corner, for each number of rows from 1.
// The next call reuses the list.
func (p *packer) room(g *group, c corner, most int, taken []box) []int {
	// reach is how far the near and the far edge of a box lie along the way.
	reach := func(b *box, axis int) (near, far float32) {
		low, high := (b.low[axis]-c.at[axis])*c.way[axis], (b.high[axis]-c.at[axis])*c.way[axis]
		return min(low, high), max(low, high)
	}
	lines := func(length float32, axis int) int { return max(int((length+tolerance)/g.pitch[axis]), 0) }
	core := box{high: vecOf(p.floor.Size)}
	left, width := reach(&core, 0)
	bottom, height := reach(&core, 1)
	if max(left, bottom) > tolerance {
		return nil
	}
	limits := p.limits[:min(lines(height, 1), most)]
	for row := range limits {
		limits[row] = min(lines(width, 0), most/(row+1))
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
