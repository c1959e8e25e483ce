package legal

import (
	"context"
	"math"

	"dualplace/internal/num"
)

// arc is the constraint that node to stands at least gap above node from.
type arc struct {
	from, to int
	gap      int64
}

// program finds integer positions for its nodes that obey hard arcs and least violate soft ones, by the network
// simplex method on the dual minimum-cost circulation. An arc's flow is the force with which it pushes its ends apart,
// and the positions are the node potentials.
//
// Each node that it starts with is drawn to its anchor with weight 1. Those arcs are the first spanning tree, and
// arcs added after a solve leave the flow feasible, so that the next solve goes on from there.
type program struct {
	pos  []int64
	tree []treeNode
	arcs []flowArc
	root int
	// cursor is where the search for an entering arc goes on.
	cursor int
}

type flowArc struct {
	from, to             int32
	gap, flow, low, high int64
}

const (
	none      = -1
	unlimited = math.MaxInt64 / 2
)

type treeNode struct{ parent, arc, depth, child, next, previous int32 }

// newProgram has a node for each anchor, and after those the root, which stays at 0.
func newProgram(anchors []int64) *program {
	n := len(anchors)
	p := &program{pos: make([]int64, n+1), tree: make([]treeNode, n+1), arcs: make([]flowArc, 0, 5*n), root: n}
	p.tree[n] = treeNode{parent: none, child: none}
	for i, at := range anchors {
		p.hang(i, n, at)
		p.arcs = append(p.arcs, flowArc{from: int32(n), to: int32(i), gap: at, low: -1, high: 1})
	}
	return p
}

// addNode adds a node with no anchor, and an arc of the given weight from it to another node.
func (p *program) addNode(to int, gap, weight int64) int {
	node := len(p.pos)
	p.pos, p.tree = append(p.pos, 0), append(p.tree, treeNode{})
	p.hang(node, to, p.pos[to]-gap)
	p.prefer(arc{node, to, gap}, weight)
	return node
}

// hang puts a new node in the tree, by the arc that is added next.
func (p *program) hang(node, parent int, at int64) {
	p.pos[node], p.tree[node] = at, treeNode{depth: p.tree[parent].depth + 1, child: none}
	p.attach(int32(node), int32(parent), int32(len(p.arcs)))
}

// require adds a hard arc. The caller makes sure that all of them can be obeyed.
func (p *program) require(a arc) { p.prefer(a, unlimited) }

// prefer adds an arc that costs weight for each unit that it falls short by.
func (p *program) prefer(a arc, weight int64) {
	p.arcs = append(p.arcs, flowArc{from: int32(a.from), to: int32(a.to), gap: a.gap, high: weight})
}

// solve may leave hard arcs broken if ctx ends.
func (p *program) solve(ctx context.Context) {
	for entering := p.worstArc(); entering != none && ctx.Err() == nil; entering = p.worstArc() {
		p.pivot(entering)
	}
}

func (p *program) shortfall(a *flowArc) int64 { return a.gap - p.pos[a.to] + p.pos[a.from] }

// worstArc is the arc furthest from its optimal flow in the next block of arcs that has any such arc.
func (p *program) worstArc() int {
	const arcsInBlock = 32
	best, worst := none, int64(0)
	for seen := 0; seen < len(p.arcs) && best == none; {
		if p.cursor == len(p.arcs) {
			p.cursor = 0
		}
		end := min(p.cursor+arcsInBlock, len(p.arcs))
		for k := p.cursor; k < end; k++ {
			a := &p.arcs[k]
			if short := p.shortfall(a); short > worst && a.flow < a.high || -short > worst && a.flow > a.low {
				best, worst = k, num.Abs(short)
			}
		}
		seen, p.cursor = seen+end-p.cursor, end
	}
	return best
}

// spare is how much more flow the arc can carry away from the given end.
func (a *flowArc) spare(from int32) int64 {
	if a.from == from {
		return a.high - a.flow
	}
	return a.flow - a.low
}

func (a *flowArc) push(from int32, amount int64) {
	if a.from != from {
		amount = -amount
	}
	a.flow += amount
}

// pivot sends flow round the cycle that an arc closes: down the tree to first, across to second, and up again.
func (p *program) pivot(entering int) {
	a, tree := &p.arcs[entering], p.tree
	short := p.shortfall(a)
	first, second := a.from, a.to
	if short < 0 {
		first, second = second, first
	}
	// Of the arcs that block, the last one on the cycle leaves. That keeps the tree strongly feasible: no cycling.
	down, up := int64(math.MaxInt64), int64(math.MaxInt64)
	var downNode, upNode int32
	u, v := first, second
	for u != v {
		if tree[u].depth > tree[v].depth {
			if spare := p.arcs[tree[u].arc].spare(tree[u].parent); spare < down {
				down, downNode = spare, u
			}
			u = tree[u].parent
		} else {
			if spare := p.arcs[tree[v].arc].spare(v); spare <= up {
				up, upNode = spare, v
			}
			v = tree[v].parent
		}
	}
	across := a.spare(first)
	amount := min(down, across, up)
	if amount > 0 {
		a.push(first, amount)
		for node := first; node != u; node = tree[node].parent {
			p.arcs[tree[node].arc].push(tree[node].parent, amount)
		}
		for node := second; node != u; node = tree[node].parent {
			p.arcs[tree[node].arc].push(node, amount)
		}
	}
	switch {
	case up == amount:
		p.rehang(second, upNode, first, int32(entering))
		p.shift(second, num.Abs(short))
	case across > amount:
		p.rehang(first, downNode, second, int32(entering))
		p.shift(first, -num.Abs(short))
	}
}

// rehang cuts off the subtree of top, and hangs it by its member node from a new parent.
func (p *program) rehang(node, top, parent, arc int32) {
	for parent != top {
		old := p.tree[node]
		if old.previous == none {
			p.tree[old.parent].child = old.next
		} else {
			p.tree[old.previous].next = old.next
		}
		if old.next != none {
			p.tree[old.next].previous = old.previous
		}
		p.attach(node, parent, arc)
		node, parent, arc = old.parent, node, old.arc
	}
}

func (p *program) attach(node, parent, arc int32) {
	t := &p.tree[node]
	t.parent, t.arc, t.previous, t.next = parent, arc, none, p.tree[parent].child
	if t.next != none {
		p.tree[t.next].previous = node
	}
	p.tree[parent].child = node
}

// shift moves a subtree and renews its depths.
func (p *program) shift(top int32, by int64) {
	tree := p.tree
	for node := top; ; {
		p.pos[node] += by
		tree[node].depth = tree[tree[node].parent].depth + 1
		if tree[node].child != none {
			node = tree[node].child
			continue
		}
		for node != top && tree[node].next == none {
			node = tree[node].parent
		}
		if node == top {
			return
		}
		node = tree[node].next
	}
}
