package legal

import (
	"context"
	"math"
	"slices"

	"dualplace/placer/internal/diffcon"
)

const (
	// Easing ends after easeRounds, or after easeWork for each macro.
	easeRounds, easeWork = 40, 500_000
	// stiffness is the cost of an overlap as large as a mean macro, in displacements of a mean side. It grows by
	// stiffening each round, and by persistence more for each pair that still overlaps.
	firstStiffness, stiffening, persistence = 8, 1.15, 1.5
	// In mean sides: how far a macro can be pushed in a round, and how far it looks for a better place.
	stride, hopRange = 0.25, 2
	// grazing, in mean sides, is added to the length of each contact, so that corners repel too.
	grazing = 0.02
	// A macro with more than hopZones zones around it does not hop: the search is cubic in them.
	hopZones = 100
	// maxForce keeps the sums of flows inside int64.
	maxForce = 1e12
)

// easer removes overlap from a floor so tight that macros must change places, where hard constraints would jam.
//
// It minimises displacement plus a rising price for the area of overlap. With one axis held still, that area is bounded
// by a convex function of the other, so the whole floor gives way at once in a minimum-cost flow. In between, each
// macro that still overlaps hops to the cheapest place nearby.
type easer struct {
	*board
	target []vec
	// side is that of the mean macro.
	side      float64
	stiffness float64
	// lasted counts the rounds in which a pair overlapped.
	lasted map[[2]int]int
}

func (l *layout) meanSide() float64 {
	area := 0.0
	for _, s := range l.shape {
		area += s.foot.area()
	}
	return math.Sqrt(area / float64(len(l.shape)))
}

// ease reports whether it leaves l without conflict.
func (s *search) ease(l *layout) bool {
	l.leaveWalls()
	e := &easer{newBoard(l), s.target.pos, l.meanSide(), firstStiffness, map[[2]int]int{}}
	in := inspector{layout: l}
	if len(in.conflicts(l.heapSize())) >= l.heapSize() {
		return false
	}
	for round := 0; round < easeRounds && !e.spent() && s.ctx.Err() == nil; round++ {
		e.push(s.ctx, xAxis)
		e.push(s.ctx, yAxis)
		found := in.conflicts(l.heapSize())
		if len(found) == 0 {
			return true
		}
		var overlapping []int
		for _, c := range found {
			e.lasted[[2]int{c.macro, c.other}]++
			overlapping = append(overlapping, c.macro, c.other)
		}
		slices.Sort(overlapping)
		overlapping = slices.DeleteFunc(slices.Compact(overlapping), func(i int) bool { return i == l.ground() })
		l.sortLargestFirst(overlapping)
		for _, i := range slices.Backward(overlapping) {
			if s.ctx.Err() == nil {
				e.hop(i)
			}
		}
		e.stiffness *= stiffening
	}
	return l.legal()
}

func (e *easer) spent() bool { return e.work > easeWork*len(e.pos) }

// price is the cost of a unit of area that macro i has in a zone.
func (e *easer) price(i int, z *zone) float64 {
	j := min(z.owner, e.ground())
	price := e.stiffness / e.side * math.Pow(persistence, float64(e.lasted[[2]int{min(i, j), max(i, j)}]))
	if e.isWall(z) {
		return price * wallWeight
	}
	return price
}

// extent is the length along an axis of the overlap that macro i has at a corner inside a zone.
func (e *easer) extent(i int, z *zone, p vec, axis int) float64 {
	length := e.shape[i].foot.hi[axis] - e.shape[i].foot.lo[axis]
	length = min(length, z.hi[axis]-z.lo[axis]-length)
	if length <= 0 { // a strip
		length = far
	}
	return float64(min(length, p[axis]-z.lo[axis], z.hi[axis]-p[axis]))
}

func (e *easer) push(ctx context.Context, axis int) {
	step := int64(stride*e.side) + 1
	anchors := make([]int64, len(e.pos))
	for i, at := range e.pos {
		near := pointBox(at).grow(step, step).intersect(e.shape[i].bounds)
		anchors[i] = e.snapped(e.shape[i], near.clamp(e.target[i]))[axis]
	}
	p := diffcon.NewProgram(anchors)
	for i := range e.pos {
		e.addContacts(p, i, axis, step)
	}
	if p.Solve(ctx); ctx.Err() != nil {
		return
	}
	for i, at := range e.pos {
		at[axis] = e.latticeOf(i, axis).Nearest(p.Position(i))
		e.put(i, e.shape[i], at)
	}
}

