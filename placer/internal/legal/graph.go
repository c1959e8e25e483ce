package legal

import "slices"

// The two directions in which bounds travel along arcs. Downward ones are stored negated, so both only ever rise.
const (
	upward   = 0
	downward = 1
)

// graph is the constraint graph of one axis. Its nodes are the macros and the ground. It keeps each node's earliest and
// latest position on its lattice up to date, and takes no arc that would leave a node without a position.
type graph struct {
	lattices []*lattice
	// base has each node's own bounds, and bound those that follow from the arcs, by direction.
	base, bound [2][]int64
	// arcs holds the removed ones too; links lists the live ones that leave each node, by direction.
	arcs  []arc
	links [2][][]int32
	// trail records changes of bound, to undo them.
	trail  []change
	queue  []int
	queued []bool
}

type change struct {
	direction, node int
	old             int64
}

func newGraph(l *layout, axis int) *graph {
	n := l.ground() + 1
	g := &graph{lattices: make([]*lattice, n), queued: make([]bool, n)}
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
		g.lattices[i] = origin
	}
	for i, s := range l.shape {
		g.setNode(i, l.latticeOf(i, axis), s.bounds.lo[axis], s.bounds.hi[axis])
	}
	return g
}

// setNode is for a node that has no arcs yet.
func (g *graph) setNode(node int, on *lattice, low, high int64) {
	g.lattices[node] = on
	for direction, v := range [2]int64{on.ceil(low), -on.floor(high)} {
		g.base[direction][node], g.bound[direction][node] = v, v
	}
}

func (g *graph) ground() int { return len(g.lattices) - 1 }

func (g *graph) earliest(node int) int64 { return g.bound[upward][node] }

func (g *graph) latest(node int) int64 { return -g.bound[downward][node] }

func (a arc) ends(direction int) (tail, head int) {
	if direction == upward {
		return a.from, a.to
	}
	return a.to, a.from
}

func (g *graph) snap(direction, node int, v int64) int64 {
	if direction == upward {
		return g.lattices[node].ceil(v)
	}
	return -g.lattices[node].floor(-v)
}

// slack is negative for an arc that would make a path too long. An arc with slack can still close a cycle.
func (g *graph) slack(a arc) int64 { return g.latest(a.to) - g.earliest(a.from) - a.gap }

func (g *graph) widened(a arc) arc {
	a.gap = widen(a.gap, g.lattices[a.from], g.lattices[a.to])
	return a
}

// link adds an arc and leaves the bounds stale.
func (g *graph) link(a arc) {
	id := int32(len(g.arcs))
	g.arcs = append(g.arcs, g.widened(a))
	g.links[upward][a.from] = append(g.links[upward][a.from], id)
	g.links[downward][a.to] = append(g.links[downward][a.to], id)
}

func (g *graph) unlink(id int) {
	for direction := range 2 {
		tail, _ := g.arcs[id].ends(direction)
		links := g.links[direction][tail]
		k := slices.Index(links, int32(id))
		g.links[direction][tail] = slices.Delete(links, k, k+1)
	}
}

// refresh works out the bounds after arcs were linked. It is quickest if order has the nodes from low to high.
func (g *graph) refresh(order []int) {
	for direction := range 2 {
		g.enqueue(g.ground())
		for k := range order {
			if direction == downward {
				k = len(order) - 1 - k
			}
			g.enqueue(order[k])
		}
		g.spread(direction, none)
	}
}

// post adds an arc unless it cannot be obeyed together with the others.
func (g *graph) post(a arc) bool {
	if g.slack(a) < 0 {
		return false
	}
	before := g.mark()
	g.link(a)
	for direction := range 2 {
		tail, _ := a.ends(direction)
		g.enqueue(tail)
		if !g.spread(direction, tail) {
			g.undo(before)
			return false
		}
	}
	return true
}

