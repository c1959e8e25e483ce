package legal

import (
	"cmp"
	"context"
	"slices"

	"dualplace/placer/internal/diffcon"
)

// orderGraph is the constraint graph that keeps a legal layout legal, and its macros in their order, while they move
// along one axis. Each macro is on the best tier of tracks that there is room for, and on none worse than at present.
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
			// A macro inside a zone is beside a strip that others cover, and stays.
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
		return cmp.Or(cmp.Compare(l.pos[i][axis]+l.shape[i].foot.lo[axis], l.pos[j][axis]+l.shape[j].foot.lo[axis]), i-j)
	})
	l.linkNeighbours(g, axis, order)
	if l.intricate {
		l.linkFigures(g, axis)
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

// linkNeighbours links the plain footprints that see each other along the axis, in one sweep: at most three arcs a macro.
func (l *layout) linkNeighbours(g *diffcon.Graph, axis int, order []int) {
	// The front has the last macro at each stretch of the other axis; a stretch ends where the next one starts.
	type stretch struct {
		start int64
		macro int
	}
	front := []stretch{{-far, none}, {far, none}}
	find := func(v int64) (int, bool) {
		return slices.BinarySearchFunc(front, v, func(s stretch, v int64) int { return cmp.Compare(s.start, v) })
	}
	for _, i := range order {
		if !l.shape[i].plain {
			continue
		}
		foot := l.shape[i].foot
		low, high := l.pos[i][1-axis]+foot.lo[1-axis], l.pos[i][1-axis]+foot.hi[1-axis]
		first, _ := find(low + 1)
		end, flush := find(high)
		for _, s := range front[first-1 : end] {
			if s.macro != none {
				g.Link(diffcon.Arc{From: s.macro, To: i, Gap: l.shape[s.macro].foot.hi[axis] - foot.lo[axis]})
			}
		}
		if !flush {
			front = slices.Insert(front, end, stretch{high, front[end-1].macro})
		}
		if front[first-1].start == low {
			first--
		}
		front = slices.Replace(front, first, end, stretch{low, i})
	}
}

// linkFigures keeps each macro that is not plain on its side of all its zones with the others.
func (l *layout) linkFigures(g *diffcon.Graph, axis int) {
	var zones []zone
	for i, s := range l.shape {
		for j := 0; !s.plain && j < len(l.shape); j++ {
			other, p := l.shape[j], l.pos[i].minus(l.pos[j])
			if reach := s.reach.at(p); j >= i && !other.plain || !reach.overlapsOn(1-axis, &other.reach) {
				continue
			}
			line := pointBox(p)
			line.lo[axis], line.hi[axis] = -far, far
			zones = s.appendClashes(zones[:0], &other.figure, vec{}, line, j)
			linkAround(g, i, j, p, axis, zones)
		}
	}
}

// linkAround keeps macro i, which is at p from macro j, from entering or crossing the zones on its way along an axis.
func linkAround(g *diffcon.Graph, i, j int, p vec, axis int, zones []zone) {
	low, high := -far, far
	for _, z := range zones {
		if z.lo[axis] < p[axis] {
			low = max(low, min(z.hi[axis], p[axis]))
		}
		if z.hi[axis] > p[axis] {
			high = min(high, max(z.lo[axis], p[axis]))
		}
	}
	if low > -far {
		g.Link(diffcon.Arc{From: j, To: i, Gap: low})
	}
	if high < far {
		g.Link(diffcon.Arc{From: i, To: j, Gap: -high})
	}
}

// tie keeps node i at a distance past node j.
func linkEqual(g *diffcon.Graph, i, j int, distance int64) {
	g.Link(diffcon.Arc{From: j, To: i, Gap: distance})
	g.Link(diffcon.Arc{From: i, To: j, Gap: -distance})
}

// cut is where a macro, or one of its rigid group, leaves no rows.
type cut struct {
	box
	macro int
}

// linkStrips keeps each pair of macros on its side of the forbidden strips between them.
func (l *layout) linkStrips(g *diffcon.Graph, axis int, order []int) {
	cuts := make([]cut, 0, len(order))
	for _, i := range order {
		for _, b := range l.shape[i].bodies {
			cuts = append(cuts, cut{b.cut.at(l.pos[i]), i})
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
				// Two open strips in a row imply the one across both.
				if slices.ContainsFunc(beyond, func(b box) bool { return l.wideApart(&b, &cuts[m].box) }) {
					continue
				}
				beyond = append(beyond, cuts[m].box)
			}
			l.linkPair(g, axis, cuts[m], cuts[k])
		}
	}
}

func (f *Floor) wideApart(left, right *box) bool {
	return left.overlapsOn(yAxis, right) && right.lo[xAxis]-left.hi[xAxis] >= f.channels.MinWidth
}

func (l *layout) linkPair(g *diffcon.Graph, axis int, a, b cut) {
	p := l.pos[a.macro].minus(l.pos[b.macro])
	zones := make([]zone, 0, 2)
	for _, strip := range l.strips(a.box, b.box) {
		if strip = strip.at(p); !strip.straddles(1-axis, p[1-axis]) {
			continue
		}
		zones = append(zones, zone{box: strip})
		if strip.traps(p) && axis == yAxis {
			l.tieCovers(g, a.macro, between(a.box, b.box))
		}
	}
	linkAround(g, a.macro, b.macro, p, axis, zones)
}

// tieCovers makes the macros that cover a strip move up and down with macro i beside it.
func (l *layout) tieCovers(g *diffcon.Graph, i int, strip box) {
	covers := func(bodies []body, at vec) bool {
		return slices.ContainsFunc(bodies, func(b body) bool { cut := b.cut.at(at); return cut.overlaps(&strip) })
	}
	for j, s := range l.shape {
		if j != i && covers(s.bodies, l.pos[j]) {
			linkEqual(g, i, j, l.pos[i][yAxis]-l.pos[j][yAxis])
		}
	}
	if covers(l.banks, vec{}) {
		linkEqual(g, i, l.ground(), l.pos[i][yAxis])
	}
}

// slid is a legal layout moved along one axis to the optimum of a program, which starts with each macro drawn to its
// anchor and gets its other terms from addTerms. It is l itself if the move would uncover a forbidden strip.
func (l *layout) slid(ctx context.Context, axis int, anchors []vec, addTerms func(*diffcon.Program)) *layout {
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
