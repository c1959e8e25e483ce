package legal

import (
	"cmp"
	"context"
	"slices"

	"dualplace/placer/internal/diffcon"
)

const (
	// maxRounds bounds how often conflicts are collected and both axes solved.
	maxRounds = 200
	// maxFlips is the most earlier conflicts that may change their exit to make one new exit feasible. Higher: fewer
	// failures on tight floors, and more time.
	maxFlips = 8
)

// separator removes conflicts with least displacement. It gives each conflict an exit, solves both axes, and goes on
// with the conflicts that this brings about, so that only macros that really meet are constrained.
type separator struct {
	*layout
	// start has the corners from which displacement is measured.
	start []vec
	axes  [2]struct {
		*diffcon.Graph
		// causes has the conflict behind each arc.
		causes []conflict
		// solved is the last program, from which the next solve continues. It is nil after an arc is removed.
		solved *diffcon.Program
		// stale reports that the arcs changed since the last solve.
		stale bool
	}
	// blockers is scratch space.
	blockers []int
}

// separate moves the macros of l apart, and reports whether that leaves no conflict.
func (s *search) separate(l *layout) bool {
	l.leaveKeepouts()
	sep := &separator{layout: l, start: slices.Clone(l.pos)}
	for axis := range sep.axes {
		sep.axes[axis].Graph = newGraph(l, axis)
	}
	if !sep.addLineConstraints() {
		return false
	}
	finder := conflictFinder{layout: l}
	tooMany := l.maxConflicts()
	for range maxRounds {
		found := finder.conflicts(tooMany)
		if len(found) == 0 || len(found) >= tooMany || s.ctx.Err() != nil {
			return len(found) == 0
		}
		for _, c := range sep.byRegret(found) {
			if s.ctx.Err() != nil || !sep.resolve(c) {
				return false
			}
		}
		sep.solve(s.ctx)
	}
	return false
}

// shortfall is the distance by which the positions violate an exit's constraint.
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

// cost is an exit's shortfall at the present positions plus that at the start. Counting the start makes macros that
// were pushed into each other keep their order.
func (sep *separator) cost(e exit) int64 {
	return sep.shortfall(e, sep.pos) + sep.shortfall(e, sep.start)
}

func (sep *separator) cheapestFirst(c conflict) [4]exit {
	exits := c.exits()
	slices.SortStableFunc(exits[:], func(a, b exit) int { return cmp.Compare(sep.cost(a), sep.cost(b)) })
	return exits
}

// byRegret sorts the conflicts by the extra cost of their second-best exit, the highest first. These conflicts lose
// most if other conflicts block their best exit.
func (sep *separator) byRegret(found []conflict) []conflict {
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

// resolve adds the cheapest exit of a conflict that is feasible, or that can be made feasible for less than the extra
// cost of the next feasible one. It returns false if there is none.
func (sep *separator) resolve(c conflict) bool {
	exits := sep.cheapestFirst(c)
	for k, e := range exits {
		costBudget := infinity
		for _, next := range exits[k+1:] {
			if sep.axes[next.axis].Margin(next.Arc) >= 0 {
				costBudget = min(costBudget, sep.cost(next)-sep.cost(e))
			}
		}
		for flips := 0; ; flips++ {
			if sep.addExit(e, c) {
				return true
			}
			if flips == maxFlips || !sep.changeExit(e, &costBudget) {
				break
			}
		}
	}
	return false
}

// addExit adds an exit's constraint, if it is feasible, and records the conflict that it resolves.
func (sep *separator) addExit(e exit, cause conflict) bool {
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

// changeExit gives another exit to one of the conflicts whose constraints block an exit. It subtracts the added cost
// from costBudget, and fails if no change is cheap enough.
func (sep *separator) changeExit(blocked exit, costBudget *int64) bool {
	a := &sep.axes[blocked.axis]
	best, bestCost := none, *costBudget
	var bestExit exit
	sep.blockers = a.Blockers(sep.blockers, blocked.Arc)
	for _, id := range sep.blockers {
		old := exit{blocked.axis, a.Arc(id)}
		for _, e := range a.causes[id].exits() {
			g := sep.axes[e.axis].Graph
			margin := g.Margin(e.Arc)
			if e.axis == old.axis {
				if e.From == old.From {
					continue
				}
				// The bounds still hold the old arc, which this one contradicts.
				margin += old.Gap + e.Gap
			}
			if cost := max(sep.cost(e)-sep.cost(old), 0) + 1; cost < bestCost && margin >= 0 {
				best, bestCost, bestExit = id, cost, e
			}
		}
	}
	if best == none {
		return false
	}
	*costBudget -= bestCost
	a.Remove(best)
	a.solved = nil
	a.stale = true
	if cause := a.causes[best]; !sep.addExit(bestExit, cause) {
		sep.addExit(exit{blocked.axis, a.Arc(best)}, cause)
		return false
	}
	return true
}

// solve moves the macros to the least displacement under the exits so far, on each axis whose arcs changed.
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
