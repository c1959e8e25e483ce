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

// The penalties below are distances. Their unit is the side of a square with the area of one slot. The cost of a
// packing weights each penalty by that area.
const (
	// arrayPenalty is the fixed cost of an array. Higher: fewer, larger arrays; lower: macros nearer their targets.
	arrayPenalty = 4
	// outOfLinePenalty is the cost of a slot that does not line up with the neighbouring array.
	outOfLinePenalty = 4
	// facingAwayPenalty is the cost of an unpaired slot whose pins face away from the cells.
	facingAwayPenalty = 0.7
	// gapBehindPenalty is the cost of a slot with empty space between its array and the core's edge.
	gapBehindPenalty = 3
	// cornerWeight weights the distance along the edge to a corner. The distance to the edge has weight 1.
	cornerWeight = 0.15
	// zoneWeight weights the distance to the group's fence or guide.
	zoneWeight = 20
	// Ruin and recreate runs 12 rounds for each group, and 160 at most. More rounds pack better, and take longer. A
	// round removes up to 4 neighbours of a random array.
	roundsPerGroup, maxRounds, maxRuined = 12, 160, 4
	// attempts is the number of packings from scratch. Ruin and recreate starts from the best.
	attempts = 4
)

// packer places the arrays of one plan.
type packer struct {
	floor  *netlist.Floor
	groups []*group
	// recipe has the randomly drawn parameters of this packing.
	recipe Recipe
	rng    *rand.Rand
	// cells is the centre of the cells in the free placement.
	cells     vec
	blockages []blockage
	// sums and limits are scratch space.
	sums   []float32
	limits []int
}

// blockage keeps arrays out, unless it is a fence of their group.
type blockage struct {
	box
	// zone is the fence's index in Floor.Zones, or noZone if the blockage is not a fence.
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
			p.blockages = append(p.blockages, blockage{boxOf(o.Box), noZone})
		}
	}
	for index, zone := range nets.Zones {
		for k := 0; zone.Fence && k < len(zone.Boxes); k++ {
			p.blockages = append(p.blockages, blockage{boxOf(zone.Boxes[k]), int32(index)})
		}
	}
	for i, pose := range free.Macros {
		if !slices.ContainsFunc(groups, func(g *group) bool { return slices.Contains(g.members, i) }) {
			nets.Macros[i].EachPart(pose, func(part netlist.Box) { p.blockages = append(p.blockages, blockage{boxOf(part), noZone}) })
		}
	}
	return p
}

// pack returns the cheapest packing that it finds, or nil if some group finds no room.
func (p *packer) pack(ctx context.Context) (best []array) {
	least := float32(math.Inf(1))
	for round := range attempts + min(roundsPerGroup*len(p.groups), maxRounds) {
		var arrays []array
		if round >= attempts {
			if best == nil || ctx.Err() != nil {
				break
			}
			arrays = p.ruined(best)
		}
		arrays = p.recreate(ctx, arrays)
		if arrays != nil {
			if cost := p.cost(arrays); cost < least {
				best, least = arrays, cost
			}
		}
	}
	return best
}

// ruined is a copy of arrays without a random one, some of its neighbours, and the other arrays of its group.
func (p *packer) ruined(arrays []array) []array {
	first := arrays[p.rng.IntN(len(arrays))]
	gap := func(a array) float32 {
		return max(a.low[0]-first.high[0], first.low[0]-a.high[0], a.low[1]-first.high[1], first.low[1]-a.high[1])
	}
	rest := slices.Clone(arrays)
	p.rng.Shuffle(len(rest), func(a, b int) { rest[a], rest[b] = rest[b], rest[a] })
	slices.SortStableFunc(rest, func(a, b array) int { return cmp.Compare(int(gap(a)/first.side()), int(gap(b)/first.side())) })
	rest = rest[min(1+p.rng.IntN(maxRuined+1), len(rest)):]
	return slices.DeleteFunc(rest, func(a array) bool { return a.group == first.group })
}

