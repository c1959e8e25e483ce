package legal

import (
	"cmp"
	"context"
	"slices"

	"dualplace/placer/internal/diffcon"
)

// orderGraph is the constraint graph that keeps a legal layout legal, and its macros in their order, while they move
// along one axis. Each macro is on the best tier of tracks that there is room for, and on no worse tier than at
// present.
func (l *layout) orderGraph(axis int) *diffcon.Graph {
	g := newGraph(l, axis)
	tiers := make([]int, len(l.pos))
	var zones []zone
	for i, s := range l.shape {
		p := l.pos[i]
		line := pointBox(p)
		line.lo[axis], line.hi[axis] = s.bounds.lo[axis], s.bounds.hi[axis]
		zones = l.appendFixedZones(zones[:0], s, line, l.hasChannels())
		for _, z := range zones {
			// A legal macro is inside a zone only beside a strip that others cover. It must then stay where it is.
			if z.lo[axis] < p[axis] {
				line.lo[axis] = max(line.lo[axis], min(z.hi[axis], p[axis]))
			}
			if z.hi[axis] > p[axis] {
				line.hi[axis] = min(line.hi[axis], max(z.lo[axis], p[axis]))
			}
		}
		tiers[i] = l.tier(i, axis)
		g.SetNode(i, s.tiers[axis][tiers[i]], line.lo[axis], line.hi[axis])
	}
	order := indices(len(l.pos))
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(l.pos[i][axis]+l.shape[i].footprint.lo[axis], l.pos[j][axis]+l.shape[j].footprint.lo[axis]), i-j)
	})
	l.linkNeighbours(g, axis, order)
	if l.hasSpecialShapes {
		l.linkIrregular(g, axis)
	}
	l.eachAlignment(axis, func(i, j int, distance int64) { linkEqual(g, i, j, distance) })
	if l.hasChannels() {
		l.linkStrips(g, axis, order)
	}
	g.Refresh(order)
	for _, i := range order {
		for _, better := range l.shape[i].tiers[axis][:tiers[i]] {
			if g.Confine(i, better) {
				break
			}
		}
	}
	return g
}

// linkNeighbours links the rectangular macros that face each other along the axis. One sweep finds them, and adds
// at most three arcs for each macro on average.
func (l *layout) linkNeighbours(g *diffcon.Graph, axis int, order []int) {
	// front has the last macro swept in each interval of the other axis. An interval ends where the next one starts.
	type interval struct {
		start int64
		macro int
	}
	front := []interval{{-infinity, none}, {infinity, none}}
	find := func(v int64) (int, bool) {
		return slices.BinarySearchFunc(front, v, func(s interval, v int64) int { return cmp.Compare(s.start, v) })
	}
	for _, i := range order {
		if !l.shape[i].rectangular {
			continue
		}
		footprint := l.shape[i].footprint
		low, high := l.pos[i][1-axis]+footprint.lo[1-axis], l.pos[i][1-axis]+footprint.hi[1-axis]
		first, _ := find(low + 1)
		end, onBoundary := find(high)
		for _, s := range front[first-1 : end] {
			if s.macro != none {
				g.Link(diffcon.Arc{From: s.macro, To: i, Gap: l.shape[s.macro].footprint.hi[axis] - footprint.lo[axis]})
			}
		}
		if !onBoundary {
			front = slices.Insert(front, end, interval{high, front[end-1].macro})
		}
		if front[first-1].start == low {
			first--
		}
		front = slices.Replace(front, first, end, interval{low, i})
	}
}

// linkIrregular keeps each macro that is not rectangular on its present side of all its zones with other macros.
func (l *layout) linkIrregular(g *diffcon.Graph, axis int) {
	var zones []zone
	for i, s := range l.shape {
		for j := 0; !s.rectangular && j < len(l.shape); j++ {
			other, p := l.shape[j], l.pos[i].minus(l.pos[j])
			if reach := s.reach.at(p); j >= i && !other.rectangular || !reach.overlapsOn(1-axis, &other.reach) {
				continue
			}
			line := pointBox(p)
			line.lo[axis], line.hi[axis] = -infinity, infinity
			zones = s.appendPairZones(zones[:0], &other.geometry, vec{}, line, j)
			linkAround(g, i, j, p, axis, zones)
		}
	}
}

