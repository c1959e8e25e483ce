package legal

import (
	"cmp"
	"context"
	"slices"

	"dualplace/placer/internal/diffcon"
)

const (
	maxRounds = 200
	// maxFlips bounds the relations that are changed to make room for one more.
	maxFlips = 8
)

// separator removes conflicts with least displacement. It gives each conflict an exit, solves both axes, and goes on
// with the conflicts that this brings about, so that only macros that really meet are constrained.
type separator struct {
	*layout
	start []vec
	axes  [2]struct {
		*diffcon.Graph
		// causes has the conflict behind each arc.
		causes []conflict
		// solved is nil after an arc is removed.
		solved *diffcon.Program
		stale  bool
	}
	path []int
}

// separate moves the macros of l apart, and reports whether that leaves no conflict.
func (s *search) separate(l *layout) bool {
	l.leaveWalls()
	sep := &separator{layout: l, start: slices.Clone(l.pos)}
	for axis := range sep.axes {
		sep.axes[axis].Graph = newGraph(l, axis)
	}
	if !sep.postLines() {
		return false
	}
	in, heap := inspector{layout: l}, l.heapSize()
	for range maxRounds {
		found := in.conflicts(heap)
		if len(found) == 0 || len(found) >= heap || s.ctx.Err() != nil {
			return len(found) == 0
		}
		for _, c := range sep.byUrgency(found) {
			if s.ctx.Err() != nil || !sep.resolve(c) {
				return false
			}
		}
		sep.solve(s.ctx)
	}
	return false
}

func (sep *separator) shortfall(e exit, pos []vec) int64 {
	short := e.Gap
	if e.From != sep.ground() {
		short += pos[e.From][e.axis]
	}
	if e.To != sep.ground() {
		short -= pos[e.To][e.axis]
	}
	return max(short, 0)
}

// cost counts the start as well as the present, so that macros that were pushed into each other keep their order.
func (sep *separator) cost(e exit) int64 {
	return sep.shortfall(e, sep.pos) + sep.shortfall(e, sep.start)
}

func (sep *separator) cheapestFirst(c conflict) [4]exit {
	exits := c.exits()
	slices.SortStableFunc(exits[:], func(a, b exit) int { return cmp.Compare(sep.cost(a), sep.cost(b)) })
	return exits
}

// byUrgency puts first the conflicts that lose most if their best exit is closed by others.
func (sep *separator) byUrgency(found []conflict) []conflict {
	regret := make([]int64, len(found))
	for k, c := range found {
		exits := sep.cheapestFirst(c)
		regret[k] = sep.cost(exits[1]) - sep.cost(exits[0])
	}
	order := indices(len(found))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(regret[b], regret[a]), a-b) })
	sorted := make([]conflict, len(found))
	for k, from := range order {
		sorted[k] = found[from]
	}
	return sorted
}

// resolve takes the cheapest exit that is open, or that can be opened for less than the next open one costs.
func (sep *separator) resolve(c conflict) bool {
	exits := sep.cheapestFirst(c)
	for k, e := range exits {
		allowance := far
		for _, next := range exits[k+1:] {
			if sep.axes[next.axis].Margin(next.Arc) >= 0 {
				allowance = min(allowance, sep.cost(next)-sep.cost(e))
			}
		}
		for flips := 0; ; flips++ {
			if sep.post(e, c) {
				return true
			}
			if flips == maxFlips || !sep.flip(e, &allowance) {
				break
			}
		}
	}
	return false
}

func (sep *separator) post(e exit, cause conflict) bool {
	a := &sep.axes[e.axis]
	if !a.Add(e.Arc) {
		return false
	}
	a.Commit()
	a.causes = append(a.causes, cause)
	a.stale = true
	if a.solved != nil {
		a.solved.Require(a.Widened(e.Arc))
	}
	return true
}

// flip gives one of the conflicts that block an exit another exit, and takes the added cost from the allowance.
func (sep *separator) flip(blocked exit, allowance *int64) bool {
	a := &sep.axes[blocked.axis]
	best, bestCost := none, *allowance
	var bestExit exit
	sep.path = a.Blockers(sep.path, blocked.Arc)
	for _, id := range sep.path {
		old := exit{blocked.axis, a.Arc(id)}
		for _, e := range a.causes[id].exits() {
			g := sep.axes[e.axis].Graph
			slack := g.Margin(e.Arc)
			if e.axis == old.axis {
				if e.From == old.From {
					continue
				}
				// The bounds still hold the old arc, which this one contradicts.
				slack += old.Gap + e.Gap
			}
			if cost := max(sep.cost(e)-sep.cost(old), 0) + 1; cost < bestCost && slack >= 0 {
				best, bestCost, bestExit = id, cost, e
			}
		}
	}
	if best == none {
		return false
	}
	*allowance -= bestCost
	a.Remove(best)
	a.solved, a.stale = nil, true
	if cause := a.causes[best]; !sep.post(bestExit, cause) {
		sep.post(exit{blocked.axis, a.Arc(best)}, cause)
		return false
	}
	return true
}

func (sep *separator) solve(ctx context.Context) {
	for axis := range sep.axes {
		a := &sep.axes[axis]
		if !a.stale {
			continue
		}
		if a.solved == nil {
			a.solved = a.Program(coordinates(sep.start, axis, len(sep.start)))
		}
		a.solved.Solve(ctx)
		roundInto(a.Graph, a.solved, sep.pos, axis)
		a.stale = false
	}
}
