package legal

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/diffcon"
)

// Gap is a routing channel between two boxes. Slide keeps it open if that costs less wirelength than it is worth.
type Gap struct {
	Sides [2]Side
	// Width is the Manhattan distance wanted between the sides. Each missing unit costs Weight, in the unit of the
	// nets' weights.
	Width  int64
	Weight float64
}

// Side is a box that moves with a macro and is measured from its corner. If Macro is negative, the box is fixed.
type Side struct {
	Macro int
	Box   geom.Rect
}

// nodeGap is a Gap between nodes of the constraint graph.
type nodeGap struct {
	ends   [2]end
	width  int64
	weight float64
}

// addGaps adds the gaps whose width can change. nodeOf has the node of each of the problem's macros.
func (w *wiring) addGaps(f *Floor, gaps []Gap, nodeOf []int) {
	for _, gap := range gaps {
		g := nodeGap{width: gap.Width, weight: gap.Weight}
		for k, side := range gap.Sides {
			g.ends[k] = end{len(f.movable), boxOf(side.Box)}
			if side.Macro >= 0 {
				at := f.fixedAt[side.Macro]
				g.ends[k] = end{nodeOf[side.Macro], boxOf(side.Box).at(vec{at.X, at.Y})}
			}
		}
		if g.ends[0].node != g.ends[1].node {
			w.gaps = append(w.gaps, g)
			w.total += g.weight
		}
	}
}

// apart is the distance on each axis between the sides, negative where they overlap, and which of them is the lower.
// points has the corners of the movable macros.
func (g *nodeGap) apart(points []vec) (distance vec, lower [2]int) {
	var boxes [2]box
	for k, e := range g.ends {
		boxes[k] = e.box
		if e.node < len(points) {
			boxes[k] = e.at(points[e.node])
		}
	}
	for axis := range 2 {
		ahead, behind := boxes[1].lo[axis]-boxes[0].hi[axis], boxes[0].lo[axis]-boxes[1].hi[axis]
		distance[axis] = max(ahead, behind)
		if behind > ahead {
			lower[axis] = 1
		}
	}
	return distance, lower
}

// gapCost is the weighted width that the gaps are missing.
func (w *wiring) gapCost(points []vec) (sum float64) {
	for _, g := range w.gaps {
		distance, _ := g.apart(points)
		sum += g.weight * float64(max(g.width-max(distance[0], 0)-max(distance[1], 0), 0))
	}
	return sum
}

// preferGaps adds a soft arc for each gap whose sides are apart on the axis. It asks for the part of the width that the
// other axis does not provide.
func (w *wiring) preferGaps(program *diffcon.Program, points []vec, axis int) {
	for _, g := range w.gaps {
		distance, lower := g.apart(points)
		if width := g.width - max(distance[1-axis], 0); distance[axis] >= 0 && width > 0 {
			low, high := g.ends[lower[axis]], g.ends[1-lower[axis]]
			program.Prefer(diffcon.Arc{From: low.node, To: high.node, Gap: low.hi[axis] + width - high.lo[axis]}, w.scaled(g.weight))
		}
	}
}
