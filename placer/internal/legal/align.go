package legal

import (
	"context"
	"slices"

	"dualplace/internal/equality"
	"dualplace/internal/num"
	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
)

// Bond is a wish that a macro's corner stand at a Distance past that of an Other macro, or past the Origin.
type Bond struct {
	Macro, Other int
	Distance     int64
	// Weight is what it is worth, against 1 for each macro's displacement.
	Weight int64
	// OrMore is content with a greater distance.
	OrMore bool
}

// Origin is the Other of a Bond to the origin of the coordinates.
const Origin = -1

// Alignment is what Align wishes for.
type Alignment struct {
	Target []geom.Placement
	// Bonds are between x coordinates, and between y coordinates.
	Bonds [2][]Bond
	// Nets are to be short. Their weights count like those of bonds.
	Nets []Net
	// RowHeight, unless 0, is that of rows that begin at the bottom of the core. Macros are to cut as few as they can.
	RowHeight int64
}

const (
	// Macros may move by one part in so many of their side to line up on the tracks and the rows.
	snapsPerSide = 40
	// rowWeight holds a line on its row while others close up to it.
	rowWeight = 1 << 12
	// mostResidues bounds the search for the positions that two lattices share.
	mostResidues = 1 << 15
)

// Align moves the macros of a legal placement, in their order, to meet the bonds and to be near the target. The result is
// legal and has no fewer pins on track, so mirror images that share no track may stay a part of a track out of line.
// If ctx ends, so does the aligning.
func (f *Floor) Align(ctx context.Context, at []geom.Placement, wish Alignment) []geom.Placement {
	if !f.Legal(at) {
		return at
	}
	l, _ := f.layoutOf(at)
	wires := f.newWiring(wish.Nets, nil)
	wires.total = totalWeight // so that the weights are taken as they are
	target, _ := f.layoutOf(wish.Target)
	// A move along one axis can open the way along the other.
	for _, axis := range []int{yAxis, xAxis, yAxis} {
		if ctx.Err() != nil {
			break
		}
		a := aligner{layout: l, graph: l.orderGraph(axis), axis: axis, wires: wires, bonds: f.bondArcs(wish.Bonds[axis], axis)}
		if axis == yAxis {
			a.rowHeight = wish.RowHeight
		}
		if moved := a.align(ctx, target); ctx.Err() == nil && moved.legal() {
			l = moved
		}
	}
	return l.placements()
}

type bondArc struct {
	diffcon.Arc
	weight int64
	orMore bool
}

// bondArcs restates bonds for the nodes of a graph.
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

// aligner is one pass of Align.
type aligner struct {
	layout    *layout
	graph     *diffcon.Graph
	axis      int
	wires     *wiring
	bonds     []bondArc
	rowHeight int64
}

// align solves twice: to see which macros can line up, and again with each such line on one lattice.
func (a *aligner) align(ctx context.Context, target *layout) *layout {
	g, anchors := a.graph, coordinates(target.pos, a.axis, len(target.pos))
	free := a.solve(ctx, anchors)
	lines := equality.New(len(anchors))
	for _, b := range a.bonds {
		if b.Gap == 0 && !b.orMore && max(b.From, b.To) < g.Ground() && free.Position(b.From) == free.Position(b.To) {
			lines.Equate("", b.From, b.To, 0)
		}
	}
	for i := range anchors {
		if root, _ := lines.Find(i); root == i && ctx.Err() == nil {
			if line := lines.Class(i); !a.putOnRows(line, free) && !a.lineUp(line, a.inStep(line, 1)) {
				a.lineUp(line, a.shared(line))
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

func (a *aligner) solve(ctx context.Context, anchors []int64) *diffcon.Program {
	p := a.graph.Program(anchors)
	for _, b := range a.bonds {
		if p.Prefer(b.Arc, b.weight); !b.orMore {
			p.Prefer(diffcon.Arc{From: b.To, To: b.From, Gap: -b.Gap}, b.weight)
		}
	}
	a.wires.addTo(p, a.axis)
	p.Solve(ctx)
	return p
}

// putOnRows lines up a line so that it cuts the fewest rows. Of a stack it does so only with the lowest line, and the
// others follow: a gap above each would cost more wire than the rows are worth.
func (a *aligner) putOnRows(line []int, free *diffcon.Program) bool {
	g := a.graph
	rests := func(b bondArc) bool { return b.Gap > 0 && b.From < g.Ground() && slices.Contains(line, b.To) }
	if a.rowHeight == 0 || slices.ContainsFunc(a.bonds, rests) || !a.lineUp(line, a.inStep(line, a.rowHeight)) {
		return false
	}
	i := line[0]
	at := g.NearestFeasible(i, free.Position(i))
	a.bonds = append(a.bonds, bondArc{Arc: diffcon.Arc{From: g.Ground(), To: i, Gap: at}, weight: rowWeight})
	return true
}

// inStep gives each macro of a line one position in a period, all as near each other as the tracks allow, that leaves
// least of a row below it. Lines that follow each other are then at even distances. It is nil if the period is too long.
func (a *aligner) inStep(line []int, rowHeight int64) []*diffcon.Lattice {
	first, period := a.layout.shape[line[0]], rowHeight
	var distinct []*diffcon.Lattice
	for _, i := range line {
		if on := a.graph.Lattice(i); !slices.Contains(distinct, on) {
			if distinct, period = append(distinct, on), period/num.GCD(period, on.Period())*on.Period(); period > first.outline.hi[a.axis]/snapsPerSide {
				return nil
			}
		}
	}
	cut := first.foot.union(first.cut)
	var best int64
	least := []int64{far}
	for v := distinct[0].Ceil(0); v < period; v = distinct[0].Ceil(v + 1) {
		var stray int64
		for _, on := range distinct {
			stray += num.Abs(on.Nearest(v) - v)
		}
		lost := num.Mod(v+cut.lo[a.axis]-a.layout.core.lo[a.axis], rowHeight)
		if cost := []int64{stray, lost}; slices.Compare(cost, least) < 0 {
			best, least = v, cost
		}
	}
	lattices := make([]*diffcon.Lattice, len(line))
	for k, i := range line {
		lattices[k] = diffcon.NewLattice(period, []int64{num.Mod(a.graph.Lattice(i).Nearest(best), period)})
	}
	return lattices
}

// shared gives each macro of a line the positions that suit them all. It is nil if those are rare.
func (a *aligner) shared(line []int) []*diffcon.Lattice {
	own := a.graph.Lattice(line[0])
	common, met := own, []*diffcon.Lattice{own}
	for _, i := range line {
		other := a.graph.Lattice(i)
		if slices.Contains(met, other) {
			continue
		}
		repeats := other.Period() / num.GCD(common.Period(), other.Period())
		if repeats > mostResidues/int64(common.PerPeriod()) {
			return nil
		}
		var residues []int64
		for v := common.Ceil(0); v < repeats*common.Period(); v = common.Ceil(v + 1) {
			if other.Has(v) {
				residues = append(residues, v)
			}
		}
		if 4*float64(len(residues))/float64(repeats*common.Period()) < float64(own.PerPeriod())/float64(own.Period()) {
			return nil
		}
		common, met = diffcon.NewLattice(repeats*common.Period(), residues), append(met, other)
	}
	return slices.Repeat([]*diffcon.Lattice{common}, len(line))
}

// lineUp confines the macros of a line to their lattices and ties them together, or changes nothing and reports false.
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
