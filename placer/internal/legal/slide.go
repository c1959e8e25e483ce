package legal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
)

const (
	// maxSlides bounds the passes of Slide. A move along one axis can open the way along the other.
	maxSlides = 4
	// The net weights are scaled to integers that add up to totalWeight. Against that, the weight of 1 on each macro's
	// displacement only decides between solutions of equal wirelength.
	totalWeight = 1 << 56
)

// Slide shortens the weighted half-perimeter length of the nets by moving the macros of a legal placement along one
// axis at a time, to the optimum that keeps their order. The result is legal, has no more wirelength, and has no fewer
// pins on track. The width that gaps are missing counts as length. An illegal placement is returned unchanged. If ctx
// ends, Slide returns what it has.
func (f *Floor) Slide(ctx context.Context, at []geom.Placement, nets []Net, gaps ...Gap) []geom.Placement {
	if !f.Legal(at) {
		return slices.Clone(at)
	}
	l, _ := f.layoutOf(at)
	w := f.newWiring(nets, gaps)
	for pass := 0; pass < maxSlides && ctx.Err() == nil; pass++ {
		axis := pass % 2
		moved := l.optimizedAlong(ctx, axis, l.pos, func(p *diffcon.Program) {
			w.addTo(p, axis)
			w.preferGaps(p, l.pos, axis)
		})
		if w.length(moved.pos, axis)+w.gapCost(moved.pos) < w.length(l.pos, axis)+w.gapCost(l.pos) {
			l = moved
		} else if pass > 0 {
			break
		}
	}
	if !l.legal() {
		return slices.Clone(at)
	}
	return l.placements()
}

// wiring is the objective of Slide: the nets and gaps that a move can change.
type wiring struct {
	nets []wire
	gaps []nodeGap
	// total is the sum of their weights.
	total float64
}

// wire is a net between nodes of the constraint graph.
type wire struct {
	weight float64
	ends   []end
}

// end is the bounding box of a net's pins on one macro, or on the ground.
type end struct {
	node int
	box
}

func (f *Floor) newWiring(nets []Net, gaps []Gap) *wiring {
	ground := len(f.movable)
	nodeOf := slices.Repeat([]int{ground}, len(f.fixedAt))
	for i, macro := range f.movable {
		nodeOf[macro] = i
	}
	w := &wiring{}
	w.addGaps(f, gaps, nodeOf)
	var ends []end
	// slot has the index in ends of each node's latest entry.
	slot := slices.Repeat([]int{none}, ground+1)
	for _, net := range nets {
		first := len(ends)
		add := func(node int, b box) {
			if k := slot[node]; k >= first && k < len(ends) && ends[k].node == node {
				ends[k].box = ends[k].union(b)
			} else {
				slot[node] = len(ends)
				ends = append(ends, end{node, b})
			}
		}
		if net.HasFixed {
			add(ground, boxOf(net.Fixed))
		}
		for _, pin := range net.Pins {
			at := f.fixedAt[pin.Macro] // the origin for a movable macro
			add(nodeOf[pin.Macro], pointBox(vec{at.X + pin.X, at.Y + pin.Y}))
		}
		if len(ends)-first < 2 || !(net.Weight > 0) {
			ends = ends[:first]
			continue
		}
		w.nets = append(w.nets, wire{net.Weight, ends[first:]})
		w.total += net.Weight
	}
	return w
}

// length is the weighted half-perimeter wirelength along one axis.
func (w *wiring) length(points []vec, axis int) (sum float64) {
	pos := coordinates(points, axis, len(points)+1)
	for _, n := range w.nets {
		low, high := infinity, -infinity
		for _, e := range n.ends {
			low, high = min(low, pos[e.node]+e.lo[axis]), max(high, pos[e.node]+e.hi[axis])
		}
		sum += n.weight * float64(high-low)
	}
	return sum
}

// scaled converts the weight of a net or a gap to an integer share of totalWeight.
func (w *wiring) scaled(weight float64) int64 {
	return int64(math.Ceil(weight / w.total * totalWeight))
}

// addTo adds the nets' lengths along one axis to the objective of a program.
func (w *wiring) addTo(p *diffcon.Program, axis int) {
	for _, n := range w.nets {
		weight := w.scaled(n.weight)
		if a, b := n.ends[0], n.ends[1]; len(n.ends) == 2 {
			// The net is longer than its part on a by as much as its part on b sticks out to either side.
			p.Prefer(diffcon.Arc{From: b.node, To: a.node, Gap: b.hi[axis] - a.hi[axis]}, weight)
			p.Prefer(diffcon.Arc{From: a.node, To: b.node, Gap: a.lo[axis] - b.lo[axis]}, weight)
			continue
		}
		// Two new nodes enclose all ends. The soft arc from the high one to the low one costs their distance.
		lowest := slices.MinFunc(n.ends, func(a, b end) int {
			return cmp.Compare(p.Position(a.node)+a.lo[axis], p.Position(b.node)+b.lo[axis])
		})
		lowNode := p.AddNode(lowest.node, -lowest.lo[axis], diffcon.Unlimited)
		highNode := p.AddNode(lowNode, 0, weight)
		for _, e := range n.ends {
			if e.node != lowest.node {
				p.Require(diffcon.Arc{From: lowNode, To: e.node, Gap: -e.lo[axis]})
			}
			p.Require(diffcon.Arc{From: e.node, To: highNode, Gap: e.hi[axis]})
		}
	}
}

// Net is a net for Slide.
type Net struct {
	Weight float64
	Pins   []Pin
	// Fixed is the bounding box of the net's other pins, if HasFixed is set.
	Fixed    geom.Rect
	HasFixed bool
}

// Pin is a point on a macro, measured from the lower-left corner of its oriented outline.
type Pin struct {
	Macro int
	X, Y  int64
}
