package diffcon

import "slices"

// Lower bounds propagate upward along the arcs, and upper bounds downward against them. Upper bounds are stored
// negated, so that the same code raises both.
const (
	upward   = 0
	downward = 1
)

// Graph is the constraint graph of one axis. It keeps each node's earliest (lowest) and latest (highest) feasible
// position up to date, as in the critical path method. The last node is the ground, which stands at 0.
type Graph struct {
	lattices []*Lattice
	// base has each node's own bounds, and bound has the bounds that follow from the arcs. The first index is the
	// direction: upward or downward.
	base, bound [2][]int64
	// arcs includes the removed ones. links lists, by direction and node, the arcs that leave the node and are not
	// removed.
	arcs  []Arc
	links [2][][]int32
	// trail records changes of bound, to undo them.
	trail  []change
	queue  []int
	queued []bool
}

// change records the old value of one bound.
type change struct {
	direction, node int
	old             int64
}

// NewGraph has the nodes 0 to count-1, and the ground as node count. Each node stands at 0 until SetNode is called.
func NewGraph(count int) *Graph {
	n := count + 1
	g := &Graph{lattices: make([]*Lattice, n), queued: make([]bool, n)}
	for direction := range 2 {
		g.base[direction], g.bound[direction] = make([]int64, n), make([]int64, n)
		const usualLinks = 4
		store := make([]int32, usualLinks*n)
		g.links[direction] = make([][]int32, n)
		for i := range n {
			g.links[direction][i] = store[usualLinks*i : usualLinks*i : usualLinks*(i+1)]
		}
	}
	for i := range n {
		g.lattices[i] = GroundLattice
	}
	return g
}

// SetNode restricts a node to the members of a lattice from low to high. The node must have no arcs yet.
func (g *Graph) SetNode(node int, on *Lattice, low, high int64) {
	g.lattices[node] = on
	for direction, v := range [2]int64{on.Ceil(low), -on.Floor(high)} {
		g.base[direction][node], g.bound[direction][node] = v, v
	}
}

// Ground is the node that stands at 0.
func (g *Graph) Ground() int { return len(g.lattices) - 1 }

// Earliest is the lowest position that the arcs allow a node.
func (g *Graph) Earliest(node int) int64 { return g.bound[upward][node] }

// Latest is the highest position that the arcs allow a node.
func (g *Graph) Latest(node int) int64 { return -g.bound[downward][node] }

// ends gives the node that a bound comes from in a direction, and the node that it goes to.
func (a Arc) ends(direction int) (tail, head int) {
	if direction == upward {
		return a.From, a.To
	}
	return a.To, a.From
}

// snap tightens a bound to the node's lattice.
func (g *Graph) snap(direction, node int, v int64) int64 {
	if direction == upward {
		return g.lattices[node].Ceil(v)
	}
	return -g.lattices[node].Floor(-v)
}

// Margin is the distance by which an arc's gap could grow within the bounds of its ends. If it is negative, Add will
// refuse the arc. Add also refuses an arc that closes a cycle of positive length, which Margin does not see.
func (g *Graph) Margin(a Arc) int64 { return g.Latest(a.To) - g.Earliest(a.From) - a.Gap }

// Widened is the arc with its gap rounded up to a distance that the lattices of its ends allow.
func (g *Graph) Widened(a Arc) Arc {
	a.Gap = WidenGap(a.Gap, g.lattices[a.From], g.lattices[a.To])
	return a
}

// Link adds an arc that is known to be feasible. The bounds are out of date until Refresh.
func (g *Graph) Link(a Arc) {
	id := int32(len(g.arcs))
	g.arcs = append(g.arcs, g.Widened(a))
	g.links[upward][a.From] = append(g.links[upward][a.From], id)
	g.links[downward][a.To] = append(g.links[downward][a.To], id)
}

func (g *Graph) unlink(id int) {
	for direction := range 2 {
		tail, _ := g.arcs[id].ends(direction)
		links := g.links[direction][tail]
		k := slices.Index(links, int32(id))
		g.links[direction][tail] = slices.Delete(links, k, k+1)
	}
}

// Refresh computes the bounds after calls of Link. It is fastest if order lists the nodes from low to high.
func (g *Graph) Refresh(order []int) {
	for direction := range 2 {
		g.enqueue(g.Ground())
		for k := range order {
			if direction == downward {
				k = len(order) - 1 - k
			}
			g.enqueue(order[k])
		}
		g.propagate(direction, none)
	}
}

