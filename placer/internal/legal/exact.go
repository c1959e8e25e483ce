package legal

import (
	"cmp"
	"slices"

	"dualplace/internal/num"
	"dualplace/placer/internal/diffcon"
)

// exactSearch is a depth-first branch and bound over the exits of all conflicts. It adds one macro at a time, the
// largest first, so that a dead end among the large ones is found before the small ones multiply it.
type exactSearch struct {
	conflictFinder
	search *search
	// macros maps each node, an index in the conflictFinder's layout, to its index among the movable macros.
	macros []int
	graphs [2]*diffcon.Graph
	// turn lets macros leave the target's orientation.
	turn bool
	// shortest asks for the least displacement. Otherwise the first legal layout ends the search.
	shortest bool
	// anchors are the targets of the nodes, snapped to their meshes.
	anchors []vec
	// steps is the number of calls of visit that are left.
	steps    int
	best     *layout
	bestCost int64
}

// anyLayout searches for a legal layout, and reports whether the steps were enough to finish. tracks keeps the pins on
// track, and turn lets macros leave the target's orientation.
func (s *search) anyLayout(tracks, turn bool, steps int) (l *layout, finished bool) {
	ex := &exactSearch{turn: turn, steps: steps, bestCost: infinity}
	l = s.branch(ex, tracks)
	return l, ex.steps > 0
}

// nearestLayout returns the legal layout of least displacement, if it is nearer than l and found within the steps.
func (s *search) nearestLayout(l *layout, steps int) *layout {
	return s.branch(&exactSearch{shortest: true, steps: steps, bestCost: l.displacement(s.target)}, l.tracks)
}

// branch runs an exact search, and returns its best layout or nil.
func (s *search) branch(ex *exactSearch, tracks bool) *layout {
	ex.search = s
	ex.layout = &layout{Floor: s.target.Floor, tracks: tracks}
	ex.macros = indices(len(s.target.pos))
	s.target.sortLargestFirst(ex.macros)
	for axis := range ex.graphs {
		ex.graphs[axis] = newGraph(ex.layout, axis)
	}
	ex.visit()
	return ex.best
}

func (ex *exactSearch) done() bool { return ex.steps <= 0 || ex.best != nil && !ex.shortest }

// visit is one step of the search: it branches on a conflict, or adds the next macro, or records a complete layout.
func (ex *exactSearch) visit() {
	const stepsPerCancelCheck = 1024
	ex.steps--
	if ex.steps%stepsPerCancelCheck == 0 && ex.search.ctx.Err() != nil {
		ex.steps = 0
	}
	cost := ex.place()
	if cost >= ex.bestCost {
		return
	}
	switch found := ex.conflicts(ex.maxConflicts()); {
	case len(found) > 0:
		ex.tryExits(ex.mostConstrained(found))
	case len(ex.pos) < len(ex.macros):
		ex.tryNextMacro()
	default:
		ex.best, ex.bestCost = ex.search.target.clone(), cost
		ex.best.tracks = ex.tracks
		for node, i := range ex.macros {
			ex.best.shape[i], ex.best.pos[i] = ex.shape[node], ex.pos[node]
		}
	}
}

// place puts the macros where the arcs so far allow. With shortest it returns their displacement, as a bound for this
// branch, and otherwise 0.
func (ex *exactSearch) place() (cost int64) {
	for axis, g := range ex.graphs {
		if !ex.shortest {
			for node := range ex.pos {
				ex.pos[node][axis] = g.Earliest(node)
			}
			continue
		}
		p := g.Program(coordinates(ex.anchors, axis, len(ex.macros)))
		p.Solve(ex.search.ctx)
		roundInto(g, p, ex.pos, axis)
		for node, at := range ex.pos {
			cost += num.Abs(at[axis] - ex.search.target.pos[ex.macros[node]][axis])
		}
	}
	return cost
}

// margin is the spare distance that an exit would leave. If it is negative, the exit is infeasible.
func (ex *exactSearch) margin(e exit) int64 { return ex.graphs[e.axis].Margin(e.Arc) }

// mostConstrained picks the conflict with the fewest feasible exits.
func (ex *exactSearch) mostConstrained(found []conflict) conflict {
	open := func(c conflict) (count int) {
		for _, e := range c.exits() {
			if ex.margin(e) >= 0 {
				count++
			}
		}
		return count
	}
	return slices.MinFunc(found, func(c, d conflict) int { return open(c) - open(d) })
}

// tryExits branches on the exits of a conflict, the one with the largest margin first.
func (ex *exactSearch) tryExits(c conflict) {
	exits := c.exits()
	slices.SortStableFunc(exits[:], func(d, e exit) int { return cmp.Compare(ex.margin(e), ex.margin(d)) })
	marks := [2]diffcon.Mark{ex.graphs[xAxis].Mark(), ex.graphs[yAxis].Mark()}
	for _, e := range exits {
		g := ex.graphs[e.axis]
		if before := g.Mark(); g.Add(e.Arc) {
			ex.visit()
			g.Undo(before)
		}
		// All layouts with this exit have been seen, so the other branches can rule it out.
		if ex.done() || !g.Add(diffcon.Arc{From: e.To, To: e.From, Gap: 1 - e.Gap}) {
			break
		}
	}
	for axis, g := range ex.graphs {
		g.Undo(marks[axis])
	}
}

// tryNextMacro adds the largest macro that is left, and branches on its shapes.
func (ex *exactSearch) tryNextMacro() {
	node := len(ex.pos)
	i := ex.macros[node]
	for _, s := range ex.search.options(i, ex.turn) {
		ex.shape = append(ex.shape[:node], s)
		ex.pos = append(ex.pos[:node], vec{})
		ex.anchors = append(ex.anchors[:node], ex.snapped(s, ex.search.target.pos[i]))
		for axis, g := range ex.graphs {
			g.SetNode(node, ex.latticeOf(node, axis), s.bounds.lo[axis], s.bounds.hi[axis])
		}
		ex.visit()
		if ex.done() {
			break
		}
	}
	ex.shape, ex.pos, ex.anchors = ex.shape[:node], ex.pos[:node], ex.anchors[:node]
}
