package legal

import (
	"math"
	"slices"
)

const (
	// A grudge grows by a factor in this range in each round that its overlap lasts: most for the deepest overlap.
	leastGrowth, mostGrowth = 1.2, 2.0
	// grudgeDecay is the factor for a round without the overlap.
	grudgeDecay = 0.95
	maxGrudge   = 1e30
	// wallWeight all but keeps macros off walls. A macro that leans on one hides that it is in the wrong pocket.
	wallWeight = 1e6
	// Homesickness fades and then ends: on a tight floor it would keep macros from the only places that fit.
	firstHomesickness, homesicknessDecay, homesickRounds = 0.2, 0.95, 60
	// maxBlamed bounds the new grudges of a macro in one round. In a heap every macro overlaps all others.
	maxBlamed = 16
	// roamAfter is the grudge past which a macro looks for room all over the floor.
	roamAfter = 8
)

// jostler is a guided local search for a layout without overlap. Each macro that overlaps moves along a line to where
// it overlaps least, and an overlap that lasts weighs more and more, until one of its macros gives way.
type jostler struct {
	*board
	search *search
	turn   bool
	// grudges has, for each macro, the owners of zones that weigh more than 1 for it.
	grudges [][]grudge
	// weights has the grudges of the macro that is moving, by owner.
	weights []float64
	round   int
	budget  int
	// homesickness is the cost of a unit of displacement, against 1 for a unit of fresh overlap.
	homesickness float64
	stops        []int64
	costs        []float64
}

type grudge struct {
	owner, round int
	weight       float64
}

// now applies the decay since the grudge last grew.
func (g grudge) now(round int) float64 {
	if round <= g.round+1 {
		return g.weight
	}
	return max(1, g.weight*math.Pow(grudgeDecay, float64(round-g.round-1)))
}

func (s *search) newJostler(l *layout, turn bool, work int) *jostler {
	l.leaveWalls()
	ownWalls := 0
	for _, shapes := range l.shapes {
		for _, sh := range shapes {
			ownWalls = max(ownWalls, len(sh.fenceWalls)+len(sh.barred))
		}
	}
	return &jostler{
		board: newBoard(l), search: s, turn: turn, budget: work, grudges: make([][]grudge, len(l.pos)),
		weights: slices.Repeat([]float64{1}, len(l.pos)+len(l.banks)+len(l.walls)+ownWalls),
	}
}

// jostle moves the macros of l until none overlaps, or the work is spent. At first they are drawn to their targets.
func (s *search) jostle(l *layout, turn bool, work int) bool {
	j := s.newJostler(l, turn, work)
	j.homesickness = firstHomesickness
	return j.settle(indices(len(l.pos)))
}

// squeezeIn starts from an empty floor and adds the macros one at a time, the largest first, each in the hole nearest to
// one corner. Where there is no hole it jostles. So the large ones find their places before small ones are in the way.
func (s *search) squeezeIn(l *layout, turn bool, work int) bool {
	j := s.newJostler(l, turn, work)
	order, corner := indices(len(l.pos)), s.randomCorner()
	l.sortLargestFirst(order)
	for _, i := range order {
		j.lift(i)
	}
	for _, i := range order {
		p, found := j.nearestHole(i, l.shape[i], corner, far)
		if !found {
			p = l.pos[i]
		}
		j.put(i, l.shape[i], p)
		if j.spent() || !j.settle([]int{i}) {
			return false
		}
	}
	return true
}

func (j *jostler) spent() bool { return j.work > j.budget || j.search.ctx.Err() != nil }

// settle moves macros until none overlaps. Each overlap that there is at the start has a macro among restless.
func (j *jostler) settle(restless []int) bool {
	for ; ; j.round++ {
		if restless = j.blame(restless); len(restless) == 0 {
			return true
		}
		j.search.random.Shuffle(len(restless), func(a, b int) { restless[a], restless[b] = restless[b], restless[a] })
		for _, i := range restless {
			if j.spent() {
				return false
			}
			j.move(i)
		}
		if j.homesickness *= homesicknessDecay; j.round == homesickRounds {
			j.homesickness = 0
		}
	}
}

// overlapCost is the cost of a corner inside a zone.
func (j *jostler) overlapCost(z *zone, p vec) float64 {
	cost := j.weights[z.owner] * float64(z.depth(p))
	if j.isWall(z) {
		return cost * wallWeight
	}
	return cost
}

