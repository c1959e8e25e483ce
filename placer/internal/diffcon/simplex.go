package diffcon

import (
	"context"
	"math"

	"dualplace/internal/num"
)

// Arc is the difference constraint position[To] - position[From] >= Gap.
type Arc struct {
	From, To int
	Gap      int64
}

// Program is a linear program: it finds integer positions that obey all hard arcs and minimise the weighted violation
// of the soft ones. It runs the network simplex method on the dual, a minimum-cost circulation. An arc's flow is the
// force with which it pushes its ends apart, and the positions are the node potentials. Arcs that are added after Solve
// leave the flow feasible, so the next Solve continues from the last solution.
type Program struct {
	pos  []int64
	tree []treeNode
	arcs []flowArc
	// cursor is where the search for an entering arc goes on.
	cursor int
}

// flowArc is a constraint as an arc of the dual flow problem.
type flowArc struct {
	// The flow stays between low and high.
	from, to             int32
	gap, flow, low, high int64
}

const (
	// none stands for no node or no arc.
	none = -1
	// Unlimited is the weight of a hard arc.
	Unlimited = math.MaxInt64 / 2
)

// treeNode is a node's place in the spanning tree.
type treeNode struct {
	// arc joins the node to its parent.
	parent, arc, depth int32
	// child is the first child. next and previous link the children of one parent.
	child, next, previous int32
}

// NewProgram has one node for each anchor, at a cost of 1 for each unit of distance from that anchor. After those comes
// the ground node, which stays at 0. The arcs to the anchors are the first spanning tree.
func NewProgram(anchors []int64) *Program {
	n := len(anchors)
	p := &Program{pos: make([]int64, n+1), tree: make([]treeNode, n+1), arcs: make([]flowArc, 0, 5*n)}
	p.tree[n] = treeNode{parent: none, child: none}
	for i, at := range anchors {
		p.addLeaf(i, n, at)
		p.arcs = append(p.arcs, flowArc{from: int32(n), to: int32(i), gap: at, low: -1, high: 1})
	}
	return p
}

// Position is where a node stands in the last solution, or before any Solve where it starts.
func (p *Program) Position(node int) int64 { return p.pos[node] }

// AddNode adds a node with no anchor, and an arc of the given weight from it to another node.
func (p *Program) AddNode(to int, gap, weight int64) int {
	node := len(p.pos)
	p.pos = append(p.pos, 0)
	p.tree = append(p.tree, treeNode{})
	p.addLeaf(node, to, p.pos[to]-gap)
	p.Prefer(Arc{node, to, gap}, weight)
	return node
}

// addLeaf puts a new node in the tree. The arc that is added next must join it to its parent.
func (p *Program) addLeaf(node, parent int, at int64) {
	p.pos[node] = at
	p.tree[node] = treeNode{depth: p.tree[parent].depth + 1, child: none}
	p.attach(int32(node), int32(parent), int32(len(p.arcs)))
}

// Require adds a hard arc. The caller makes sure that all hard arcs can be obeyed together.
func (p *Program) Require(a Arc) { p.Prefer(a, Unlimited) }

// Prefer adds a soft arc, which costs weight for each unit by which it is violated.
func (p *Program) Prefer(a Arc, weight int64) {
	p.arcs = append(p.arcs, flowArc{from: int32(a.From), to: int32(a.To), gap: a.Gap, high: weight})
}

// Solve moves the nodes to an optimum. If ctx ends first, hard arcs may be left violated.
func (p *Program) Solve(ctx context.Context) {
	for entering := p.enteringArc(); entering != none && ctx.Err() == nil; entering = p.enteringArc() {
		p.pivot(entering)
	}
}

// shortfall is the amount by which an arc is violated, or negative if its ends are further apart than it asks. It is
// the reduced cost, negated.
func (p *Program) shortfall(a *flowArc) int64 { return a.gap - p.pos[a.to] + p.pos[a.from] }

// enteringArc uses the block search pivot rule: of the next block of arcs that has a candidate, it picks the one with
// the largest reduced cost in absolute value. It returns none at the optimum.
func (p *Program) enteringArc() int {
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
		seen += end - p.cursor
		p.cursor = end
	}
	return best
}

// residual is how much more flow the arc can carry away from the given end.
func (a *flowArc) residual(from int32) int64 {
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

// pivot sends flow around the cycle that the entering arc closes: down the tree to the node named first, along the arc
// to the node named second, and up the tree again.
func (p *Program) pivot(entering int) {
	a, tree := &p.arcs[entering], p.tree
	short := p.shortfall(a)
	first, second := a.from, a.to
	if short < 0 {
		first, second = second, first
	}
	// Of the arcs that block, the last one on the cycle leaves. That keeps the tree strongly feasible: no cycling. down
	// and up are the least residuals on the two tree paths, and downNode and upNode are the nodes below those arcs.
	down, up := int64(math.MaxInt64), int64(math.MaxInt64)
	var downNode, upNode int32
	u, v := first, second
	for u != v {
		if tree[u].depth > tree[v].depth {
			if residual := p.arcs[tree[u].arc].residual(tree[u].parent); residual < down {
				down, downNode = residual, u
			}
			u = tree[u].parent
		} else {
			if residual := p.arcs[tree[v].arc].residual(v); residual <= up {
				up, upNode = residual, v
			}
			v = tree[v].parent
		}
	}
	across := a.residual(first)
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
		p.moveSubtree(second, upNode, first, int32(entering))
		p.shiftSubtree(second, num.Abs(short))
	case across > amount:
		p.moveSubtree(first, downNode, second, int32(entering))
		p.shiftSubtree(first, -num.Abs(short))
	}
}

// moveSubtree cuts off the subtree of top, makes its member node the new top, and attaches that to parent by arc.
func (p *Program) moveSubtree(node, top, parent, arc int32) {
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

func (p *Program) attach(node, parent, arc int32) {
	t := &p.tree[node]
	t.parent, t.arc = parent, arc
	t.previous, t.next = none, p.tree[parent].child
	if t.next != none {
		p.tree[t.next].previous = node
	}
	p.tree[parent].child = node
}

// shiftSubtree adds a distance to the positions of a subtree and recomputes its depths.
func (p *Program) shiftSubtree(top int32, by int64) {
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