// confine moves a node to a sparser lattice unless that leaves some node without a position.
func (g *graph) confine(node int, on *lattice) bool {
	if on.ceil(g.earliest(node)) > g.latest(node) {
		return false
	}
	before, old := g.mark(), g.lattices[node]
	g.lattices[node] = on
	for direction := range 2 {
		g.raise(direction, node, g.bound[direction][node])
		if !g.spread(direction, node) {
			g.lattices[node] = old
			g.undo(before)
			return false
		}
	}
	for direction := range 2 {
		g.base[direction][node] = g.snap(direction, node, g.base[direction][node])
	}
	return true
}

func (g *graph) enqueue(node int) {
	if !g.queued[node] {
		g.queued[node], g.queue = true, append(g.queue, node)
	}
}

func (g *graph) raise(direction, node int, to int64) {
	g.trail = append(g.trail, change{direction, node, g.bound[direction][node]})
	g.bound[direction][node] = g.snap(direction, node, to)
	g.enqueue(node)
}

// spread passes on the bounds of the queued nodes. It fails if a node's bounds cross, or if a rise comes back round to
// source, which shows a cycle of positive length.
func (g *graph) spread(direction, source int) bool {
	bound, opposite := g.bound[direction], g.bound[1-direction]
	ok := true
	for k := 0; k != len(g.queue); k++ { // the queue grows on the way
		node := g.queue[k]
		g.queued[node] = false
		for _, id := range g.links[direction][node] {
			_, head := g.arcs[id].ends(direction)
			if v := bound[node] + g.arcs[id].gap; ok && v > bound[head] {
				if ok = head != source && v <= -opposite[head]; ok {
					g.raise(direction, head, v)
				}
			}
		}
	}
	g.queue = g.queue[:0]
	return ok
}

// mark is a state to go back to. It does not outlive a remove.
type mark struct{ arcs, trail int }

func (g *graph) mark() mark { return mark{len(g.arcs), len(g.trail)} }

func (g *graph) undo(to mark) {
	for id := len(g.arcs) - 1; id >= to.arcs; id-- {
		g.unlink(id)
	}
	for _, c := range slices.Backward(g.trail[to.trail:]) {
		g.bound[c.direction][c.node] = c.old
	}
	g.arcs, g.trail = g.arcs[:to.arcs], g.trail[:to.trail]
}

// binds reports whether an arc alone accounts for the bound of its head.
func (g *graph) binds(direction int, a arc) bool {
	tail, head := a.ends(direction)
	return head != g.ground() && g.snap(direction, head, g.bound[direction][tail]+a.gap) == g.bound[direction][head]
}

// remove takes out an arc, and works out afresh the bounds that may have rested on it.
func (g *graph) remove(id int) {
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
				bound[node] = max(bound[node], g.snap(direction, node, bound[tail]+g.arcs[back].gap))
			}
		}
		g.spread(direction, none)
	}
	g.trail = g.trail[:0]
}

// appendCriticalPath adds the chain of arcs that gives a node its bound.
func (g *graph) appendCriticalPath(path []int, direction, node int) []int {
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

// program is the graph without its lattices, with each macro drawn to an anchor.
func (g *graph) program(anchors []int64) *program {
	p := newProgram(anchors)
	for node, links := range g.links[upward] {
		for _, id := range links {
			p.require(g.arcs[id])
		}
		if node != g.ground() {
			p.require(arc{g.ground(), node, g.base[upward][node]})
			p.require(arc{node, g.ground(), g.base[downward][node]})
		}
	}
	return p
}

// round writes positions on the lattices that obey all arcs and are close to those of a solved program.
// Pushing nodes up can never pass their latest positions, as these are on the lattices and obey the arcs themselves.
func (g *graph) round(p *program, pos []vec, axis int) {
	before := g.mark()
	for node := range pos {
		if v := min(g.lattices[node].nearest(p.pos[node]), g.latest(node)); v > g.earliest(node) {
			g.raise(upward, node, v)
		}
	}
	g.spread(upward, none)
	for node := range pos {
		pos[node][axis] = g.earliest(node)
	}
	g.undo(before)
}

// coordinates picks one axis from a list of points, and pads it with zeros to the given length.
func coordinates(points []vec, axis, length int) []int64 {
	values := make([]int64, length)
	for i, p := range points {
		values[i] = p[axis]
	}
	return values
}
