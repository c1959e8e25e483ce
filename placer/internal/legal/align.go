package legal

import (
	"context"
	"slices"

	"dualplace/internal/equality"
	"dualplace/internal/num"
	"dualplace/placer/geom"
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
	arc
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
			arcs = append(arcs, bondArc{arc{from, to, b.Distance + fromAt - toAt}, b.Weight, b.OrMore})
		}
	}
	return arcs
}

// aligner is one pass of Align.
type aligner struct {
	layout    *layout
	graph     *graph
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
		if b.gap == 0 && !b.orMore && max(b.from, b.to) < g.ground() && free.pos[b.from] == free.pos[b.to] {
			lines.Equate("", b.from, b.to, 0)
		}
	}
	for i := range anchors {
		if root, _ := lines.Find(i); root == i && ctx.Err() == nil {
			if line := lines.Class(i); !a.putOnRows(line, free) && !a.lineUp(line, a.inStep(line, 1)) {
				a.lineUp(line, a.shared(line))
			}
		}
	}
	for k := range g.arcs {
		g.arcs[k] = g.widened(g.arcs[k])
	}
	for k := range a.bonds {
		if b := &a.bonds[k]; b.gap != 0 {
			b.arc = g.widened(b.arc)
		}
	}
	moved := a.layout.clone()
	g.round(a.solve(ctx, anchors), moved.pos, a.axis)
	return moved
}

func (a *aligner) solve(ctx context.Context, anchors []int64) *program {
	p := a.graph.program(anchors)
	for _, b := range a.bonds {
		if p.prefer(b.arc, b.weight); !b.orMore {
			p.prefer(arc{b.to, b.from, -b.gap}, b.weight)
		}
	}
	a.wires.addTo(p, a.axis)
	p.solve(ctx)
	return p
}

// putOnRows lines up a line so that it cuts the fewest rows. Of a stack it does so only with the lowest line, and the
// others follow: a gap above each would cost more wire than the rows are worth.
func (a *aligner) putOnRows(line []int, free *program) bool {
	g := a.graph
	rests := func(b bondArc) bool { return b.gap > 0 && b.from < g.ground() && slices.Contains(line, b.to) }
	if a.rowHeight == 0 || slices.ContainsFunc(a.bonds, rests) || !a.lineUp(line, a.inStep(line, a.rowHeight)) {
		return false
	}
	i := line[0]
	at := g.lattices[i].nearest(min(max(free.pos[i], g.earliest(i)), g.latest(i)))
	a.bonds = append(a.bonds, bondArc{arc: arc{g.ground(), i, at}, weight: rowWeight})
	return true
}

// inStep gives each macro of a line one position in a period, all as near each other as the tracks allow, that leaves
// least of a row below it. Lines that follow each other are then at even distances. It is nil if the period is too long.
func (a *aligner) inStep(line []int, rowHeight int64) []*lattice {
	first, period := a.layout.shape[line[0]], rowHeight
	var distinct []*lattice
	for _, i := range line {
		if on := a.graph.lattices[i]; !slices.Contains(distinct, on) {
			if distinct, period = append(distinct, on), period/num.GCD(period, on.period)*on.period; period > first.outline.hi[a.axis]/snapsPerSide {
				return nil
			}
		}
	}
	cut := first.foot.union(first.cut)
	var best int64
	least := []int64{far}
	for v := distinct[0].ceil(0); v < period; v = distinct[0].ceil(v + 1) {
		var stray int64
		for _, on := range distinct {
			stray += num.Abs(on.nearest(v) - v)
		}
		lost := num.Mod(v+cut.lo[a.axis]-a.layout.core.lo[a.axis], rowHeight)
		if cost := []int64{stray, lost}; slices.Compare(cost, least) < 0 {
			best, least = v, cost
		}
	}
	lattices := make([]*lattice, len(line))
	for k, i := range line {
		lattices[k] = newLattice(period, []int64{num.Mod(a.graph.lattices[i].nearest(best), period)})
	}
	return lattices
}

// shared gives each macro of a line the positions that suit them all. It is nil if those are rare.
func (a *aligner) shared(line []int) []*lattice {
	own := a.graph.lattices[line[0]]
	common, met := own, []*lattice{own}
	for _, i := range line {
		other := a.graph.lattices[i]
		if slices.Contains(met, other) {
			continue
		}
		repeats := other.period / num.GCD(common.period, other.period)
		if repeats > mostResidues/int64(len(common.residues)) {
			return nil
		}
		var residues []int64
		for v := common.ceil(0); v < repeats*common.period; v = common.ceil(v + 1) {
			if other.has(v) {
				residues = append(residues, v)
			}
		}
		if 4*float64(len(residues))/float64(repeats*common.period) < float64(len(own.residues))/float64(own.period) {
			return nil
		}
		common, met = newLattice(repeats*common.period, residues), append(met, other)
	}
	return slices.Repeat([]*lattice{common}, len(line))
}

// lineUp confines the macros of a line to their lattices and ties them together, or changes nothing and reports false.
func (a *aligner) lineUp(line []int, lattices []*lattice) bool {
	if lattices == nil {
		return false
	}
	g := a.graph
	before, old, base := g.mark(), slices.Clone(g.lattices), [2][]int64{slices.Clone(g.base[0]), slices.Clone(g.base[1])}
	for k, i := range line {
		offset := lattices[k].nearest(lattices[0].residues[0]) - lattices[0].residues[0]
		if !g.confine(i, lattices[k]) || k > 0 && (!g.post(arc{line[0], i, offset}) || !g.post(arc{i, line[0], -offset})) {
			g.undo(before)
			g.lattices, g.base = old, base
			return false
		}
	}
	return true
}