// Add adds an arc and updates the bounds. If the arc contradicts the others, it changes nothing and returns false.
func (g *Graph) Add(a Arc) bool {
	if g.Margin(a) < 0 {
		return false
	}
	before := g.Mark()
	g.Link(a)
	for direction := range 2 {
		tail, _ := a.ends(direction)
		g.enqueue(tail)
		if !g.propagate(direction, tail) {
			g.Undo(before)
			return false
		}
	}
	return true
}

// Confine restricts a node to a subset of its lattice. If that leaves some node without a position, it changes nothing
// and returns false. Only Try can take it back; Undo cannot.
func (g *Graph) Confine(node int, on *Lattice) bool {
	if on.Ceil(g.Earliest(node)) > g.Latest(node) {
		return false
	}
	before, old := g.Mark(), g.lattices[node]
	g.lattices[node] = on
	for direction := range 2 {
		g.raise(direction, node, g.bound[direction][node])
		if !g.propagate(direction, node) {
			g.lattices[node] = old
			g.Undo(before)
			return false
		}
	}
	for direction := range 2 {
		g.base[direction][node] = g.snap(direction, node, g.base[direction][node])
	}
	return true
}

func (g *Graph) enqueue(node int) {
	if !g.queued[node] {
		g.queued[node] = true
		g.queue = append(g.queue, node)
	}
}

// raise tightens a node's bound, records the old one for Undo, and queues the node.
func (g *Graph) raise(direction, node int, to int64) {
	g.trail = append(g.trail, change{direction, node, g.bound[direction][node]})
	g.bound[direction][node] = g.snap(direction, node, to)
	g.enqueue(node)
}

// propagate passes the bounds of the queued nodes along the arcs. It fails if a node's bounds cross, or if the bound of
// source rises again, which shows a cycle of positive length.
func (g *Graph) propagate(direction, source int) bool {
	bound, opposite := g.bound[direction], g.bound[1-direction]
	ok := true
	for k := 0; k != len(g.queue); k++ { // the queue grows on the way
		node := g.queue[k]
		g.queued[node] = false
		for _, id := range g.links[direction][node] {
			_, head := g.arcs[id].ends(direction)
			if v := bound[node] + g.arcs[id].Gap; ok && v > bound[head] {
				ok = head != source && v <= -opposite[head]
				if ok {
					g.raise(direction, head, v)
				}
			}
		}
	}
	g.queue = g.queue[:0]
	return ok
}

// Mark is a state that Undo can return to. Remove and Commit make it invalid.
type Mark struct{ arcs, trail int }

// Mark returns the present state.
func (g *Graph) Mark() Mark { return Mark{len(g.arcs), len(g.trail)} }

// Undo takes back the arcs that were added since a mark, and their effect on the bounds.
func (g *Graph) Undo(to Mark) {
	for id := len(g.arcs) - 1; id >= to.arcs; id-- {
		g.unlink(id)
	}
	for _, c := range slices.Backward(g.trail[to.trail:]) {
		g.bound[c.direction][c.node] = c.old
	}
	g.arcs = g.arcs[:to.arcs]
	g.trail = g.trail[:to.trail]
}

// binds reports whether an arc alone accounts for the bound of its head.
func (g *Graph) binds(direction int, a Arc) bool {
	tail, head := a.ends(direction)
	return head != g.Ground() && g.snap(direction, head, g.bound[direction][tail]+a.Gap) == g.bound[direction][head]
}

// Remove takes out an arc, and recomputes the bounds that may have depended on it.
func (g *Graph) Remove(id int) {
	g.unlink(id)
	for direction := range 2 {
		if !g.binds(direction, g.arcs[id]) {
			continue
		}
		_, head := g.arcs[id].ends(direction)
		g.enqueue(head)
		for k := 0; k != len(g.queue); k++ { // the queue grows on the way
			for _, next := range g.links[direction][g.queue[k]] {
				if g.binds(direction, g.arcs[next]) {
					_, head := g.arcs[next].ends(direction)
					g.enqueue(head)
				}
			}
		}
		bound := g.bound[direction]
		for _, node := range g.queue {
			bound[node] = g.base[direction][node]
		}
		for _, node := range g.queue {
			for _, back := range g.links[1-direction][node] {
				tail, _ := g.arcs[back].ends(direction)
				bound[node] = max(bound[node], g.snap(direction, node, bound[tail]+g.arcs[back].Gap))
			}
		}
		g.propagate(direction, none)
	}
	g.trail = g.trail[:0]
}

