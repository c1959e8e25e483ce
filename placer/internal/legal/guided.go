package legal

import (
	"math"
	"slices"
)

const (
	// In each round that an overlap lasts, its penalty weight grows by a factor from minGrowth, for a shallow overlap,
	// to maxGrowth, for the deepest. Higher: a local minimum is left sooner, but more macros are disturbed.
	minGrowth, maxGrowth = 1.2, 2.0
	// penaltyDecay is the factor on a penalty weight for each round without the overlap. Higher: a longer memory.
	penaltyDecay = 0.95
	// maxPenalty keeps the weights finite.
	maxPenalty = 1e30
	// keepoutWeight multiplies the cost of overlapping a keepout, which almost forbids it. Otherwise a macro could stay
	// in a space between keepouts that is too small for it.
	keepoutWeight = 1e6
	// The displacement weight starts at firstDisplacementWeight, shrinks by displacementDecay in each round, and is 0 after
	// displacementRounds: in a tight core it would keep macros from the only positions that fit.
	firstDisplacementWeight, displacementDecay, displacementRounds = 0.2, 0.95, 60
	// maxPenalized bounds the overlaps of one macro that are penalised in a round. In a pile each macro overlaps all others.
	maxPenalized = 16
	// A macro with a penalty weight above restartPenalty also tries a random position anywhere in the core.
	// Lower: it escapes sooner, but more macros end far from their targets.
	restartPenalty = 8
	// workPerPenalty and workPerBreakpoint are the work (see board.work) of decaying a weight and of computing the cost
	// at one point.
	workPerPenalty, workPerBreakpoint = 20, 2
)

// guidedSearch looks for a layout without overlap by guided local search (Voudouris and Tsang, 1999), as Egeblad,
// Nielsen and Odgaard apply it in "Fast neighborhood search for two- and three-dimensional nesting problems" (2007).
// Each overlapping macro moves along one axis to where its weighted overlap is least. An overlap that lasts gets a
// growing penalty weight, until one of its macros moves away. Unlike in that paper, overlap is measured by depth and
// not by area, and weights grow by factors and decay.
type guidedSearch struct {
	*board
	search *search
	// turn lets macros leave the target's orientation.
	turn bool
	// penalties has, for each macro, the zone owners whose overlap penalty weight is above 1. A zone's owner is the macro
	// or fixed thing that causes it.
	penalties [][]penalty
	// weights has the penalty weights of the macro that is moving, indexed by zone owner.
	weights []float64
	round   int
	// budget is the limit on board.work.
	budget int
	// displacementWeight is the cost of a unit of displacement. A unit of overlap depth costs its penalty weight.
	displacementWeight float64
	// breakpoints and costs are scratch space.
	breakpoints []int64
	costs       []float64
}

// penalty is the weight of a macro's overlap with one zone owner, and the round in which it last grew.
type penalty struct {
	owner, round int
	weight       float64
}

// weightIn is the weight in a round, after the decay since it last grew.
func (entry penalty) weightIn(round int) float64 {
	if round <= entry.round+1 {
		return entry.weight
	}
	return max(1, entry.weight*math.Pow(penaltyDecay, float64(round-entry.round-1)))
}

func (s *search) newGuidedSearch(l *layout, turn bool, work int) *guidedSearch {
	l.leaveKeepouts()
	ownKeepouts := 0
	for _, shapes := range l.shapes {
		for _, sh := range shapes {
			ownKeepouts = max(ownKeepouts, len(sh.fenceKeepouts)+len(sh.forbidden))
		}
	}
	return &guidedSearch{
		board: newBoard(l), search: s, turn: turn, budget: work, penalties: make([][]penalty, len(l.pos)),
		weights: slices.Repeat([]float64{1}, len(l.pos)+len(l.fixedBodies)+len(l.keepouts)+ownKeepouts),
	}
}