// blame raises the grudges of all overlaps, and returns the macros in them. Each overlap has a macro among suspects.
func (j *jostler) blame(suspects []int) []int {
	type overlap struct {
		macro, owner int
		depth        int64
	}
	var overlaps []overlap
	deepest := int64(1)
	for _, i := range suspects {
		zones := j.zonesIn(i, j.shape[i], pointBox(j.pos[i]))
		for _, z := range zones[:min(len(zones), maxBlamed)] {
			depth := z.depth(j.pos[i])
			overlaps, deepest = append(overlaps, overlap{i, z.owner, depth}), max(deepest, depth)
		}
	}
	var guilty []int
	for _, o := range overlaps {
		growth := leastGrowth + (mostGrowth-leastGrowth)*float64(o.depth)/float64(deepest)
		guilty = append(guilty, o.macro)
		j.resent(o.macro, o.owner, growth)
		if o.owner < len(j.pos) {
			guilty = append(guilty, o.owner)
			j.resent(o.owner, o.macro, growth)
		}
	}
	slices.Sort(guilty)
	return slices.Compact(guilty)
}

// resent raises a grudge, once in a round.
func (j *jostler) resent(i, owner int, growth float64) {
	j.work += len(j.grudges[i])
	k := slices.IndexFunc(j.grudges[i], func(g grudge) bool { return g.owner == owner })
	if k < 0 {
		j.grudges[i] = append(j.grudges[i], grudge{owner, j.round, growth})
	} else if g := &j.grudges[i][k]; g.round < j.round {
		g.weight, g.round = min(g.now(j.round)*growth, maxGrudge), j.round
	}
}

func (j *jostler) move(i int) {
	j.work += 20 * len(j.grudges[i])
	j.grudges[i] = slices.DeleteFunc(j.grudges[i], func(g grudge) bool {
		j.weights[g.owner] = g.now(j.round)
		return j.weights[g.owner] == 1
	})
	s, p := j.shape[i], j.pos[i]
	cost, worst := j.homeCost(i, p), 0.0
	for _, z := range j.zonesIn(i, s, pointBox(p)) {
		cost += j.overlapCost(&z, p)
		worst = max(worst, j.weights[z.owner])
	}
	if worst > 0 {
		p, cost = j.descend(i, s, p, cost)
		if worst > roamAfter && cost > j.homeCost(i, p) {
			other, start := j.randomStart(i)
			if q, c := j.descend(i, other, start, math.Inf(1)); c < cost {
				s, p = other, q
			}
		}
		j.put(i, s, p)
	}
	for _, g := range j.grudges[i] {
		j.weights[g.owner] = 1
	}
}

func (j *jostler) homeCost(i int, p vec) float64 {
	return j.homesickness * float64(p.distance(j.search.target.pos[i]))
}

func (j *jostler) randomStart(i int) (*shape, vec) {
	options := j.search.options(i, j.turn)
	s := options[j.search.random.IntN(len(options))]
	var p vec
	for axis := range p {
		p[axis] = s.bounds.lo[axis] + j.search.random.Int64N(s.bounds.size()[axis]+1)
	}
	return s, j.snapped(s, p)
}

// descend searches along the two axes in turn while that lowers the cost.
func (j *jostler) descend(i int, s *shape, p vec, cost float64) (vec, float64) {
	const maxLines = 4
	axis := j.search.random.IntN(2)
	for line := range maxLines {
		if q, c := j.bestOnLine(i, s, p, axis); c < cost {
			p, cost = q, c
		} else if line > 0 {
			break
		}
		axis = 1 - axis
	}
	return p, cost
}

// bestOnLine finds the cheapest corner on the line through p. The depth in a zone is concave, so that is a stop.
func (j *jostler) bestOnLine(i int, s *shape, p vec, axis int) (vec, float64) {
	on := j.meshOf(s)[axis]
	line := pointBox(p)
	line.lo[axis], line.hi[axis] = on.Ceil(s.bounds.lo[axis]), on.Floor(s.bounds.hi[axis])
	zones := j.zonesIn(i, s, line)
	j.stops = appendStops(append(j.stops[:0], line.lo[axis], line.hi[axis]), axis, on, line, zones, j.search.target.pos[i])
	j.costs = j.costs[:0]
	for _, p[axis] = range j.stops {
		j.costs = append(j.costs, j.homeCost(i, p))
	}
	for k := range zones {
		z := &zones[k]
		stop, _ := slices.BinarySearch(j.stops, z.lo[axis]+1)
		for ; stop < len(j.stops) && j.stops[stop] < z.hi[axis]; stop++ {
			p[axis] = j.stops[stop]
			j.costs[stop] += j.overlapCost(z, p)
			j.work += 2
		}
	}
	best := 0
	for stop, cost := range j.costs {
		if cost < j.costs[best] {
			best = stop
		}
	}
	p[axis] = j.stops[best]
	return p, j.costs[best]
}
