package legal

import (
	"cmp"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/internal/diffcon"
)

// brancher tries every exit of every conflict, depth first. It brings in one macro at a time, the largest first, so
// that a dead end among the large ones is met before the small ones multiply it.
type brancher struct {
	inspector
	search *search
	// macros says which macro each node of the inspector's layout is.
	macros []int
	graphs [2]*diffcon.Graph
	turn   bool
	// shortest asks for the least displacement. Otherwise the first legal layout ends the search.
	shortest bool
	anchors  []vec
	steps    int
	best     *layout
	bestCost int64
}

// anyLayout searches for a legal layout, and reports whether the steps were enough to finish.
func (s *search) anyLayout(tracks, turn bool, steps int) (l *layout, finished bool) {
	b := &brancher{turn: turn, steps: steps, bestCost: far}
	l = s.branch(b, tracks)
	return l, b.steps > 0
}

// nearestLayout returns the legal layout of least displacement, if it is nearer than l and found within the steps.
func (s *search) nearestLayout(l *layout, steps int) *layout {
	return s.branch(&brancher{shortest: true, steps: steps, bestCost: l.displacement(s.target)}, l.tracks)
}

func (s *search) branch(b *brancher, tracks bool) *layout {
	b.search, b.layout = s, &layout{Floor: s.target.Floor, tracks: tracks}
	b.macros = indices(len(s.target.pos))
	s.target.sortLargestFirst(b.macros)
	for axis := range b.graphs {
		b.graphs[axis] = newGraph(b.layout, axis)
	}
	b.visit()
	return b.best
}

func (b *brancher) done() bool { return b.steps <= 0 || b.best != nil && !b.shortest }

func (b *brancher) visit() {
	if b.steps--; b.steps%1024 == 0 && b.search.ctx.Err() != nil {
		b.steps = 0
	}
	cost := b.place()
	if cost >= b.bestCost {
		return
	}
	switch found := b.conflicts(b.heapSize()); {
	case len(found) > 0:
		b.tryExits(b.narrowest(found))
	case len(b.pos) < len(b.macros):
		b.tryNextMacro()
	default:
		b.best, b.bestCost = b.search.target.clone(), cost
		b.best.tracks = b.tracks
		for node, i := range b.macros {
			b.best.shape[i], b.best.pos[i] = b.shape[node], b.pos[node]
		}
	}
}

// place puts the macros where the arcs so far allow, and returns a bound on the displacement.
func (b *brancher) place() (cost int64) {
	for axis, g := range b.graphs {
		if !b.shortest {
			for node := range b.pos {
				b.pos[node][axis] = g.Earliest(node)
			}
			continue
		}
		p := g.Program(coordinates(b.anchors, axis, len(b.macros)))
		p.Solve(b.search.ctx)
		roundInto(g, p, b.pos, axis)
		for node, at := range b.pos {
			cost += num.Abs(at[axis] - b.search.target.pos[b.macros[node]][axis])
		}
	}
	return cost
}

func (b *brancher) slack(e exit) int64 { return b.graphs[e.axis].Margin(e.Arc) }

// narrowest picks the conflict with the fewest open exits.
func (b *brancher) narrowest(found []conflict) conflict {
	open := func(c conflict) (count int) {
		for _, e := range c.exits() {
			if b.slack(e) >= 0 {
				count++
			}
		}
		return count
	}
	return slices.MinFunc(found, func(c, d conflict) int { return open(c) - open(d) })
}

func (b *brancher) tryExits(c conflict) {
	exits := c.exits()
	slices.SortStableFunc(exits[:], func(d, e exit) int { return cmp.Compare(b.slack(e), b.slack(d)) })
	marks := [2]diffcon.Mark{b.graphs[xAxis].Mark(), b.graphs[yAxis].Mark()}
	for _, e := range exits {
		g := b.graphs[e.axis]
		if before := g.Mark(); g.Add(e.Arc) {
			b.visit()
			g.Undo(before)
		}
		// All layouts with this exit have been seen, so the other branches can rule it out.
		if b.done() || !g.Add(diffcon.Arc{From: e.To, To: e.From, Gap: 1 - e.Gap}) {
			break
		}
	}
	for axis, g := range b.graphs {
		g.Undo(marks[axis])
	}
}

func (b *brancher) tryNextMacro() {
	node := len(b.pos)
	i := b.macros[node]
	for _, s := range b.search.options(i, b.turn) {
		b.shape, b.pos = append(b.shape[:node], s), append(b.pos[:node], vec{})
		b.anchors = append(b.anchors[:node], b.snapped(s, b.search.target.pos[i]))
		for axis, g := range b.graphs {
			g.SetNode(node, b.latticeOf(node, axis), s.bounds.lo[axis], s.bounds.hi[axis])
		}
		if b.visit(); b.done() {
			break
		}
	}
	b.shape, b.pos, b.anchors = b.shape[:node], b.pos[:node], b.anchors[:node]
}
