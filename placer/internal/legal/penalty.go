package legal

import (
	"context"
	"math"
	"slices"

	"dualplace/placer/internal/diffcon"
)

// The unit of the lengths here is the side of the mean macro: the square root of the mean footprint area.
const (
	// The method gives up after penaltyRounds, or after penaltyWork for each macro (see board.work).
	penaltyRounds, penaltyWork = 40, 500_000
	// firstPenalty is the cost, in the first round, of an overlap as large as the mean macro. A displacement of one
	// side costs 1. Higher: overlap goes sooner, but macros pass each other less easily.
	firstPenalty = 8
	// Each round multiplies the penalty by penaltyGrowth, and by pairGrowth as well for each pair that still overlaps.
	// Higher: fewer rounds, and more displacement.
	penaltyGrowth, pairGrowth = 1.15, 1.5
	// maxStep is how far one solve can move a macro. Higher: fewer rounds, but a worse model of the overlap.
	maxStep = 0.25
	// relocateRadius is how far an overlapping macro looks for a cheaper position. Higher: more choice, and more time.
	relocateRadius = 2
	// extraContact is added to the length along which two macros meet, so that they also repel corner to corner.
	extraContact = 0.02
	// A macro with more than maxRelocateZones zones around it is not relocated: that search is cubic in them.
	maxRelocateZones = 100
	// maxForce bounds the weight of a soft arc, which keeps the sums of flows inside int64.
	maxForce = 1e12
)

// penaltySolver removes overlap from a core so tight that macros must change places, where hard constraints would block
// each other.
//
// It minimises displacement plus a rising penalty on the area of overlap. With one axis held still, that area is bounded
// by a convex function of the other, so all macros move at once in one minimum-cost flow. In between, each
// macro that still overlaps is relocated to the cheapest place nearby.
type penaltySolver struct {
	*board
	target []vec
	// side is the square root of the mean footprint area.
	side float64
	// penalty is the present cost of overlap, in the unit of firstPenalty.
	penalty float64
	// overlapRounds counts the rounds in which a pair overlapped.
	overlapRounds map[[2]int]int
}

func (l *layout) meanSide() float64 {
	area := 0.0
	for _, s := range l.shape {
		area += s.footprint.area()
	}
	return math.Sqrt(area / float64(len(l.shape)))
}

// removeByPenalty runs the penalty method on l, and reports whether that leaves no conflict.
func (s *search) removeByPenalty(l *layout) bool {
	l.leaveKeepouts()
	ps := &penaltySolver{
		board: newBoard(l), target: s.target.pos, side: l.meanSide(), penalty: firstPenalty, overlapRounds: map[[2]int]int{},
	}
	finder := conflictFinder{layout: l}
	if len(finder.conflicts(l.maxConflicts())) >= l.maxConflicts() {
		return false
	}
	for round := 0; round < penaltyRounds && !ps.outOfWork() && s.ctx.Err() == nil; round++ {
		ps.solveAxis(s.ctx, xAxis)
		ps.solveAxis(s.ctx, yAxis)
		found := finder.conflicts(l.maxConflicts())
		if len(found) == 0 {
			return true
		}
		var overlapping []int
		for _, c := range found {
			ps.overlapRounds[[2]int{c.macro, c.other}]++
			overlapping = append(overlapping, c.macro, c.other)
		}
		slices.Sort(overlapping)
		overlapping = slices.DeleteFunc(slices.Compact(overlapping), func(i int) bool { return i == l.ground() })
		l.sortLargestFirst(overlapping)
		for _, i := range slices.Backward(overlapping) {
			if s.ctx.Err() == nil {
				ps.relocate(i)
			}
		}
		ps.penalty *= penaltyGrowth
	}
	return l.legal()
}

func (ps *penaltySolver) outOfWork() bool { return ps.work > penaltyWork*len(ps.pos) }

// price is the cost of a unit of area by which macro i overlaps the cause of a zone.
func (ps *penaltySolver) price(i int, z *zone) float64 {
	j := min(z.owner, ps.ground())
	price := ps.penalty / ps.side * math.Pow(pairGrowth, float64(ps.overlapRounds[[2]int{min(i, j), max(i, j)}]))
	if ps.isKeepout(z) {
		return price * keepoutWeight
	}
	return price
}

// overlapLength is the length along an axis of the overlap that macro i has with its corner at p, inside a zone.
func (ps *penaltySolver) overlapLength(i int, z *zone, p vec, axis int) float64 {
	length := ps.shape[i].footprint.hi[axis] - ps.shape[i].footprint.lo[axis]
	length = min(length, z.hi[axis]-z.lo[axis]-length)
	if length <= 0 { // the zone of a strip, which is narrower than the macro
		length = infinity
	}
	return float64(min(length, p[axis]-z.lo[axis], z.hi[axis]-p[axis]))
}

