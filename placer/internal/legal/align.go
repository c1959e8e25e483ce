package legal

import (
	"context"
	"slices"

	"dualplace/internal/equality"
	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
)

// Bond is a soft constraint on one axis: the corner of Macro should be at Distance beyond that of Other, or beyond the
// Origin.
type Bond struct {
	Macro, Other int
	Distance     int64
	// Weight is the cost of each unit of error. A unit of one macro's displacement costs 1.
	Weight int64
	// OrMore makes a greater distance free of cost.
	OrMore bool
}

// Origin is the Other of a Bond to the origin of the coordinates.
const Origin = -1

// Alignment is the objective of Align.
type Alignment struct {
	// Target is the placement from which displacement is measured.
	Target []geom.Placement
	// Bonds has those between x coordinates, then those between y coordinates.
	Bonds [2][]Bond
	// Nets add their weighted wirelength. Net.Weight has the same unit as Bond.Weight.
	Nets []Net
	// RowHeight, unless 0, is the height of the rows, which begin at the bottom of the core. Macros are then placed to
	// cut as few rows as they can.
	RowHeight int64
}

const (
	// A macro snaps to a common period of tracks and rows only if its side is at least minPeriodsPerSide periods long.
	// Lower: more macros line up, but they move further.
	minPeriodsPerSide = 40
	// rowWeight is the weight of the bond that holds a line of macros on its row while others move up to it.
	rowWeight = 1 << 12
	// maxResidues bounds the positions examined when two lattices are intersected.
	maxResidues = 1 << 15
	// A line's common lattice may be up to maxThinning times sparser than that of its first macro.
	// Higher: more macros line up, but they move further.
	maxThinning = 4
)

// Align moves the macros of a legal placement, keeping their order, to meet the bonds and to be near the target. The
// result is legal and has no fewer pins on track. So mirror images with no on-track position in common may stay out of
// line by a fraction of the track pitch. If ctx ends, Align returns what it has.
func (f *Floor) Align(ctx context.Context, at []geom.Placement, goal Alignment) []geom.Placement {
	if !f.Legal(at) {
		return at
	}
	l, _ := f.layoutOf(at)
	wires := f.newWiring(goal.Nets, nil)
	wires.total = totalWeight // so that the weights are taken as they are
	target, _ := f.layoutOf(goal.Target)
	// A move along one axis can open the way along the other.
	for _, axis := range []int{yAxis, xAxis, yAxis} {
		if ctx.Err() != nil {
			break
		}
		a := aligner{layout: l, graph: l.orderGraph(axis), axis: axis, wires: wires, bonds: f.bondArcs(goal.Bonds[axis], axis)}
		if axis == yAxis {
			a.rowHeight = goal.RowHeight
		}
		if moved := a.align(ctx, target); ctx.Err() == nil && moved.legal() {
			l = moved
		}
	}
	return l.placements()
}

// bondArc is a Bond between nodes of the constraint graph.
type bondArc struct {
	diffcon.Arc
	weight int64
	orMore bool
}

// bondArcs restates bonds for the nodes of a graph. Fixed macros and the Origin become offsets from the ground.
func (f *Floor) bondArcs(bonds []Bond, axis int) (arcs []bondArc) {
	node := func(macro int) (int, int64) {
		if macro == Origin {
			return len(f.movable), 0
		}
		if i, moves := slices.BinarySearch(f.movable, macro); moves {
			return i, 0
		}
		return len(f.movable), vec{f.fixedAt[macro].X, f.fixedAt[macro].Y}[axis]
	}
	for _, b := range bonds {
		from, fromAt := node(b.Other)
		if to, toAt := node(b.Macro); from != to {
			arcs = append(arcs, bondArc{diffcon.Arc{From: from, To: to, Gap: b.Distance + fromAt - toAt}, b.Weight, b.OrMore})
		}
	}
	return arcs
}

// aligner is one pass of Align, along one axis.
type aligner struct {
	layout    *layout
	graph     *diffcon.Graph
	axis      int
	wires     *wiring
	bonds     []bondArc
	rowHeight int64
}

// align solves twice. The first solution ignores tracks and shows which macros can share a coordinate: a line. Each
// line is then restricted to common positions, and the second solution is rounded to them.
func (a *aligner) align(ctx context.Context, target *layout) *layout {
	g := a.graph
	anchors := coordinates(target.pos, a.axis, len(target.pos))
	unsnapped := a.solve(ctx, anchors)
	lines := equality.New(len(anchors))
	for _, b := range a.bonds {
		if b.Gap == 0 && !b.orMore && max(b.From, b.To) < g.Ground() && unsnapped.Position(b.From) == unsnapped.Position(b.To) {
			lines.Equate("", b.From, b.To, 0)
		}
	}
	for i := range anchors {
		if root, _ := lines.Find(i); root == i && ctx.Err() == nil {
			if line := lines.Class(i); !a.putOnRows(line, unsnapped) && !a.lineUp(line, a.onePerPeriod(line, 1)) {
				a.lineUp(line, a.commonLattices(line))
			}
		}
	}
	g.WidenArcs()
	for k := range a.bonds {
		if b := &a.bonds[k]; b.Gap != 0 {
			b.Arc = g.Widened(b.Arc)
		}
	}
	moved := a.layout.clone()
	roundInto(g, a.solve(ctx, anchors), moved.pos, a.axis)
	return moved
}