// recreate adds arrays until every member has a slot. It takes the group with the most unplaced area first, with
// random noise. It returns nil if an array finds no room, or if ctx ends.
func (p *packer) recreate(ctx context.Context, arrays []array) []array {
	remaining := make([]int, len(p.groups))
	for k, g := range p.groups {
		remaining[k] = len(g.members)
		for _, a := range arrays {
			if a.group == g {
				remaining[k] -= a.size()
			}
		}
	}
	for ctx.Err() == nil {
		next, highest := -1, float32(0)
		for k, g := range p.groups {
			if priority := float32(remaining[k]) * g.pitch[0] * g.pitch[1] * (0.2 + p.rng.Float32()); priority > highest {
				next, highest = k, priority
			}
		}
		if next < 0 {
			return arrays
		}
		a, found := p.nextArray(p.groups[next], remaining[next], arrays)
		if !found {
			return nil
		}
		arrays = append(arrays, a)
		remaining[next] -= a.size()
	}
	return nil
}

// cost is the cost of a packing: for each array, its slot costs and penalties times the area of one slot.
func (p *packer) cost(arrays []array) (sum float32) {
	for k := range arrays {
		a := &arrays[k]
		sum += (a.slotCost + a.side()*arrayPenalty + p.stylePenalty(a, arrays)) * a.pitch[0] * a.pitch[1]
	}
	return sum
}

// side is the side of a square with the slot's area.
func (s *slotShape) side() float32 { return float32(math.Sqrt(float64(s.pitch[0] * s.pitch[1]))) }

// stylePenalty is the cost of what a designer would avoid: pins that face away from the cells, empty space behind an
// array, and neighbours that do not line up.
func (p *packer) stylePenalty(a *array, others []array) float32 {
	penalty := facingAwayPenalty*a.facingAway(p.cells) + gapBehindPenalty*float32(a.size())*p.gapBehindShare(a, others)
	for k := range others {
		penalty += outOfLinePenalty * a.outOfLine(&others[k])
	}
	return penalty * a.side()
}

// gapBehindShare is the share of an array's back that abuts nothing. The back is the side nearest an edge of the
// core.
func (p *packer) gapBehindShare(a *array, others []array) float32 {
	size := vecOf(p.floor.Size)
	depths := []float32{a.low[0], a.low[1], size[0] - a.high[0], size[1] - a.high[1]}
	side := slices.Index(depths, slices.Min(depths))
	if depths[side] < tolerance || len(a.zones) > 0 {
		return 0
	}
	axis := side % 2
	across := 1 - side%2
	share := float32(1)
	abut := func(b *box) {
		gap := a.low[axis] - b.high[axis]
		if side >= 2 {
			gap = b.low[axis] - a.high[axis]
		}
		if num.Abs32(gap) < tolerance {
			share -= max(min(a.high[across], b.high[across])-max(a.low[across], b.low[across]), 0) / (a.high[across] - a.low[across])
		}
	}
	for k := range others {
		abut(&others[k].box)
	}
	for k := range p.blockages {
		abut(&p.blockages[k].box)
	}
	return max(share, 0)
}

// slotCost is the cost of a slot with the given centre. It rises with the distance to the nearest edge and corner,
// to the group's target and to its fence or guide, and falls with the distance to the cells.
func (p *packer) slotCost(g *group, at vec) float32 {
	size := vecOf(p.floor.Size)
	x := min(at[0], size[0]-at[0]) - g.pitch[0]/2
	y := min(at[1], size[1]-at[1]) - g.pitch[1]/2
	depth := min(x, y) + cornerWeight*max(x, y)
	distance := func(to vec) float32 { return float32(math.Sqrt(float64(squaredDistance(at, to)))) }
	cost := depth + p.recipe.targetWeight*distance(g.target) - p.recipe.cellRepulsion*distance(p.cells)
	for _, zone := range g.zones {
		centre := netlist.Vec{X: at[0], Y: at[1]}
		cost += zoneWeight * p.floor.Nearest(zone, centre, netlist.Vec{X: g.footprint[0] / 2, Y: g.footprint[1] / 2}).Distance(centre)
	}
	return cost
}