// solveAxis moves all macros along one axis, by at most maxStep, to the optimum of displacement plus overlap penalty.
func (ps *penaltySolver) solveAxis(ctx context.Context, axis int) {
	step := int64(maxStep*ps.side) + 1
	anchors := make([]int64, len(ps.pos))
	for i, at := range ps.pos {
		near := pointBox(at).grow(step, step).intersect(ps.shape[i].bounds)
		anchors[i] = ps.snapped(ps.shape[i], near.clamp(ps.target[i]))[axis]
	}
	p := diffcon.NewProgram(anchors)
	for i := range ps.pos {
		ps.addContacts(p, i, axis, step)
	}
	p.Solve(ctx)
	if ctx.Err() != nil {
		return
	}
	for i, at := range ps.pos {
		at[axis] = ps.latticeOf(i, axis).Nearest(p.Position(i))
		ps.put(i, ps.shape[i], at)
	}
}

// addContacts adds the arcs of macro i. Hard arcs keep it within a step and out of the keepouts. Soft arcs push it out
// of each other zone by the nearer side.
func (ps *penaltySolver) addContacts(p *diffcon.Program, i, axis int, step int64) {
	s, at := ps.shape[i], ps.pos[i]
	low, high := max(s.bounds.lo[axis], at[axis]-step), min(s.bounds.hi[axis], at[axis]+step)
	line := pointBox(at)
	line.lo[axis], line.hi[axis] = at[axis]-2*step, at[axis]+2*step
	zones := ps.zonesIn(i, s, line)
	for k := range zones {
		z := &zones[k]
		above := at[axis]-z.lo[axis] > z.hi[axis]-at[axis]
		switch j := min(z.owner, ps.ground()); {
		case ps.isKeepout(z) && above:
			low = max(low, z.hi[axis])
		case ps.isKeepout(z):
			high = min(high, z.lo[axis])
		case j > i:
			var otherAt int64
			if j != ps.ground() {
				otherAt = ps.pos[j][axis]
			}
			a := diffcon.Arc{From: i, To: j, Gap: otherAt - z.lo[axis]}
			if above {
				a = diffcon.Arc{From: j, To: i, Gap: z.hi[axis] - otherAt}
			}
			a.Gap = diffcon.WidenGap(a.Gap, ps.latticeOf(a.From, axis), ps.latticeOf(a.To, axis))
			p.Prefer(a, 1+int64(min(ps.price(i, z)*(extraContact*ps.side+ps.overlapLength(i, z, at, 1-axis)), maxForce)))
		}
	}
	on := ps.latticeOf(i, axis)
	p.Require(diffcon.Arc{From: ps.ground(), To: i, Gap: on.Ceil(min(low, at[axis]))})
	p.Require(diffcon.Arc{From: i, To: ps.ground(), Gap: -on.Floor(max(high, at[axis]))})
}

// relocate moves macro i, if it overlaps, to the cheapest position nearby, or to a hole further away if that is
// cheaper.
func (ps *penaltySolver) relocate(i int) {
	s, best := ps.shape[i], ps.pos[i]
	m := ps.meshOf(s)
	if ps.outOfWork() || len(ps.zonesIn(i, s, pointBox(best))) == 0 {
		return
	}
	radius := int64(relocateRadius * ps.side)
	window := m.shrink(pointBox(best).grow(radius, radius).intersect(s.bounds))
	zones := ps.zonesIn(i, s, window)
	if len(zones) > maxRelocateZones {
		return
	}
	prices := make([]float64, len(zones))
	for k := range zones {
		prices[k] = ps.price(i, &zones[k])
	}
	// inRow lists the zones that can hold a corner at the y that is being tried.
	var inRow []int
	// cost is displacement plus overlap penalty. It stops adding once the sum reaches enough.
	cost := func(p vec, enough float64) float64 {
		sum := float64(p.distance(ps.target[i]))
		for _, k := range inRow {
			if sum >= enough {
				break
			}
			if z := &zones[k]; z.hasInside(p) {
				sum += prices[k] * ps.overlapLength(i, z, p, xAxis) * ps.overlapLength(i, z, p, yAxis)
			}
		}
		return sum
	}
	inRow = indices(len(zones))
	least := cost(best, math.Inf(1))
	xs := appendBreakpoints([]int64{window.lo[xAxis], window.hi[xAxis]}, xAxis, m[xAxis], window, zones, best)
	for _, y := range appendBreakpoints([]int64{window.lo[yAxis], window.hi[yAxis]}, yAxis, m[yAxis], window, zones, best) {
		inRow = inRow[:0]
		for k := range zones {
			if zones[k].straddles(yAxis, y) {
				inRow = append(inRow, k)
			}
		}
		ps.work += len(xs) * (2 + len(inRow))
		for _, x := range xs {
			if c := cost(vec{x, y}, least); c < least {
				best, least = vec{x, y}, c
			}
		}
	}
	if least > 2*float64(radius+best.distance(ps.target[i])) {
		if p, found := ps.nearestHole(i, s, ps.target[i], int64(min(least, float64(infinity)))); found {
			best = p
		}
	}
	ps.put(i, s, best)
}