// solve minimises the cost of the bonds, the nets, and each macro's distance from its anchor: its target coordinate.
func (a *aligner) solve(ctx context.Context, anchors []int64) *diffcon.Program {
	p := a.graph.Program(anchors)
	for _, b := range a.bonds {
		p.Prefer(b.Arc, b.weight)
		if !b.orMore {
			p.Prefer(diffcon.Arc{From: b.To, To: b.From, Gap: -b.Gap}, b.weight)
		}
	}
	a.wires.addTo(p, a.axis)
	p.Solve(ctx)
	return p
}

// putOnRows restricts a line to the positions that cut the fewest rows. In a stack of lines it does so only for the
// lowest, and the others follow it: a gap above each would cost more wire than the rows are worth.
func (a *aligner) putOnRows(line []int, unsnapped *diffcon.Program) bool {
	g := a.graph
	isAboveAnother := func(b bondArc) bool { return b.Gap > 0 && b.From < g.Ground() && slices.Contains(line, b.To) }
	if a.rowHeight == 0 || slices.ContainsFunc(a.bonds, isAboveAnother) || !a.lineUp(line, a.onePerPeriod(line, a.rowHeight)) {
		return false
	}
	i := line[0]
	at := g.NearestFeasible(i, unsnapped.Position(i))
	a.bonds = append(a.bonds, bondArc{Arc: diffcon.Arc{From: g.Ground(), To: i, Gap: at}, weight: rowWeight})
	return true
}

// onePerPeriod gives each macro of a line a lattice with one position in each common period of the tracks and rows, so
// that successive lines are evenly spaced. The positions are as near each other as the tracks allow, and then waste the
// least of the row below. It returns nil if the period is too long.
func (a *aligner) onePerPeriod(line []int, rowHeight int64) []*diffcon.Lattice {
	first, period := a.layout.shape[line[0]], rowHeight
	var distinct []*diffcon.Lattice
	for _, i := range line {
		if on := a.graph.Lattice(i); !slices.Contains(distinct, on) {
			distinct = append(distinct, on)
			period = period / num.GCD(period, on.Period()) * on.Period()
			if period > first.outline.hi[a.axis]/minPeriodsPerSide {
				return nil
			}
		}
	}
	rowCut := first.footprint.union(first.rowCut)
	var best int64
	least := []int64{infinity}
	for v := distinct[0].Ceil(0); v < period; v = distinct[0].Ceil(v + 1) {
		var offTrack int64
		for _, on := range distinct {
			offTrack += num.Abs(on.Nearest(v) - v)
		}
		lostHeight := num.Mod(v+rowCut.lo[a.axis]-a.layout.core.lo[a.axis], rowHeight)
		if cost := []int64{offTrack, lostHeight}; slices.Compare(cost, least) < 0 {
			best, least = v, cost
		}
	}
	lattices := make([]*diffcon.Lattice, len(line))
	for k, i := range line {
		lattices[k] = diffcon.NewLattice(period, []int64{num.Mod(a.graph.Lattice(i).Nearest(best), period)})
	}
	return lattices
}

// commonLattices gives each macro of a line the intersection of all their lattices. It returns nil if that is too
// sparse, or too much work to find.
func (a *aligner) commonLattices(line []int) []*diffcon.Lattice {
	own := a.graph.Lattice(line[0])
	common, seen := own, []*diffcon.Lattice{own}
	for _, i := range line {
		other := a.graph.Lattice(i)
		if slices.Contains(seen, other) {
			continue
		}
		repeats := other.Period() / num.GCD(common.Period(), other.Period())
		if repeats > maxResidues/int64(common.PerPeriod()) {
			return nil
		}
		var residues []int64
		for v := common.Ceil(0); v < repeats*common.Period(); v = common.Ceil(v + 1) {
			if other.Has(v) {
				residues = append(residues, v)
			}
		}
		if maxThinning*float64(len(residues))/float64(repeats*common.Period()) < float64(own.PerPeriod())/float64(own.Period()) {
			return nil
		}
		common = diffcon.NewLattice(repeats*common.Period(), residues)
		seen = append(seen, other)
	}
	return slices.Repeat([]*diffcon.Lattice{common}, len(line))
}

// lineUp restricts the macros of a line to the given lattices and fixes their distances from the first one. If that is
// infeasible it changes nothing and returns false.
func (a *aligner) lineUp(line []int, lattices []*diffcon.Lattice) bool {
	if lattices == nil {
		return false
	}
	g := a.graph
	return g.Try(func() bool {
		for k, i := range line {
			if !g.Confine(i, lattices[k]) {
				return false
			}
			first := lattices[0].Ceil(0)
			offset := lattices[k].Nearest(first) - first
			if k > 0 && (!g.Add(diffcon.Arc{From: line[0], To: i, Gap: offset}) || !g.Add(diffcon.Arc{From: i, To: line[0], Gap: -offset})) {
				return false
			}
		}
		return true
	})
}