// addContacts keeps macro i within a step and off the walls, and presses it out of the other zones by their nearer sides.
func (e *easer) addContacts(p *diffcon.Program, i, axis int, step int64) {
	s, at := e.shape[i], e.pos[i]
	low, high := max(s.bounds.lo[axis], at[axis]-step), min(s.bounds.hi[axis], at[axis]+step)
	line := pointBox(at)
	line.lo[axis], line.hi[axis] = at[axis]-2*step, at[axis]+2*step
	zones := e.zonesIn(i, s, line)
	for k := range zones {
		z := &zones[k]
		above := at[axis]-z.lo[axis] > z.hi[axis]-at[axis]
		switch j := min(z.owner, e.ground()); {
		case e.isWall(z) && above:
			low = max(low, z.hi[axis])
		case e.isWall(z):
			high = min(high, z.lo[axis])
		case j > i:
			var otherAt int64
			if j != e.ground() {
				otherAt = e.pos[j][axis]
			}
			a := diffcon.Arc{From: i, To: j, Gap: otherAt - z.lo[axis]}
			if above {
				a = diffcon.Arc{From: j, To: i, Gap: z.hi[axis] - otherAt}
			}
			a.Gap = diffcon.WidenGap(a.Gap, e.latticeOf(a.From, axis), e.latticeOf(a.To, axis))
			p.Prefer(a, 1+int64(min(e.price(i, z)*(grazing*e.side+e.extent(i, z, at, 1-axis)), maxForce)))
		}
	}
	on := e.latticeOf(i, axis)
	p.Require(diffcon.Arc{From: e.ground(), To: i, Gap: on.Ceil(min(low, at[axis]))})
	p.Require(diffcon.Arc{From: i, To: e.ground(), Gap: -on.Floor(max(high, at[axis]))})
}

// hop takes macro i to the cheapest corner nearby, or to a hole further off if that is cheaper still.
func (e *easer) hop(i int) {
	s, m, best := e.shape[i], e.meshOf(e.shape[i]), e.pos[i]
	if e.spent() || len(e.zonesIn(i, s, pointBox(best))) == 0 {
		return
	}
	radius := int64(hopRange * e.side)
	window := m.shrink(pointBox(best).grow(radius, radius).intersect(s.bounds))
	zones := e.zonesIn(i, s, window)
	if len(zones) > hopZones {
		return
	}
	prices := make([]float64, len(zones))
	for k := range zones {
		prices[k] = e.price(i, &zones[k])
	}
	var inRow []int
	cost := func(p vec, enough float64) float64 {
		sum := float64(p.distance(e.target[i]))
		for _, k := range inRow {
			if sum >= enough {
				break
			}
			if z := &zones[k]; z.traps(p) {
				sum += prices[k] * e.extent(i, z, p, xAxis) * e.extent(i, z, p, yAxis)
			}
		}
		return sum
	}
	inRow = indices(len(zones))
	least := cost(best, math.Inf(1))
	xs := appendStops([]int64{window.lo[xAxis], window.hi[xAxis]}, xAxis, m[xAxis], window, zones, best)
	for _, y := range appendStops([]int64{window.lo[yAxis], window.hi[yAxis]}, yAxis, m[yAxis], window, zones, best) {
		inRow = inRow[:0]
		for k := range zones {
			if zones[k].straddles(yAxis, y) {
				inRow = append(inRow, k)
			}
		}
		e.work += len(xs) * (2 + len(inRow))
		for _, x := range xs {
			if c := cost(vec{x, y}, least); c < least {
				best, least = vec{x, y}, c
			}
		}
	}
	if least > 2*float64(radius+best.distance(e.target[i])) {
		if p, found := e.nearestHole(i, s, e.target[i], int64(min(least, float64(far)))); found {
			best = p
		}
	}
	e.put(i, s, best)
}
