package legal

import "dualplace/placer/internal/diffcon"

// none stands for no macro or no index.
const none = -1

// mesh is a lattice for each axis: the points that a macro's corner may take.
type mesh [2]*diffcon.Lattice

// shrink moves the edges of b inward to the mesh. The result may be empty.
func (m mesh) shrink(b box) box {
	return box{vec{m[0].Ceil(b.lo[0]), m[1].Ceil(b.lo[1])}, vec{m[0].Floor(b.hi[0]), m[1].Floor(b.hi[1])}}
}

func (m mesh) nearest(p vec) vec { return vec{m[0].Nearest(p[0]), m[1].Nearest(p[1])} }

// newGraph is a constraint graph for one axis, without arcs. Node i is movable macro i, within its bounds.
func newGraph(l *layout, axis int) *diffcon.Graph {
	g := diffcon.NewGraph(len(l.movable))
	for i, s := range l.shape {
		g.SetNode(i, l.latticeOf(i, axis), s.bounds.lo[axis], s.bounds.hi[axis])
	}
	return g
}

// roundInto rounds the solution of the linear program p to the lattices of g, and writes it to one axis of pos.
func roundInto(g *diffcon.Graph, p *diffcon.Program, pos []vec, axis int) {
	g.Round(p, len(pos), func(node int, position int64) { pos[node][axis] = position })
}

// coordinates picks one axis from a list of points, and pads it with zeros to the given length.
func coordinates(points []vec, axis, length int) []int64 {
	values := make([]int64, length)
	for i, p := range points {
		values[i] = p[axis]
	}
	return values
}
