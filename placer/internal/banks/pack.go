package banks

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/internal/netlist"
)

// Costs are distances that a seat has moved, times its area.
const (
	// An array costs as much as a move of one of its seats by so many sides; and so does a seat that is out of line, or
	// whose pins face away.
	arrayPrice, outOfLinePrice, facingAwayPrice = 4, 4, 0.7
	// A seat with open floor between its array and the edge costs so many sides.
	afloatPrice = 3
	// The way along the edge to a corner counts so much, against 1 for the way to the edge.
	cornerPull = 0.15
	// The way to a fence or a guide counts so many times.
	zonePull = 20
	// Ruin and recreate has so many rounds for each group, up to mostRounds, and takes out up to so many arrays.
	roundsPerGroup, mostRounds, mostRuined = 12, 160, 4
	// A first packing is tried so many times.
	attempts = 4
)

// packer places the arrays of one plan.
type packer struct {
	floor  *netlist.Floor
	groups []*group
	recipe Recipe
	rng    *rand.Rand
	// cells is the centre of the cells in the free placement.
	cells vec
	walls []wall
	// sums and limits are scratch space.
	sums   []float32
	limits []int
}

// wall keeps arrays out, unless it is a fence of their group.
type wall struct {
	box
	zone int32
}

const noZone = -1

func newPacker(nets *netlist.Netlist, free *netlist.Layout, groups []*group, recipe Recipe, rng *rand.Rand) *packer {
	p := &packer{floor: nets.Floor, groups: groups, recipe: recipe, rng: rng, sums: make([]float32, largestGroup), limits: make([]int, largestGroup)}
	area := nets.ClusterArea()
	for c, at := range free.Clusters {
		p.cells[0], p.cells[1] = p.cells[0]+at.X*nets.Area[c]/area, p.cells[1]+at.Y*nets.Area[c]/area
	}
	for _, o := range nets.Obstacles {
		if o.Hard {
			p.walls = append(p.walls, wall{boxOf(o.Box), noZone})
		}
	}
	for index, zone := range nets.Zones {
		for k := 0; zone.Fence && k < len(zone.Boxes); k++ {
			p.walls = append(p.walls, wall{boxOf(zone.Boxes[k]), int32(index)})
		}
	}
	for i, pose := range free.Macros {
		if !slices.ContainsFunc(groups, func(g *group) bool { return slices.Contains(g.members, i) }) {
			nets.Macros[i].EachPart(pose, func(part netlist.Box) { p.walls = append(p.walls, wall{boxOf(part), noZone}) })
		}
	}
	return p
}

// pack returns nil if some group finds no room.
func (p *packer) pack(ctx context.Context) (best []array) {
	least := float32(math.Inf(1))
	for round := range attempts + min(roundsPerGroup*len(p.groups), mostRounds) {
		var arrays []array
		if round >= attempts {
			if best == nil || ctx.Err() != nil {
				break
			}
			arrays = p.ruined(best)
		}
		if arrays = p.recreate(ctx, arrays); arrays != nil {
			if cost := p.cost(arrays); cost < least {
				best, least = arrays, cost
			}
		}
	}
	return best
}

// ruined lacks a random array, some of its neighbours, and the rest of its group.
func (p *packer) ruined(arrays []array) []array {
	first := arrays[p.rng.IntN(len(arrays))]
	gap := func(a array) float32 {
		return max(a.low[0]-first.high[0], first.low[0]-a.high[0], a.low[1]-first.high[1], first.low[1]-a.high[1])
	}
	rest := slices.Clone(arrays)
	p.rng.Shuffle(len(rest), func(a, b int) { rest[a], rest[b] = rest[b], rest[a] })
	slices.SortStableFunc(rest, func(a, b array) int { return cmp.Compare(int(gap(a)/first.side()), int(gap(b)/first.side())) })
	rest = rest[min(1+p.rng.IntN(mostRuined+1), len(rest)):]
	return slices.DeleteFunc(rest, func(a array) bool { return a.group == first.group })
}

// recreate seats the members that the arrays lack, as a rule the largest groups first.
func (p *packer) recreate(ctx context.Context, arrays []array) []array {
	left := make([]int, len(p.groups))
	for k, g := range p.groups {
		left[k] = len(g.members)
		for _, a := range arrays {
			if a.group == g {
				left[k] -= a.size()
			}
		}
	}
	for ctx.Err() == nil {
		next, most := -1, float32(0)
		for k, g := range p.groups {
			if urge := float32(left[k]) * g.pitch[0] * g.pitch[1] * (0.2 + p.rng.Float32()); urge > most {
				next, most = k, urge
			}
		}
		if next < 0 {
			return arrays
		}
		a, found := p.carve(p.groups[next], left[next], arrays)
		if !found {
			return nil
		}
		arrays, left[next] = append(arrays, a), left[next]-a.size()
	}
	return nil
}

func (p *packer) cost(arrays []array) (sum float32) {
	for k := range arrays {
		a := &arrays[k]
		sum += (a.seatCost + a.side()*arrayPrice + p.flaws(a, arrays)) * a.pitch[0] * a.pitch[1]
	}
	return sum
}

func (t *tile) side() float32 { return float32(math.Sqrt(float64(t.pitch[0] * t.pitch[1]))) }

// flaws is the cost of what a designer would not do.
func (p *packer) flaws(a *array, others []array) float32 {
	sides := facingAwayPrice*a.facingAway(p.cells) + afloatPrice*float32(a.size())*p.afloat(a, others)
	for k := range others {
		sides += outOfLinePrice * a.outOfLine(&others[k])
	}
	return sides * a.side()
}

// afloat is the share of an array's back, the side that is nearest an edge of the core, that rests on nothing.
func (p *packer) afloat(a *array, others []array) float32 {
	size := vecOf(p.floor.Size)
	depths := []float32{a.low[0], a.low[1], size[0] - a.high[0], size[1] - a.high[1]}
	side := slices.Index(depths, slices.Min(depths))
	if depths[side] < tolerance || len(a.zones) > 0 {
		return 0
	}
	axis, across, share := side%2, 1-side%2, float32(1)
	restOn := func(b *box) {
		gap := a.low[axis] - b.high[axis]
		if side >= 2 {
			gap = b.low[axis] - a.high[axis]
		}
		if num.Abs32(gap) < tolerance {
			share -= max(min(a.high[across], b.high[across])-max(a.low[across], b.low[across]), 0) / (a.high[across] - a.low[across])
		}
	}
	for k := range others {
		restOn(&others[k].box)
	}
	for k := range p.walls {
		restOn(&p.walls[k].box)
	}
	return max(share, 0)
}

// seatCost draws a seat to its group's home, its zones, the nearest edge and the nearest corner, and drives it from the cells.
func (p *packer) seatCost(g *group, at vec) float32 {
	size := vecOf(p.floor.Size)
	x, y := min(at[0], size[0]-at[0])-g.pitch[0]/2, min(at[1], size[1]-at[1])-g.pitch[1]/2
	depth := min(x, y) + cornerPull*max(x, y)
	distance := func(to vec) float32 { return float32(math.Sqrt(float64(squared(at, to)))) }
	cost := depth + p.recipe.pull*distance(g.home) - p.recipe.push*distance(p.cells)
	for _, zone := range g.zones {
		centre := netlist.Vec{X: at[0], Y: at[1]}
		cost += zonePull * p.floor.Nearest(zone, centre, netlist.Vec{X: g.foot[0] / 2, Y: g.foot[1] / 2}).Distance(centre)
	}
	return cost
}