// guidedLocalSearch moves the macros of l until none overlaps, and returns false if the work runs out first. In the
// early rounds they are drawn to their targets.
func (s *search) guidedLocalSearch(l *layout, turn bool, work int) bool {
	gs := s.newGuidedSearch(l, turn, work)
	gs.displacementWeight = firstDisplacementWeight
	return gs.removeOverlaps(indices(len(l.pos)))
}

// insertLargestFirst starts from an empty core and adds the macros one at a time, each in the hole nearest to one
// corner of the core. Where there is no hole, guided local search makes room. So the large macros find their places
// before small ones are in the way.
func (s *search) insertLargestFirst(l *layout, turn bool, work int) bool {
	gs := s.newGuidedSearch(l, turn, work)
	order := indices(len(l.pos))
	corner := s.randomCorner()
	l.sortLargestFirst(order)
	for _, i := range order {
		gs.lift(i)
	}
	for _, i := range order {
		p, found := gs.nearestHole(i, l.shape[i], corner, infinity)
		if !found {
			p = l.pos[i]
		}
		gs.put(i, l.shape[i], p)
		if gs.outOfWork() || !gs.removeOverlaps([]int{i}) {
			return false
		}
	}
	return true
}

func (gs *guidedSearch) outOfWork() bool { return gs.work > gs.budget || gs.search.ctx.Err() != nil }

// removeOverlaps moves macros until none overlaps. Every overlap at the start must involve one of the candidates.
func (gs *guidedSearch) removeOverlaps(candidates []int) bool {
	for ; ; gs.round++ {
		candidates = gs.penalizeOverlaps(candidates)
		if len(candidates) == 0 {
			return true
		}
		gs.search.random.Shuffle(len(candidates), func(a, b int) { candidates[a], candidates[b] = candidates[b], candidates[a] })
		for _, i := range candidates {
			if gs.outOfWork() {
				return false
			}
			gs.move(i)
		}
		gs.displacementWeight *= displacementDecay
		if gs.round == displacementRounds {
			gs.displacementWeight = 0
		}
	}
}

// overlapCost is the cost of a corner inside a zone.
func (gs *guidedSearch) overlapCost(z *zone, p vec) float64 {
	cost := gs.weights[z.owner] * float64(z.depth(p))
	if gs.isKeepout(z) {
		return cost * keepoutWeight
	}
	return cost
}

// penalizeOverlaps raises the penalty weights of the candidates' overlaps, and returns all macros that take part in
// them.
func (gs *guidedSearch) penalizeOverlaps(candidates []int) []int {
	type overlap struct {
		macro, owner int
		depth        int64
	}
	var overlaps []overlap
	deepest := int64(1)
	for _, i := range candidates {
		zones := gs.zonesIn(i, gs.shape[i], pointBox(gs.pos[i]))
		for _, z := range zones[:min(len(zones), maxPenalized)] {
			depth := z.depth(gs.pos[i])
			overlaps = append(overlaps, overlap{i, z.owner, depth})
			deepest = max(deepest, depth)
		}
	}
	var overlapping []int
	for _, o := range overlaps {
		growth := minGrowth + (maxGrowth-minGrowth)*float64(o.depth)/float64(deepest)
		overlapping = append(overlapping, o.macro)
		gs.raisePenalty(o.macro, o.owner, growth)
		if o.owner < len(gs.pos) {
			overlapping = append(overlapping, o.owner)
			gs.raisePenalty(o.owner, o.macro, growth)
		}
	}
	slices.Sort(overlapping)
	return slices.Compact(overlapping)
}

// raisePenalty multiplies the weight of macro i's overlap with an owner by growth, at most once in a round.
func (gs *guidedSearch) raisePenalty(i, owner int, growth float64) {
	gs.work += len(gs.penalties[i])
	k := slices.IndexFunc(gs.penalties[i], func(entry penalty) bool { return entry.owner == owner })
	if k < 0 {
		gs.penalties[i] = append(gs.penalties[i], penalty{owner, gs.round, growth})
	} else if entry := &gs.penalties[i][k]; entry.round < gs.round {
		entry.weight = min(entry.weightIn(gs.round)*growth, maxPenalty)
		entry.round = gs.round
	}
}