// appendCriticalPath adds the chain of arcs that gives a node its bound.
func (g *Graph) appendCriticalPath(path []int, direction, node int) []int {
	for g.bound[direction][node] > g.base[direction][node] {
		links := g.links[1-direction][node]
		k := slices.IndexFunc(links, func(id int32) bool {
			return g.binds(direction, g.arcs[id]) && !slices.Contains(path, int(id))
		})
		if k < 0 {
			break
		}
		path = append(path, int(links[k]))
		node, _ = g.arcs[links[k]].ends(direction)
	}
	return path
}

// Program returns a linear program that has the graph's arcs and bounds as hard arcs, and pulls each node to its
// anchor. It ignores the lattices.
func (g *Graph) Program(anchors []int64) *Program {
	p := NewProgram(anchors)
	for node, links := range g.links[upward] {
		for _, id := range links {
			p.Require(g.arcs[id])
		}
		if node != g.Ground() {
			p.Require(Arc{g.Ground(), node, g.base[upward][node]})
			p.Require(Arc{node, g.Ground(), g.base[downward][node]})
		}
	}
	return p
}

// Round calls set, for the first count nodes, with positions on the lattices that obey all arcs and are close to those
// of a solved program. Pushing nodes up can never pass their latest positions, as these are on the lattices and obey
// the arcs themselves.
func (g *Graph) Round(p *Program, count int, set func(node int, position int64)) {
	before := g.Mark()
	for node := range count {
		if v := min(g.lattices[node].Nearest(p.pos[node]), g.Latest(node)); v > g.Earliest(node) {
			g.raise(upward, node, v)
		}
	}
	g.propagate(upward, none)
	for node := range count {
		set(node, g.Earliest(node))
	}
	g.Undo(before)
}

// Lattice is the set of positions that a node may take.
func (g *Graph) Lattice(node int) *Lattice { return g.lattices[node] }

// NearestFeasible is the position nearest to v that the node's lattice and bounds allow.
func (g *Graph) NearestFeasible(node int, v int64) int64 {
	return g.lattices[node].Nearest(min(max(v, g.Earliest(node)), g.Latest(node)))
}

// Arc returns an arc, also one that was removed. Arcs are numbered from 0 in the order in which they were added.
func (g *Graph) Arc(id int) Arc { return g.arcs[id] }

// WidenArcs applies Widened to all arcs, as is needed after Confine.
func (g *Graph) WidenArcs() {
	for id, a := range g.arcs {
		g.arcs[id] = g.Widened(a)
	}
}

// Commit frees the record that Undo needs. Earlier marks become invalid.
func (g *Graph) Commit() { g.trail = g.trail[:0] }

// Try runs change, which may call Add and Confine. If change returns false, Try undoes all that it did.
func (g *Graph) Try(change func() bool) bool {
	before := g.Mark()
	lattices := slices.Clone(g.lattices)
	base := [2][]int64{slices.Clone(g.base[upward]), slices.Clone(g.base[downward])}
	if change() {
		return true
	}
	g.Undo(before)
	g.lattices, g.base = lattices, base
	return false
}

// Blockers lists the arcs that keep Add from accepting an arc: those of the critical path through it, or else those
// that may close a short cycle with it. It lists none if the nodes' own bounds rule the arc out. It overwrites buffer.
func (g *Graph) Blockers(buffer []int, refused Arc) []int {
	ids := buffer[:0]
	if refused.Gap+g.base[upward][refused.From]+g.base[downward][refused.To] > 0 {
		return ids
	}
	if g.Margin(refused) < 0 {
		ids = g.appendCriticalPath(ids, upward, refused.From)
		return g.appendCriticalPath(ids, downward, refused.To)
	}
	for _, id := range slices.Concat(g.links[upward][refused.To], g.links[downward][refused.From]) {
		if a := g.arcs[id]; a.Gap <= 0 || a.From == refused.To && a.To == refused.From {
			ids = append(ids, int(id))
		}
	}
	return ids
}