// linkAround keeps macro i, which is at p from macro j, from entering or crossing the zones on its way along an axis.
func linkAround(g *diffcon.Graph, i, j int, p vec, axis int, zones []zone) {
	low, high := -infinity, infinity
	for _, z := range zones {
		if z.lo[axis] < p[axis] {
			low = max(low, min(z.hi[axis], p[axis]))
		}
		if z.hi[axis] > p[axis] {
			high = min(high, max(z.lo[axis], p[axis]))
		}
	}
	if low > -infinity {
		g.Link(diffcon.Arc{From: j, To: i, Gap: low})
	}
	if high < infinity {
		g.Link(diffcon.Arc{From: i, To: j, Gap: -high})
	}
}

// linkEqual adds the constraint pos[i] - pos[j] = distance.
func linkEqual(g *diffcon.Graph, i, j int, distance int64) {
	g.Link(diffcon.Arc{From: j, To: i, Gap: distance})
	g.Link(diffcon.Arc{From: i, To: j, Gap: -distance})
}

// placedCut is the row cut of a macro, or of one member of a rigid group, where it stands.
type placedCut struct {
	box
	macro int
}

// linkStrips keeps each pair of macros on its side of the forbidden strips between them.
func (l *layout) linkStrips(g *diffcon.Graph, axis int, order []int) {
	cuts := make([]placedCut, 0, len(order))
	for _, i := range order {
		for _, b := range l.shape[i].bodies {
			cuts = append(cuts, placedCut{b.rowCut.at(l.pos[i]), i})
		}
	}
	var beyond []box
	for k := range cuts {
		near := cuts[k].box
		if axis == yAxis {
			near = near.grow(l.channels.MinWidth, 0)
		}
		beyond = beyond[:0]
		for m := k + 1; m < len(cuts); m++ {
			if !near.overlapsOn(1-axis, &cuts[m].box) || cuts[m].macro == cuts[k].macro {
				continue
			}
			if axis == xAxis && l.wideApart(&cuts[k].box, &cuts[m].box) {
				// If a third cut between these two is wide apart from both, their constraints imply this one.
				if slices.ContainsFunc(beyond, func(b box) bool { return l.wideApart(&b, &cuts[m].box) }) {
					continue
				}
				beyond = append(beyond, cuts[m].box)
			}
			l.linkPair(g, axis, cuts[m], cuts[k])
		}
	}
}

// wideApart reports whether two row cuts face each other across a strip that is wide enough for the channel rule.
func (f *Floor) wideApart(left, right *box) bool {
	return left.overlapsOn(yAxis, right) && right.lo[xAxis]-left.hi[xAxis] >= f.channels.MinWidth
}

// linkPair is linkStrips for two row cuts.
func (l *layout) linkPair(g *diffcon.Graph, axis int, a, b placedCut) {
	p := l.pos[a.macro].minus(l.pos[b.macro])
	zones := make([]zone, 0, 2)
	for _, strip := range l.strips(a.box, b.box) {
		strip = strip.at(p)
		if !strip.straddles(1-axis, p[1-axis]) {
			continue
		}
		zones = append(zones, zone{box: strip})
		if strip.hasInside(p) && axis == yAxis {
			l.linkCovers(g, a.macro, between(a.box, b.box))
		}
	}
	linkAround(g, a.macro, b.macro, p, axis, zones)
}

// linkCovers makes the macros that cover a strip move up and down with macro i beside it.
func (l *layout) linkCovers(g *diffcon.Graph, i int, strip box) {
	covers := func(bodies []body, at vec) bool {
		return slices.ContainsFunc(bodies, func(b body) bool { rowCut := b.rowCut.at(at); return rowCut.overlaps(&strip) })
	}
	for j, s := range l.shape {
		if j != i && covers(s.bodies, l.pos[j]) {
			linkEqual(g, i, j, l.pos[i][yAxis]-l.pos[j][yAxis])
		}
	}
	if covers(l.fixedBodies, vec{}) {
		linkEqual(g, i, l.ground(), l.pos[i][yAxis])
	}
}

// optimizedAlong is a legal layout moved along one axis, in its present order, to the optimum of a linear program. The
// program pulls each macro to its anchor, a wanted corner, and addTerms adds the rest of the objective. The result is l
// itself if the move would uncover a forbidden strip.
func (l *layout) optimizedAlong(ctx context.Context, axis int, anchors []vec, addTerms func(*diffcon.Program)) *layout {
	g := l.orderGraph(axis)
	at := coordinates(anchors, axis, len(anchors))
	for i := range at {
		at[i] = g.NearestFeasible(i, at[i])
	}
	p := g.Program(at)
	addTerms(p)
	p.Solve(ctx)
	moved := l.clone()
	roundInto(g, p, moved.pos, axis)
	if l.hasChannels() && !moved.legal() {
		return l
	}
	return moved
}