// move takes macro i, if it overlaps, to a position of lower cost.
func (gs *guidedSearch) move(i int) {
	gs.work += workPerPenalty * len(gs.penalties[i])
	// Load this macro's weights, and forget those that have decayed to 1.
	gs.penalties[i] = slices.DeleteFunc(gs.penalties[i], func(entry penalty) bool {
		gs.weights[entry.owner] = entry.weightIn(gs.round)
		return gs.weights[entry.owner] == 1
	})
	s, p := gs.shape[i], gs.pos[i]
	cost, worst := gs.displacementCost(i, p), 0.0
	for _, z := range gs.zonesIn(i, s, pointBox(p)) {
		cost += gs.overlapCost(&z, p)
		worst = max(worst, gs.weights[z.owner])
	}
	if worst > 0 {
		p, cost = gs.descend(i, s, p, cost)
		if worst > restartPenalty && cost > gs.displacementCost(i, p) {
			other, start := gs.randomStart(i)
			if q, c := gs.descend(i, other, start, math.Inf(1)); c < cost {
				s, p = other, q
			}
		}
		gs.put(i, s, p)
	}
	for _, entry := range gs.penalties[i] {
		gs.weights[entry.owner] = 1
	}
}

func (gs *guidedSearch) displacementCost(i int, p vec) float64 {
	return gs.displacementWeight * float64(p.distance(gs.search.target.pos[i]))
}

// randomStart is a random shape for macro i, and a random corner within its bounds.
func (gs *guidedSearch) randomStart(i int) (*shape, vec) {
	options := gs.search.options(i, gs.turn)
	s := options[gs.search.random.IntN(len(options))]
	var p vec
	for axis := range p {
		p[axis] = s.bounds.lo[axis] + gs.search.random.Int64N(s.bounds.size()[axis]+1)
	}
	return s, gs.snapped(s, p)
}

// descend searches along the two axes in turn while that lowers the cost.
func (gs *guidedSearch) descend(i int, s *shape, p vec, cost float64) (vec, float64) {
	const maxLines = 4
	axis := gs.search.random.IntN(2)
	for line := range maxLines {
		if q, c := gs.bestOnLine(i, s, p, axis); c < cost {
			p, cost = q, c
		} else if line > 0 {
			break
		}
		axis = 1 - axis
	}
	return p, cost
}

// bestOnLine finds the cheapest corner on the line through p along an axis. The depth in a zone is concave, so the
// minimum is at a breakpoint: just outside a zone, next to the target, or at an end of the line.
func (gs *guidedSearch) bestOnLine(i int, s *shape, p vec, axis int) (vec, float64) {
	on := gs.meshOf(s)[axis]
	line := pointBox(p)
	line.lo[axis], line.hi[axis] = on.Ceil(s.bounds.lo[axis]), on.Floor(s.bounds.hi[axis])
	zones := gs.zonesIn(i, s, line)
	gs.breakpoints = append(gs.breakpoints[:0], line.lo[axis], line.hi[axis])
	gs.breakpoints = appendBreakpoints(gs.breakpoints, axis, on, line, zones, gs.search.target.pos[i])
	gs.costs = gs.costs[:0]
	for _, p[axis] = range gs.breakpoints {
		gs.costs = append(gs.costs, gs.displacementCost(i, p))
	}
	for k := range zones {
		z := &zones[k]
		breakpoint, _ := slices.BinarySearch(gs.breakpoints, z.lo[axis]+1)
		for ; breakpoint < len(gs.breakpoints) && gs.breakpoints[breakpoint] < z.hi[axis]; breakpoint++ {
			p[axis] = gs.breakpoints[breakpoint]
			gs.costs[breakpoint] += gs.overlapCost(z, p)
			gs.work += workPerBreakpoint
		}
	}
	best := 0
	for breakpoint, cost := range gs.costs {
		if cost < gs.costs[best] {
			best = breakpoint
		}
	}
	p[axis] = gs.breakpoints[best]
	return p, gs.costs[best]
}
